//! The types that can be passed as a file descriptor.

#[cfg(feature = "std")]
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};

/// A file descriptor. The trait is sealed.
///
/// | You have | Pass | Feature |
/// |---|---|---|
/// | a raw descriptor, or [`AT_FDCWD`](crate::AT_FDCWD) | `fd` | none |
/// | a `File`, an `OwnedFd` or any other `AsFd` | `&file` | `std` |
/// | standard input | `&std::io::stdin()`, or `0` | `std` for the first |
/// | a `BorrowedFd`, such as rustix's `CWD` | `fd` | `std` |
/// | rustix's `OwnedFd`, which with its `std` feature is std's | `&fd` | `std` |
/// | one of rustix's without `std` | `fd.as_raw_fd()` | none |
///
/// A raw descriptor is safe here because the stat functions never change or close it.
///
/// Every implementor is `Copy`. To use a generic one more than once, add that to the bound, or take
/// its [`number`](Self::number):
///
/// ```
/// use rawstat::{AT_FDCWD, AsDescriptor, AtFlags, fstatat};
///
/// fn count_existing(directory: impl AsDescriptor + Copy, names: &[&str]) -> usize {
///     names.iter().filter(|name| fstatat(directory, name, AtFlags::empty()).is_ok()).count()
/// }
/// assert_eq!(count_existing(AT_FDCWD, &[".", "..", "no such file"]), 2);
/// ```
#[diagnostic::on_unimplemented(
    message = "rawstat cannot take `{Self}` as a file descriptor",
    note = "`&File`, `&OwnedFd` and `BorrowedFd` need rawstat's feature `std`: cargo add rawstat --features std",
    note = "pass an owned descriptor by reference, as `&file`; without `std`, pass its number as an `i32`"
)]
pub trait AsDescriptor: sealed::Sealed {
    /// The raw descriptor, which every function also accepts.
    fn number(&self) -> i32;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for i32 {}
    #[cfg(feature = "std")]
    impl<T: super::AsFd + ?Sized> Sealed for &T {}
    #[cfg(feature = "std")]
    impl Sealed for super::BorrowedFd<'_> {}
}

impl AsDescriptor for i32 {
    #[inline]
    fn number(&self) -> i32 {
        *self
    }
}

/// Needs the `std` feature.
#[cfg(feature = "std")]
impl<T: AsFd + ?Sized> AsDescriptor for &T {
    #[inline]
    fn number(&self) -> i32 {
        self.as_fd().as_raw_fd()
    }
}

/// Needs the `std` feature.
#[cfg(feature = "std")]
impl AsDescriptor for BorrowedFd<'_> {
    #[inline]
    fn number(&self) -> i32 {
        self.as_raw_fd()
    }
}
