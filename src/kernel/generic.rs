//! What asm-generic defines. Newer architectures take all of it, and older ones a part.

use super::{Generation, System, declare};
use crate::types::Abi;

pub(crate) const STATX: usize = 291;

pub(crate) const NEWSTAT: Generation =
    Generation { abi: Abi::Newstat, stat: None, lstat: None, fstat: 80, fstatat: Some(79) };

pub(crate) const SYSTEM: System = System {
    close: 57,
    exit_group: 94,
    getcwd: 17,
    getdents64: 61,
    getxattr: 8,
    ioctl: 29,
    lgetxattr: 9,
    mmap: 222,
    openat: 56,
    ppoll: 73,
    read: 63,
    readlinkat: 78,
    statfs: 43,
    write: 64,
    statfs_takes_size: false,
    mmap_takes_block: false,
    o_largefile: 0,
    o_noctty: 0o400,
    o_nonblock: 0o4000,
    map_anonymous: 0x20,
    tcgets: 0x5401,
};

declare! {
    /// From asm-generic/stat.h, with 64-bit words.
    Newstat = "struct stat", 128 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad1: 8),
        48 st_size: u64,
        56 st_blksize: u32,
        60 (__pad2: 4),
        64 st_blocks: u64,
        72 st_atime: u64, 80 st_atime_nsec: u64,
        88 st_mtime: u64, 96 st_mtime_nsec: u64,
        104 st_ctime: u64, 112 st_ctime_nsec: u64,
        120 (__unused: 8),
    }
}

declare! {
    /// From asm-generic/statfs.h, with 64-bit words.
    Statfs = "struct statfs", 120 bytes {
        0 f_type: u64,
        8 f_bsize: u64,
        16 f_blocks: u64,
        24 f_bfree: u64,
        32 f_bavail: u64,
        40 f_files: u64,
        48 f_ffree: u64,
        56 f_fsid: u32, 60 f_fsid_1: u32,
        64 f_namelen: u64,
        72 f_frsize: u64,
        80 (f_spare: 40),
    }
}

declare! {
    /// The same with 32-bit words.
    Statfs64 = "struct statfs64", 88 bytes {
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

declare! {
    /// The same where it is aligned to 4 bytes, and so has no gap at its end.
    PackedStatfs64 = "struct statfs64", 84 bytes {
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
        64 (f_spare: 20),
    }
}
