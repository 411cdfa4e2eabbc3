//! [generations]: manual::generations
//! [layouts]: manual::layouts
//! [manual]: manual
#![doc = ""]
#![doc = include_str!("../docs/library.md")]
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(rawstat_unstable_asm, feature(asm_experimental_arch))]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Each module uses only those above it; docs/code.md has the map.
mod types;

#[allow(dead_code, unused_imports, reason = "a target uses one architecture's declarations")]
mod kernel;

#[path = "../arch/mod.rs"]
mod arch;

#[cfg(feature = "layouts")]
pub mod layout;

#[cfg(test)]
#[path = "../tests/headers/mod.rs"]
mod headers;

#[cfg(any(doc, doctest))]
pub mod manual;

pub use types::{
    AT_FDCWD, Abi, AtFlags, AtomicWrite, Attributes, DirectIo, Errno, Field, FileType, Permissions, S_IFBLK, S_IFCHR,
    S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK, Stat, Statx, StatxMask, Support, Timespec, UnknownName,
    major, makedev, minor,
};

arch::with_port! {
    #[allow(unsafe_code, dead_code, unused_imports)]
    mod sys;

    mod fallback;

    mod calls;

    #[cfg(any(feature = "c", feature = "c-posix"))]
    #[allow(unsafe_code)]
    mod c;

    #[cfg(feature = "cli")]
    #[doc(hidden)]
    #[allow(unsafe_code)]
    #[path = "command.rs"]
    pub mod __command;

    pub use calls::{AsDescriptor, AsPath, PATH_MAX, fstat, fstatat, lstat, set_auxv, stat, statx};
    pub use types::request::RawPath;
}
