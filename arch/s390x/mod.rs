//! s390x.

use crate::kernel::{Absent, Generation, Kernel, System, declare, generic};
use crate::types::Abi;

pub(crate) struct S390x;

impl Kernel for S390x {
    type Stat64 = Absent;
    type Newstat = Newstat;
    type Oldstat = Absent;
    type Statfs = Statfs;

    const STATX: usize = 379;
    const OLDER: &'static [Generation] =
        &[Generation { abi: Abi::Newstat, stat: Some(106), lstat: Some(107), fstat: 108, fstatat: Some(293) }];
    const SYSTEM: System = System {
        close: 6,
        exit_group: 248,
        getcwd: 183,
        getdents64: 220,
        getxattr: 227,
        ioctl: 54,
        lgetxattr: 228,
        mmap: 90,
        openat: 288,
        ppoll: 302,
        read: 3,
        readlinkat: 298,
        statfs: 99,
        write: 4,
        mmap_takes_block: true,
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
        36 (__pad1: 4),
        40 st_rdev: u64,
        48 st_size: u64,
        56 st_atime: u64, 64 st_atime_nsec: u64,
        72 st_mtime: u64, 80 st_mtime_nsec: u64,
        88 st_ctime: u64, 96 st_ctime_nsec: u64,
        104 st_blksize: u64,
        112 st_blocks: u64,
        120 (__unused: 24),
    }
}

declare! {
    /// From asm/statfs.h.
    Statfs = "struct statfs", 88 bytes {
        0 f_type: u32,
        4 f_bsize: u32,
        8 f_blocks: u64,
        16 f_bfree: u64,
        24 f_bavail: u64,
        32 f_files: u64,
        40 f_ffree: u64,
        48 f_fsid: u32, 52 f_fsid_1: u32,
        56 f_namelen: u32,
        60 f_frsize: u32,
        64 (f_spare: 24),
    }
}
