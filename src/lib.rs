//! [layouts]: manual::layouts
//! [manual]: manual
//! [performance]: manual::performance
//! [recipes]: manual::recipes
//! [seccomp]: manual::seccomp
#![doc = ""]
#![doc = include_str!("../docs/library.md")]
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(rawstat_unstable_asm, feature(asm_experimental_arch))]
#![cfg_attr(all(miri, not(test)), feature(rustc_private))]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(docsrs, doc(auto_cfg(hide(rawstat_unsupported, doctest))))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;
// Miri takes `struct statx` from its sysroot's libc crate, which a `no_std` program does not load.
#[cfg(all(miri, not(test), not(rawstat_unsupported)))]
extern crate libc;

#[cfg(all(rawstat_unsupported, any(not(feature = "layouts"), feature = "cli")))]
compile_error!(concat!(
    env!("RAWSTAT_UNSUPPORTED"),
    ". The feature `layouts` alone builds anywhere, without the system calls"
));

// Only the choice of the native architecture needs it, and Cargo warns of an unused dependency.
#[cfg(rawstat_unsupported)]
use cfg_if as _;

// Each module uses only those above it; docs/code.md has the map.
mod types;

mod kernel;

#[cfg_attr(
    miri,
    allow(dead_code, reason = "Miri cannot execute the system call instruction")
)]
#[path = "../arch/mod.rs"]
mod arch;

#[cfg(not(rawstat_unsupported))]
mod sys;

#[cfg(not(rawstat_unsupported))]
mod fallback;

#[cfg(not(rawstat_unsupported))]
mod calls;

#[cfg(feature = "layouts")]
pub mod layout;

#[cfg(all(not(rawstat_unsupported), any(feature = "c", feature = "c-posix")))]
mod c;

#[cfg(test)]
mod header_tests;
// The macro `require!` looks for it here.
#[cfg(test)]
use header_tests::skip;

#[cfg(any(doc, doctest))]
pub mod manual;

/// For the command, which makes other system calls too. It is not part of the API.
#[cfg(all(not(rawstat_unsupported), feature = "cli"))]
#[doc(hidden)]
pub use arch::native::syscall as __syscall;
#[cfg(not(rawstat_unsupported))]
pub use calls::{AsDescriptor, AsPath, fstat, fstatat, lstat, set_auxv, stat, statx};
#[cfg(not(rawstat_unsupported))]
pub use types::request::RawPath;
pub use types::{
    AT_FDCWD, Abi, AtFlags, AtomicWrite, Attributes, DirectIo, Errno, Field, FileType, PATH_MAX,
    Permissions, S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK, Stat,
    Statx, StatxMask, Support, Timespec, UnknownName, major, makedev, minor,
};
