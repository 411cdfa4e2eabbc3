//! newstat and oldstat, the two oldest generations. Neither has an `at` form.

use core::mem::MaybeUninit;

use super::{Answer, nr, syscall};
use crate::arch::syscall::{Argument, descriptor};
use crate::arch::{Move, Returned, layout, moves};
use crate::request::{Call, Request};
use crate::{AT_FDCWD, Abi, AtFlags, Errno, Field, Support};

/// `struct stat`.
#[repr(C)]
pub(super) struct Newstat {
    st_dev: u32,
    st_ino: u32,
    st_mode: u16,
    st_nlink: u16,
    st_uid: u16,
    st_gid: u16,
    st_rdev: u32,
    st_size: u32,
    st_blksize: u32,
    st_blocks: u32,
    st_atime: u32,
    st_atime_nsec: u32,
    st_mtime: u32,
    st_mtime_nsec: u32,
    st_ctime: u32,
    st_ctime_nsec: u32,
    _unused: MaybeUninit<[u32; 2]>,
}

layout! {
    NEWSTAT: Newstat = "struct stat", size 64, align 4;
    st_dev 0, st_ino 4, st_mode 8, st_nlink 10, st_uid 12, st_gid 14, st_rdev 16, st_size 20,
    st_blksize 24, st_blocks 28, st_atime 32, st_atime_nsec 36, st_mtime 40, st_mtime_nsec 44,
    st_ctime 48, st_ctime_nsec 52, _unused 56,
}

/// `struct __old_kernel_stat`.
#[repr(C)]
pub(super) struct Oldstat {
    st_dev: u16,
    st_ino: u16,
    st_mode: u16,
    st_nlink: u16,
    st_uid: u16,
    st_gid: u16,
    st_rdev: u16,
    st_size: u32,
    st_atime: u32,
    st_mtime: u32,
    st_ctime: u32,
}

layout! {
    OLDSTAT: Oldstat = "struct __old_kernel_stat", size 32, align 4;
    st_dev 0, st_ino 2, st_mode 4, st_nlink 6, st_uid 8, st_gid 10, st_rdev 12, st_size 16,
    st_atime 20, st_mtime 24, st_ctime 28,
}

impl Newstat {
    pub(super) const MOVES: &[Move] = moves!(Newstat);

    #[inline]
    pub(super) const fn support(field: Field) -> Support {
        match field {
            Field::Nlink | Field::Uid | Field::Gid => Support::Narrowed(16),
            Field::Size => Support::Narrowed(31),
            Field::Ino | Field::Blocks | Field::Seconds => Support::Narrowed(32),
            _ => Support::Whole,
        }
    }
}

impl Oldstat {
    pub(super) const MOVES: &[Move] = moves!(old Oldstat);

    #[inline]
    pub(super) const fn support(field: Field) -> Support {
        match field {
            Field::Dev | Field::Rdev | Field::Ino => Support::Narrowed(16),
            Field::Blksize | Field::Blocks | Field::Nanoseconds => Support::Missing,
            _ => Newstat::support(field),
        }
    }
}

/// Serves `request` with a call that has no `dirfd`, or fails with `ENOSYS` if none can.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(super) unsafe fn ask(abi: Abi, request: &Request, answer: *mut Answer) -> Returned {
    static DOT: [u8; 2] = *b".\0";
    let (stat, lstat, fstat): (usize, usize, usize) =
        if abi == Abi::Oldstat { (nr::OLDSTAT, nr::OLDLSTAT, nr::OLDFSTAT) } else { (nr::STAT, nr::LSTAT, nr::FSTAT) };
    // SAFETY: the kernel checks the first argument, and writes only `answer`.
    let call = |nr: usize, file: Argument| Returned(unsafe { syscall(nr, [file, answer.cast()]) });
    let here: bool = request.dirfd == AT_FDCWD;
    if request.call != Call::Fstat {
        // The path's first byte decides, but a pointer from C may be read only after the kernel has read it.
        let by_path: usize = if request.flags.contains(AtFlags::SYMLINK_NOFOLLOW) { lstat } else { stat };
        let returned: Returned = call(by_path, request.path.start.cast());
        if !returned.is_from_lookup() {
            return returned;
        }
        // SAFETY: the kernel has just read it.
        match unsafe { request.path.start.read() } as u8 {
            0 if request.flags.contains(AtFlags::EMPTY_PATH) => {}
            first if here || first == 0 || first == b'/' => return returned,
            _ => return Returned(-(Errno::ENOSYS.raw() as isize)),
        }
    }
    if here && request.call != Call::Fstat {
        call(stat, DOT.as_ptr().cast())
    } else {
        call(fstat, descriptor(request.dirfd))
    }
}
