//! stat64, the generation before statx on 32-bit architectures.

use core::mem::MaybeUninit;

use super::{nr, syscall};
use crate::arch::repack;
use crate::arch::syscall::{Argument, descriptor, number, status};
use crate::request::{Call, Request};
use crate::{Errno, Field, Stat, Support};

/// `struct stat64`. The offsets follow from how the architecture aligns a
/// `u64`, so each port asserts its own. A 64-bit kernel leaves the padding unwritten.
#[derive(Clone, Copy)]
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
    // The headers say unsigned. Like every libc we keep 1960 rather than 2040.
    pub(super) st_atime: i32,
    pub(super) st_atime_nsec: u32,
    pub(super) st_mtime: i32,
    pub(super) st_mtime_nsec: u32,
    pub(super) st_ctime: i32,
    pub(super) st_ctime_nsec: u32,
    pub(super) st_ino: u64,
}

impl Stat64 {
    #[inline(always)]
    pub(crate) fn repack(&self) -> Stat {
        repack!(self)
    }
}

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(super) unsafe fn ask(request: Request, answer: *mut Stat64) -> Result<(), Errno> {
    let (fd, path, answer): (Argument, Argument, Argument) =
        (descriptor(request.dirfd), request.path.start.cast(), answer.cast());
    let (nr, first, second): (usize, Argument, Argument) = match request.call {
        Call::Stat => (nr::STAT64, path, answer),
        Call::Lstat => (nr::LSTAT64, path, answer),
        Call::Fstat => (nr::FSTAT64, fd, answer),
        Call::Fstatat => (nr::FSTATAT64, fd, path),
    };
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    // The calls with two arguments ignore the others.
    status(unsafe { syscall(nr, [first, second, answer, number(request.flags.bits() as usize)]) })
}

#[inline]
pub(super) const fn support(field: Field) -> Support {
    match field {
        Field::Seconds => Support::Narrowed(32),
        _ => Support::Whole,
    }
}
