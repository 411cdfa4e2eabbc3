//! x86_64.

use crate::kernel::{Absent, Generation, Kernel, System, declare, generic};
use crate::types::Abi;

pub(crate) struct X86_64;

impl Kernel for X86_64 {
    type Stat64 = Absent;
    type Newstat = Newstat;
    type Oldstat = Absent;
    type Statfs = generic::Statfs;

    const STATX: usize = 332;
    const OLDER: &'static [Generation] =
        &[Generation { abi: Abi::Newstat, stat: Some(4), lstat: Some(6), fstat: 5, fstatat: Some(262) }];
    const SYSTEM: System = System {
        close: 3,
        exit_group: 231,
        getcwd: 79,
        getdents64: 217,
        getxattr: 191,
        ioctl: 16,
        lgetxattr: 192,
        mmap: 9,
        openat: 257,
        ppoll: 271,
        read: 0,
        readlinkat: 267,
        statfs: 137,
        write: 1,
        ..generic::SYSTEM
    };
}

declare! {
    /// From asm/stat.h.
    Newstat = "struct stat", 144 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_nlink: u64,
        24 st_mode: u32,
        28 st_uid: u32,
        32 st_gid: u32,
        36 (__pad0: 4),
        40 st_rdev: u64,
        48 st_size: u64,
        56 st_blksize: u64,
        64 st_blocks: u64,
        72 st_atime: u64, 80 st_atime_nsec: u64,
        88 st_mtime: u64, 96 st_mtime_nsec: u64,
        104 st_ctime: u64, 112 st_ctime_nsec: u64,
        120 (__unused: 24),
    }
}
