//! What asm-generic defines, for the architectures that use it.

use super::{OlderAbi, declare};
use crate::types::Abi;

pub(crate) const STATX: u32 = 291;

pub(crate) const NEWSTAT_CALLS: OlderAbi = OlderAbi {
    abi: Abi::Newstat,
    stat: None,
    lstat: None,
    fstat: Some(80),
    fstatat: Some(79),
    layout: NEWSTAT,
};

declare! {
    /// From asm-generic/stat.h, with 64-bit words.
    NEWSTAT, 128 bytes {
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
