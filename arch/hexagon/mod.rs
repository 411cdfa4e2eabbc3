//! hexagon.

use crate::kernel::{Kernel, OlderAbi, declare, generic};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const HEXAGON: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64],
    // stat64 truncates times to 32 bits without an error.
    prefers_statx: true,
    avoids_fstat: false,
    statx: generic::STATX,
    older: &[OlderAbi {
        abi: Abi::Stat64,
        stat: None,
        lstat: None,
        fstat: Some(80),
        fstatat: Some(79),
        layout: STAT64,
    }],
    pointer_bits: 32,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};

declare! {
    /// From asm-generic/stat.h.
    STAT64, 104 bytes {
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
        72 st_atime: u32, 76 st_atime_nsec: u32,
        80 st_mtime: u32, 84 st_mtime_nsec: u32,
        88 st_ctime: u32, 92 st_ctime_nsec: u32,
        96 (__unused: 8),
    }
}
