#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]

#[cfg(any(feature = "std", test))]
extern crate std;

#[allow(unsafe_code)]
#[path = "../arch/mod.rs"]
mod arch;

mod abi;
#[allow(unsafe_code)]
mod auxv;
#[cfg(any(feature = "c", feature = "c-posix"))]
#[allow(unsafe_code)]
mod c;
mod calls;
mod device;
mod errno;
mod fd;
mod flags;
mod mode;
#[allow(unsafe_code)]
mod path;
mod request;
#[allow(unsafe_code)]
mod select;
mod stat;
mod statx;
mod time;

pub use abi::{Abi, Field, Support};
pub use auxv::set_auxv;
pub use calls::{fstat, fstatat, lstat, stat, statx};
pub use device::{major, makedev, minor};
pub use errno::Errno;
pub use fd::{AT_FDCWD, AsDescriptor};
pub use flags::{AtFlags, Attributes, StatxMask};
pub use mode::{FileType, Permissions, S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK};
pub use path::{AsPath, PATH_MAX};
pub use stat::Stat;
pub use statx::{AtomicWrite, DirectIo, Statx};
pub use time::Timespec;

/// The command's way into `arch/`. Not part of the API: it changes without notice.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use arch::command as __command;
