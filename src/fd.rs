//! The forms in which a file descriptor can be given.

/// As a `dirfd`: start at the working directory.
///
/// ```
/// assert!(rawstat::fstatat(rawstat::AT_FDCWD, ".", rawstat::AtFlags::empty()).is_ok());
/// ```
pub const AT_FDCWD: i32 = -100;

/// A file descriptor: an `i32`, and with the `std` feature `&impl AsFd` or a
/// `BorrowedFd`. The trait is sealed.
///
/// A raw number is safe here because these calls never change or close it.
///
/// ```
/// fn size(fd: impl rawstat::AsDescriptor) -> Option<u64> {
///     Some(rawstat::fstat(fd).ok()?.st_size)
/// }
/// assert_eq!(size(-1), None);
/// ```
pub trait AsDescriptor: sealed::Descriptor {}

impl<T: sealed::Descriptor> AsDescriptor for T {}

mod sealed {
    pub trait Descriptor {
        fn number(&self) -> i32;
    }
}

impl sealed::Descriptor for i32 {
    #[inline]
    fn number(&self) -> i32 {
        *self
    }
}

#[cfg(feature = "std")]
mod with_std {
    use std::os::fd::{AsFd, AsRawFd, BorrowedFd};

    use super::sealed::Descriptor;

    impl<T: AsFd + ?Sized> Descriptor for &T {
        #[inline]
        fn number(&self) -> i32 {
            self.as_fd().as_raw_fd()
        }
    }

    impl Descriptor for BorrowedFd<'_> {
        #[inline]
        fn number(&self) -> i32 {
            self.as_raw_fd()
        }
    }
}
