//! mips with the o32 ABI in both byte orders, and mips64el with n64.

mod errno;

use crate::kernel::{Absent, Generation, Kernel, System, declare, generic};
use crate::types::Abi;
use crate::types::errno::Numbering;

/// The constants that both have. Each gives its own numbers.
const CONSTANTS: System =
    System { o_noctty: 0x800, o_nonblock: 0x80, map_anonymous: 0x800, tcgets: 0x540d, ..generic::SYSTEM };

pub(crate) struct Mips;

impl Kernel for Mips {
    type Stat64 = Stat64;
    type Newstat = Newstat;
    type Oldstat = Absent;
    type Statfs = Statfs64;

    const STATX: usize = 4366;
    const OLDER: &'static [Generation] = &[
        Generation { abi: Abi::Stat64, stat: Some(4213), lstat: Some(4214), fstat: 4215, fstatat: Some(4293) },
        Generation { abi: Abi::Newstat, stat: Some(4106), lstat: Some(4107), fstat: 4108, fstatat: None },
    ];
    const ERRNOS: Numbering = errno::ERRNOS;
    const SYSTEM: System = System {
        close: 4006,
        exit_group: 4246,
        getcwd: 4203,
        getdents64: 4219,
        getxattr: 4227,
        ioctl: 4054,
        lgetxattr: 4228,
        mmap: 4210,
        openat: 4288,
        ppoll: 4302,
        read: 4003,
        readlinkat: 4298,
        statfs: 4255,
        write: 4004,
        statfs_takes_size: true,
        o_largefile: 0x2000,
        ..CONSTANTS
    };
}

/// Its `struct stat` is o32's `struct stat64`, 32-bit seconds and all.
pub(crate) struct Mips64;

impl Kernel for Mips64 {
    type Stat64 = Absent;
    type Newstat = Stat64;
    type Oldstat = Absent;
    type Statfs = Statfs;

    const STATX: usize = 5326;
    const OLDER: &'static [Generation] =
        &[Generation { abi: Abi::Newstat, stat: Some(5004), lstat: Some(5006), fstat: 5005, fstatat: Some(5252) }];
    const ERRNOS: Numbering = errno::ERRNOS;
    const SYSTEM: System = System {
        close: 5003,
        exit_group: 5205,
        getcwd: 5077,
        getdents64: 5308,
        getxattr: 5183,
        ioctl: 5015,
        lgetxattr: 5184,
        mmap: 5009,
        openat: 5247,
        ppoll: 5261,
        read: 5000,
        readlinkat: 5257,
        statfs: 5134,
        write: 5001,
        ..CONSTANTS
    };
}

declare! {
    /// From asm/stat.h.
    Stat64 = "struct stat64", 104 bytes {
        0 st_dev: u32,
        4 (st_pad0: 12),
        16 st_ino: u64,
        24 st_mode: u32,
        28 st_nlink: u32,
        32 st_uid: u32,
        36 st_gid: u32,
        40 st_rdev: u32,
        44 (st_pad1: 12),
        56 st_size: u64,
        64 st_atime: u32, 68 st_atime_nsec: u32,
        72 st_mtime: u32, 76 st_mtime_nsec: u32,
        80 st_ctime: u32, 84 st_ctime_nsec: u32,
        88 st_blksize: u32,
        92 (st_pad2: 4),
        96 st_blocks: u64,
    }
}

declare! {
    /// From asm/stat.h, for o32.
    Newstat = "struct stat", 144 bytes {
        0 st_dev: u32,
        4 (st_pad1: 12),
        16 st_ino: u32,
        20 st_mode: u32,
        24 st_nlink: u32,
        28 st_uid: u32,
        32 st_gid: u32,
        36 st_rdev: u32,
        40 (st_pad2: 8),
        48 st_size: u32,
        52 (st_pad3: 4),
        56 st_atime: u32, 60 st_atime_nsec: u32,
        64 st_mtime: u32, 68 st_mtime_nsec: u32,
        72 st_ctime: u32, 76 st_ctime_nsec: u32,
        80 st_blksize: u32,
        84 st_blocks: u32,
        88 (st_pad4: 56),
    }
}

declare! {
    /// From asm/statfs.h, for o32.
    Statfs64 = "struct statfs64", 96 bytes {
        0 f_type: u32,
        4 f_bsize: u32,
        8 f_frsize: u32,
        12 (__pad: 4),
        16 f_blocks: u64,
        24 f_bfree: u64,
        32 f_files: u64,
        40 f_ffree: u64,
        48 f_bavail: u64,
        56 f_fsid: u32, 60 f_fsid_1: u32,
        64 f_namelen: u32,
        68 (f_spare: 28),
    }
}

declare! {
    /// From asm/statfs.h, for n64.
    Statfs = "struct statfs", 128 bytes {
        0 f_type: u64,
        8 f_bsize: u64,
        16 f_frsize: u64,
        24 f_blocks: u64,
        32 f_bfree: u64,
        40 f_files: u64,
        48 f_ffree: u64,
        56 f_bavail: u64,
        64 f_fsid: u32, 68 f_fsid_1: u32,
        72 f_namelen: u64,
        80 (f_spare: 48),
    }
}
