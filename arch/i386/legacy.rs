//! newstat and oldstat, the two oldest generations. Neither has an `at` form.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use super::{Answer, nr, syscall};
use crate::arch::syscall::{Argument, descriptor, status};
use crate::arch::{layout, repack};
use crate::request::{Call, Request};
use crate::{AT_FDCWD, Abi, AtFlags, Errno, Field, Stat, Support, Timespec};

/// `struct stat`. Its seconds are signed, as in `Stat64`.
#[derive(Clone, Copy)]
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
    st_atime: i32,
    st_atime_nsec: u32,
    st_mtime: i32,
    st_mtime_nsec: u32,
    st_ctime: i32,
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
#[derive(Clone, Copy)]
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
    st_atime: i32,
    st_mtime: i32,
    st_ctime: i32,
}

layout! {
    OLDSTAT: Oldstat = "struct __old_kernel_stat", size 32, align 4;
    st_dev 0, st_ino 2, st_mode 4, st_nlink 6, st_uid 8, st_gid 10, st_rdev 12, st_size 16,
    st_atime 20, st_mtime 24, st_ctime 28,
}

impl Newstat {
    #[inline(always)]
    pub(super) fn repack(&self) -> Stat {
        repack!(self)
    }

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
    #[inline(always)]
    pub(super) fn repack(&self) -> Stat {
        Stat {
            st_dev: self.st_dev.into(),
            st_ino: self.st_ino.into(),
            st_nlink: self.st_nlink.into(),
            st_mode: self.st_mode.into(),
            st_uid: self.st_uid.into(),
            st_gid: self.st_gid.into(),
            _padding: 0,
            st_rdev: self.st_rdev.into(),
            st_size: self.st_size.into(),
            st_blksize: 0,
            st_blocks: 0,
            st_atim: Timespec::new(self.st_atime.into(), 0),
            st_mtim: Timespec::new(self.st_mtime.into(), 0),
            st_ctim: Timespec::new(self.st_ctime.into(), 0),
        }
    }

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
#[inline]
pub(super) unsafe fn ask(abi: Abi, request: Request, answer: *mut Answer) -> Result<(), Errno> {
    let [stat, lstat, fstat]: [usize; 3] =
        if abi == Abi::Oldstat { [nr::OLDSTAT, nr::OLDLSTAT, nr::OLDFSTAT] } else { [nr::STAT, nr::LSTAT, nr::FSTAT] };
    // SAFETY: the kernel checks the first argument, and writes only `answer`.
    let call = |nr: usize, file: Argument| status(unsafe { syscall(nr, [file, answer.cast()]) });
    let by_path: usize = if request.flags.contains(AtFlags::SYMLINK_NOFOLLOW) { lstat } else { stat };
    let (path, empty_is_dirfd): (*const c_char, bool) =
        (request.path.start, request.flags.contains(AtFlags::EMPTY_PATH));
    let here: bool = request.dirfd == AT_FDCWD;

    let (nr, file): (usize, Argument) = if request.call == Call::Fstat {
        (fstat, descriptor(request.dirfd))
    } else if here && !empty_is_dirfd {
        (by_path, path.cast())
    } else {
        // The path's first byte decides, so the kernel must vouch for a pointer from C.
        if !request.path.readable {
            match call(lstat, path.cast()) {
                // Only answers that come from looking the path up.
                Ok(()) | Err(Errno::ENOENT | Errno::ENOTDIR | Errno::EOVERFLOW) => {}
                Err(errno) => return Err(errno),
            }
        }
        // SAFETY: it is a C string, or the kernel has just read it.
        match unsafe { path.read() } as u8 {
            0 if empty_is_dirfd && here => (stat, c".".as_ptr().cast()),
            0 if empty_is_dirfd => (fstat, descriptor(request.dirfd)),
            first if here || first == 0 || first == b'/' => (by_path, path.cast()),
            _ => return Err(Errno::ENOSYS),
        }
    };
    call(nr, file)
}
