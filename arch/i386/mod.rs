//! i386, which has all four generations.

use crate::kernel::{Generation, Kernel, System, declare, generic};
use crate::types::Abi;

pub(crate) struct I386;

impl Kernel for I386 {
    type Stat64 = Stat64;
    type Newstat = Newstat;
    type Oldstat = Oldstat;
    type Statfs = generic::PackedStatfs64;

    const STATX: usize = 383;
    const OLDER: &'static [Generation] = &[
        Generation { abi: Abi::Stat64, stat: Some(195), lstat: Some(196), fstat: 197, fstatat: Some(300) },
        Generation { abi: Abi::Newstat, stat: Some(106), lstat: Some(107), fstat: 108, fstatat: None },
        Generation { abi: Abi::Oldstat, stat: Some(18), lstat: Some(84), fstat: 28, fstatat: None },
    ];
    const SYSTEM: System = System {
        close: 6,
        exit_group: 252,
        getcwd: 183,
        getdents64: 220,
        getxattr: 229,
        ioctl: 54,
        lgetxattr: 230,
        mmap: 192,
        openat: 295,
        ppoll: 309,
        read: 3,
        readlinkat: 305,
        statfs: 268,
        write: 4,
        statfs_takes_size: true,
        o_largefile: 0o100000,
        ..generic::SYSTEM
    };
}

declare! {
    /// From asm/stat.h. `__st_ino` is the inode number, cut.
    Stat64 = "struct stat64", 96 bytes {
        0 st_dev: u64,
        8 (__pad0: 4),
        12 __st_ino: u32,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad3: 4),
        44 st_size: u64,
        52 st_blksize: u32,
        56 st_blocks: u64,
        64 st_atime: u32, 68 st_atime_nsec: u32,
        72 st_mtime: u32, 76 st_mtime_nsec: u32,
        80 st_ctime: u32, 84 st_ctime_nsec: u32,
        88 st_ino: u64,
    }
}

declare! {
    /// From asm/stat.h.
    Newstat = "struct stat", 64 bytes {
        0 st_dev: u32,
        4 st_ino: u32,
        8 st_mode: u16,
        10 st_nlink: u16,
        12 st_uid: u16,
        14 st_gid: u16,
        16 st_rdev: u32,
        20 st_size: u32,
        24 st_blksize: u32,
        28 st_blocks: u32,
        32 st_atime: u32, 36 st_atime_nsec: u32,
        40 st_mtime: u32, 44 st_mtime_nsec: u32,
        48 st_ctime: u32, 52 st_ctime_nsec: u32,
        56 (__unused: 8),
    }
}

declare! {
    /// From asm/stat.h.
    Oldstat = "struct __old_kernel_stat", 32 bytes {
        0 st_dev: u16,
        2 st_ino: u16,
        4 st_mode: u16,
        6 st_nlink: u16,
        8 st_uid: u16,
        10 st_gid: u16,
        12 st_rdev: u16,
        14 (gap: 2),
        16 st_size: u32,
        20 st_atime: u32,
        24 st_mtime: u32,
        28 st_ctime: u32,
    }
}
