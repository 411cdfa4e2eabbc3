//! stat64, the generation before statx on 32-bit architectures.

use core::mem::MaybeUninit;

use super::{nr, syscall};
use crate::arch::syscall::{Argument, descriptor, number};
use crate::arch::{Move, Returned, moves};
use crate::request::{Call, Request};
use crate::{Field, Support};

/// `struct stat64`. The offsets follow from how the architecture aligns a
/// `u64`, so each port asserts its own. A 64-bit kernel leaves the padding unwritten.
#[repr(C)]
pub(crate) struct Stat64 {
    pub(super) st_dev: u64,
    pub(super) _pad0: MaybeUninit<u32>,
    /// The inode number, cut to 32 bits.
    pub(super) _short_ino: u32,
    pub(super) st_mode: u32,
    pub(super) st_nlink: u32,
    pub(super) st_uid: u32,
    pub(super) st_gid: u32,
    pub(super) st_rdev: u64,
    pub(super) _pad3: MaybeUninit<u32>,
    pub(super) st_size: u64,
    pub(super) st_blksize: u32,
    pub(super) st_blocks: u64,
    pub(super) st_atime: u32,
    pub(super) st_atime_nsec: u32,
    pub(super) st_mtime: u32,
    pub(super) st_mtime_nsec: u32,
    pub(super) st_ctime: u32,
    pub(super) st_ctime_nsec: u32,
    pub(super) st_ino: u64,
}

pub(super) const MOVES: &[Move] = moves!(Stat64);

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(super) unsafe fn ask(request: &Request, answer: *mut Stat64) -> Returned {
    const { assert!(nr::LSTAT64 == nr::STAT64 + Call::Lstat as usize && nr::FSTAT64 == nr::STAT64 + Call::Fstat as usize) };
    let (path, answer): (Argument, Argument) = (request.path.start.cast(), answer.cast());
    let first: Argument =
        if matches!(request.call, Call::Stat | Call::Lstat) { path } else { descriptor(request.dirfd) };
    let (nr, second): (usize, Argument) = if request.call == Call::Fstatat {
        (nr::FSTATAT64, path)
    } else {
        (nr::STAT64 + request.call as usize, answer)
    };
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    // The calls with two arguments ignore the others.
    Returned(unsafe { syscall(nr, [first, second, answer, number(request.lookup_flags())]) })
}

#[inline]
pub(super) const fn support(field: Field) -> Support {
    match field {
        Field::Seconds => Support::Narrowed(32),
        _ => Support::Whole,
    }
}
