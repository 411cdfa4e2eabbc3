//! Plain data, with no `unsafe` block and no system call. It builds for any target.

mod abi;
mod bit_set;
mod device;
pub(crate) mod errno;
mod flags;
mod mode;
mod permissions;
#[allow(dead_code, reason = "unused on an unsupported target")]
pub(crate) mod request;
mod stat;
mod statx;
mod time;

pub use abi::{Abi, Field, Support, UnknownName};
pub use device::{major, makedev, minor};
pub use errno::Errno;
pub use flags::{AT_FDCWD, AtFlags, Attributes, StatxMask};
pub use mode::{FileType, S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK};
pub use permissions::Permissions;
pub use stat::Stat;
pub use statx::{AtomicWrite, DirectIo, Statx};
pub use time::Timespec;

/// A path of this many bytes or more is `ENAMETOOLONG`.
///
/// ```
/// assert_eq!(rawstat::stat(&[b'/'; rawstat::PATH_MAX]), Err(rawstat::Errno::ENAMETOOLONG));
/// ```
pub const PATH_MAX: usize = 4096;

/// Asserts the size, alignment and offsets of a struct that is shared with C. Omitting a field does
/// not compile. The tests check the same figures against rawstat.h.
macro_rules! seen_by_c {
    ($struct:ident, $size:literal bytes: $($field:ident $offset:literal,)*) => {
        static_assertions::const_assert!(size_of::<$struct>() == $size);
        static_assertions::const_assert!(align_of::<$struct>() == 8);
        $(static_assertions::const_assert_eq!(core::mem::offset_of!($struct, $field), $offset);)*
        const _: fn(&$struct) = |$struct { $($field: _,)* }| ();

        #[cfg(test)]
        impl $struct {
            /// Each field's name, offset and width.
            pub(crate) fn fields(&self) -> std::vec::Vec<(&'static str, usize, usize)> {
                std::vec![$((stringify!($field), $offset, size_of_val(&self.$field))),*]
            }
        }
    };
}

pub(crate) use seen_by_c;
