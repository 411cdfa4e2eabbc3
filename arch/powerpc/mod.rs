//! powerpc, and powerpc64 in both byte orders.

use crate::kernel::{Absent, Generation, Kernel, System, declare, generic};
use crate::types::Abi;
use crate::types::errno::{Name, Numbering};

pub(crate) struct Powerpc;

impl Kernel for Powerpc {
    type Stat64 = Stat64;
    type Newstat = Newstat;
    type Oldstat = Absent;
    type Statfs = generic::Statfs64;

    const STATX: usize = 383;
    const OLDER: &'static [Generation] = &[
        Generation { abi: Abi::Stat64, stat: Some(195), lstat: Some(196), fstat: 197, fstatat: Some(291) },
        Generation { abi: Abi::Newstat, stat: Some(106), lstat: Some(107), fstat: 108, fstatat: None },
    ];
    const ERRNOS: Numbering = Powerpc64::ERRNOS;
    const SYSTEM: System =
        System { mmap: 192, statfs: 252, statfs_takes_size: true, o_largefile: 0o200000, ..Powerpc64::SYSTEM };
}

pub(crate) struct Powerpc64;

impl Kernel for Powerpc64 {
    type Stat64 = Absent;
    type Newstat = Newstat64;
    type Oldstat = Absent;
    type Statfs = generic::Statfs;

    const STATX: usize = 383;
    const OLDER: &'static [Generation] =
        &[Generation { abi: Abi::Newstat, stat: Some(106), lstat: Some(107), fstat: 108, fstatat: Some(291) }];
    const ERRNOS: Numbering = Numbering(&[(Name::EDEADLOCK, 58)]);
    const SYSTEM: System = System {
        close: 6,
        exit_group: 234,
        getcwd: 182,
        getdents64: 202,
        getxattr: 212,
        ioctl: 54,
        lgetxattr: 213,
        mmap: 90,
        openat: 286,
        ppoll: 281,
        read: 3,
        readlinkat: 296,
        statfs: 99,
        write: 4,
        tcgets: 0x402c_7413,
        ..generic::SYSTEM
    };
}

declare! {
    /// From asm/stat.h.
    Stat64 = "struct stat64", 104 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad2: 8),
        48 st_size: u64,
        56 st_blksize: u32,
        60 (gap: 4),
        64 st_blocks: u64,
        72 st_atime: u32, 76 st_atime_nsec: u32,
        80 st_mtime: u32, 84 st_mtime_nsec: u32,
        88 st_ctime: u32, 92 st_ctime_nsec: u32,
        96 (__unused: 8),
    }
}

declare! {
    /// From asm/stat.h, with 32-bit words.
    Newstat = "struct stat", 72 bytes {
        0 st_dev: u32,
        4 st_ino: u32,
        8 st_mode: u32,
        12 st_nlink: u16,
        14 (gap: 2),
        16 st_uid: u32,
        20 st_gid: u32,
        24 st_rdev: u32,
        28 st_size: u32,
        32 st_blksize: u32,
        36 st_blocks: u32,
        40 st_atime: u32, 44 st_atime_nsec: u32,
        48 st_mtime: u32, 52 st_mtime_nsec: u32,
        56 st_ctime: u32, 60 st_ctime_nsec: u32,
        64 (__unused: 8),
    }
}

declare! {
    /// The same with 64-bit words.
    Newstat64 = "struct stat", 144 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_nlink: u64,
        24 st_mode: u32,
        28 st_uid: u32,
        32 st_gid: u32,
        36 (gap: 4),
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
