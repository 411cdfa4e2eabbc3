//! The POSIX archive on 32-bit architectures: glibc's three `struct stat`, one
//! for each way to compile a program. Each port asserts its own offsets.

use core::mem::MaybeUninit;

use crate::arch::KernelStatx;
use crate::c::posix::{CallerStat, family};
use crate::request::Request;
use crate::{Errno, Stat, StatxMask, Timespec, select};

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Time32(i32, u32);

/// With no feature macro.
#[repr(C)]
pub(super) struct Plain {
    pub(super) st_dev: u64,
    pub(super) _pad1: u32,
    pub(super) st_ino: u32,
    pub(super) st_mode: u32,
    pub(super) st_nlink: u32,
    pub(super) st_uid: u32,
    pub(super) st_gid: u32,
    pub(super) st_rdev: u64,
    pub(super) _pad2: u32,
    pub(super) st_size: i32,
    pub(super) st_blksize: i32,
    pub(super) st_blocks: i32,
    pub(super) st_atim: Time32,
    pub(super) st_mtim: Time32,
    pub(super) st_ctim: Time32,
    pub(super) _reserved: [u32; 2],
}

/// With `_FILE_OFFSET_BITS=64`.
#[repr(C)]
pub(super) struct LargeFile {
    pub(super) st_dev: u64,
    pub(super) _pad1: u32,
    pub(super) _short_ino: u32,
    pub(super) st_mode: u32,
    pub(super) st_nlink: u32,
    pub(super) st_uid: u32,
    pub(super) st_gid: u32,
    pub(super) st_rdev: u64,
    pub(super) _pad2: u32,
    pub(super) st_size: i64,
    pub(super) st_blksize: i32,
    pub(super) st_blocks: i64,
    pub(super) st_atim: Time32,
    pub(super) st_mtim: Time32,
    pub(super) st_ctim: Time32,
    pub(super) st_ino: u64,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Time64(i64, u32, u32);

/// With `_TIME_BITS=64` as well.
#[repr(C)]
pub(super) struct LargeTime {
    pub(super) st_dev: u64,
    pub(super) st_ino: u64,
    pub(super) st_mode: u32,
    pub(super) st_nlink: u32,
    pub(super) st_uid: u32,
    pub(super) st_gid: u32,
    pub(super) st_rdev: u64,
    pub(super) st_size: i64,
    pub(super) st_blksize: i32,
    pub(super) st_blocks: i64,
    pub(super) st_atim: Time64,
    pub(super) st_mtim: Time64,
    pub(super) st_ctim: Time64,
}

#[inline(always)]
fn time32(time: Timespec) -> Option<Time32> {
    Some(Time32(time.tv_sec.try_into().ok()?, time.tv_nsec))
}

#[inline(always)]
fn time64(time: Timespec) -> Option<Time64> {
    Some(Time64(time.tv_sec, time.tv_nsec, 0))
}

/// Fills a struct from the `Stat` called `$stat`; nothing is written if a value does not fit.
macro_rules! caller_stat {
    ($struct:ident, $time:ident, |$stat:ident| { $($field:ident: $value:expr),* }) => {
        impl $struct {
            /// Out of line the compiler knows that the two do not overlap, which makes the code smaller.
            #[inline(never)]
            fn narrow(answer: &KernelStatx, status: &mut MaybeUninit<Self>) -> Option<()> {
                let $stat: Stat = answer.repack();
                status.write($struct {
                    st_dev: $stat.st_dev,
                    st_ino: $stat.st_ino.try_into().ok()?,
                    st_mode: $stat.st_mode,
                    st_nlink: $stat.st_nlink.try_into().ok()?,
                    st_uid: $stat.st_uid,
                    st_gid: $stat.st_gid,
                    st_rdev: $stat.st_rdev,
                    st_size: $stat.st_size.try_into().ok()?,
                    st_blksize: $stat.st_blksize.try_into().ok()?,
                    st_blocks: $stat.st_blocks.try_into().ok()?,
                    st_atim: $time($stat.st_atim)?,
                    st_mtim: $time($stat.st_mtim)?,
                    st_ctim: $time($stat.st_ctim)?,
                    $($field: $value,)*
                });
                Some(())
            }
        }

        impl CallerStat for $struct {
            #[inline(always)]
            unsafe fn fill(request: Request, status: *mut Self) -> Result<(), Errno> {
                // SAFETY: the caller's promise.
                let narrow = |answer: &KernelStatx| Self::narrow(answer, unsafe { &mut *status.cast() });
                select::statx(request.without_automount(), StatxMask::BASIC_STATS, narrow)?.ok_or(Errno::EOVERFLOW)
            }
        }
    };
}

caller_stat!(Plain, time32, |stat| { _pad1: 0, _pad2: 0, _reserved: [0; 2] });
caller_stat!(LargeFile, time32, |stat| { _pad1: 0, _pad2: 0, _short_ino: stat.st_ino as u32 });
caller_stat!(LargeTime, time64, |stat| {});

family!(Plain: "stat", "lstat", "fstat", "fstatat");
family!(LargeFile: "stat64", "lstat64", "fstat64", "fstatat64");
family!(LargeTime: "__stat64_time64", "__lstat64_time64", "__fstat64_time64", "__fstatat64_time64");
