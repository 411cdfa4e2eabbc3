//! 32-bit ARM with the EABI, from ARMv5 on.

use crate::kernel::{Absent, Generation, Kernel, System, declare, generic};
use crate::types::Abi;

pub(crate) struct Arm;

impl Kernel for Arm {
    type Stat64 = Stat64;
    type Newstat = Absent;
    type Oldstat = Absent;
    type Statfs = generic::PackedStatfs64;

    const STATX: usize = 397;
    const OLDER: &'static [Generation] =
        &[Generation { abi: Abi::Stat64, stat: Some(195), lstat: Some(196), fstat: 197, fstatat: Some(327) }];
    const SYSTEM: System = System {
        close: 6,
        exit_group: 248,
        getcwd: 183,
        getdents64: 217,
        getxattr: 229,
        ioctl: 54,
        lgetxattr: 230,
        mmap: 192,
        openat: 322,
        ppoll: 336,
        read: 3,
        readlinkat: 332,
        statfs: 266,
        write: 4,
        statfs_takes_size: true,
        o_largefile: 0o400000,
        ..generic::SYSTEM
    };
}

declare! {
    /// From asm/stat.h. The EABI aligns a `u64` to 8 bytes, so it has two gaps that i386's lacks.
    Stat64 = "struct stat64", 104 bytes {
        0 st_dev: u64,
        8 (__pad0: 4),
        12 __st_ino: u32,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad3: 4),
        44 (gap0: 4),
        48 st_size: u64,
        56 st_blksize: u32,
        60 (gap1: 4),
        64 st_blocks: u64,
        72 st_atime: u32, 76 st_atime_nsec: u32,
        80 st_mtime: u32, 84 st_mtime_nsec: u32,
        88 st_ctime: u32, 92 st_ctime_nsec: u32,
        96 st_ino: u64,
    }
}
