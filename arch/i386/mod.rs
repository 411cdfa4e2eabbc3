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
#[path = "../shared/stat64.rs"]
mod stat64;

pub use enter::syscall;
use stat64::Stat64;

use super::{layout, numbers};
use crate::request::Request;
use crate::{Abi, Errno, Field, Stat, Support};

pub(crate) const GENERATIONS: &[Abi] = &[Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat];
/// stat64 cuts times to 32 bits, and the cut cannot be detected.
pub(crate) const PREFERRED: Abi = Abi::Statx;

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
    STAT64: Stat64 = "struct stat64", size 96, align 4;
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

/// Room for the answer of any generation but statx.
#[repr(C)]
pub(crate) union Answer {
    stat64: Stat64,
    newstat: legacy::Newstat,
    oldstat: legacy::Oldstat,
}

/// Makes the system call of `abi`, which is not statx.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn ask(abi: Abi, request: Request, answer: *mut Answer) -> Result<(), Errno> {
    // SAFETY: the caller's promise; the union has room for each struct.
    unsafe {
        match abi {
            Abi::Newstat | Abi::Oldstat => legacy::ask(abi, request, answer),
            _ => stat64::ask(request, answer.cast()),
        }
    }
}

/// # Safety
///
/// [`ask`] must have filled `answer` for the same `abi`.
#[inline(always)]
pub(crate) unsafe fn repack(abi: Abi, answer: *const Answer) -> Stat {
    // SAFETY: by the caller's promise, the member that is read is the one that was written.
    unsafe {
        match abi {
            Abi::Newstat => (*answer).newstat.repack(),
            Abi::Oldstat => (*answer).oldstat.repack(),
            _ => (*answer).stat64.repack(),
        }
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
