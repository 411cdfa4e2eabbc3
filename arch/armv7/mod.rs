//! 32-bit ARM with the EABI: statx, then stat64.

#[cfg(feature = "cli")]
pub(crate) mod command;
mod enter;
#[path = "../common/no_fast_entry.rs"]
pub(crate) mod fast_entry;
#[cfg(feature = "c-posix")]
pub(crate) mod glibc;
#[path = "../common/stat64.rs"]
mod stat64;

pub use enter::syscall;
pub(crate) use stat64::Stat64 as Answer;

use super::{Move, Returned, layout, numbers};
use crate::request::Request;
use crate::{Abi, Field, Support};

pub(crate) const GENERATIONS: &[Abi] = &[Abi::Statx, Abi::Stat64];

numbers! {
    STAT64 "stat64" = 195,
    LSTAT64 "lstat64" = 196,
    FSTAT64 "fstat64" = 197,
    FSTATAT64 "fstatat64" = 327,
    STATX "statx" = 397,
}

// The EABI aligns a u64 to 8 bytes: unlike i386's, it has gaps before st_size and st_blocks.
layout! {
    STAT64: Answer = "struct stat64", size 104, align 8;
    st_dev 0, _pad0 8, _short_ino 12, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32, _pad3 40,
    st_size 48, st_blksize 56, st_blocks 64, st_atime 72, st_atime_nsec 76,
    st_mtime 80, st_mtime_nsec 84, st_ctime 88, st_ctime_nsec 92, st_ino 96,
}

#[cfg(test)]
pub(crate) const STRUCTS: &[super::tests::Repack] = &[super::tests::Repack(STAT64, Abi::Stat64)];

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn ask(_: Abi, request: &Request, answer: *mut Answer) -> Returned {
    // SAFETY: the caller's promise.
    unsafe { stat64::ask(request, answer) }
}

#[inline]
pub(crate) const fn moves(_: Abi) -> &'static [Move] {
    stat64::MOVES
}

#[inline]
pub(crate) const fn support(_: Abi, field: Field) -> Support {
    stat64::support(field)
}
