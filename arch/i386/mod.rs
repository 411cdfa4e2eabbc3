//! i386: four generations, and two ways into the kernel.

#[cfg(feature = "cli")]
pub(crate) mod command;
mod enter;
pub(crate) mod fast_entry;
#[cfg(any(feature = "std", feature = "c-posix"))]
mod from_libc;
#[cfg(feature = "c-posix")]
pub(crate) mod glibc;
mod legacy;
#[path = "../common/stat64.rs"]
mod stat64;

pub use enter::syscall;
pub(crate) use stat64::Stat64 as Answer;

use super::{Move, Returned, layout, numbers};
use crate::request::Request;
use crate::{Abi, Field, Support};

pub(crate) const GENERATIONS: &[Abi] = &[Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat];

numbers! {
    OLDSTAT "oldstat" = 18,
    OLDFSTAT "oldfstat" = 28,
    OLDLSTAT "oldlstat" = 84,
    STAT "stat" = 106,
    LSTAT "lstat" = 107,
    FSTAT "fstat" = 108,
    STAT64 "stat64" = 195,
    LSTAT64 "lstat64" = 196,
    FSTAT64 "fstat64" = 197,
    FSTATAT64 "fstatat64" = 300,
    STATX "statx" = 383,
}

layout! {
    STAT64: Answer = "struct stat64", size 96, align 4;
    st_dev 0, _pad0 8, _short_ino 12, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32, _pad3 40,
    st_size 44, st_blksize 52, st_blocks 56, st_atime 64, st_atime_nsec 68,
    st_mtime 72, st_mtime_nsec 76, st_ctime 80, st_ctime_nsec 84, st_ino 88,
}

#[cfg(test)]
pub(crate) const STRUCTS: &[super::tests::Repack] = &[
    super::tests::Repack(STAT64, Abi::Stat64),
    super::tests::Repack(legacy::NEWSTAT, Abi::Newstat),
    super::tests::Repack(legacy::OLDSTAT, Abi::Oldstat),
];

/// Makes the system call of `abi`, which is not statx.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline]
pub(crate) unsafe fn ask(abi: Abi, request: &Request, answer: *mut Answer) -> Returned {
    // SAFETY: the caller's promise; stat64 is the largest of the structs.
    unsafe {
        match abi {
            Abi::Newstat | Abi::Oldstat => legacy::ask(abi, request, answer),
            _ => stat64::ask(request, answer),
        }
    }
}

#[inline]
pub(crate) const fn moves(abi: Abi) -> &'static [Move] {
    match abi {
        Abi::Newstat => legacy::Newstat::MOVES,
        Abi::Oldstat => legacy::Oldstat::MOVES,
        _ => stat64::MOVES,
    }
}

#[inline]
pub(crate) const fn support(abi: Abi, field: Field) -> Support {
    match abi {
        Abi::Newstat => legacy::Newstat::support(field),
        Abi::Oldstat => legacy::Oldstat::support(field),
        _ => stat64::support(field),
    }
}
