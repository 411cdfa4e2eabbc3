//! mips with the o32 ABI, and mips64 with n64 or n32.

mod errno;

use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;

pub(crate) const MIPS: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64, Abi::Newstat],
    // stat64 truncates times to 32 bits without an error.
    prefers_statx: true,
    avoids_fstat: false,
    statx: 4366,
    older: &[
        OlderAbi {
            abi: Abi::Stat64,
            stat: Some(4213),
            lstat: Some(4214),
            fstat: Some(4215),
            fstatat: Some(4293),
            layout: STAT64,
        },
        OlderAbi {
            abi: Abi::Newstat,
            stat: Some(4106),
            lstat: Some(4107),
            fstat: Some(4108),
            fstatat: None,
            layout: NEWSTAT,
        },
    ],
    pointer_bits: 32,
    overflow_id: None,
    errnos: errno::ERRNOS,
};

pub(crate) const MIPS64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    // Its `struct stat` is o32's `struct stat64`, with 32-bit seconds.
    prefers_statx: true,
    avoids_fstat: false,
    statx: 5326,
    older: &[OlderAbi {
        abi: Abi::Newstat,
        stat: Some(5004),
        lstat: Some(5006),
        fstat: Some(5005),
        fstatat: Some(5252),
        layout: STAT64,
    }],
    pointer_bits: 64,
    overflow_id: None,
    errnos: errno::ERRNOS,
};

/// Only for the layouts, because Rust has no target for it. The kernel writes the struct of n64,
/// which the n32 headers call `struct stat64`.
pub(crate) const MIPSN32: Kernel = Kernel {
    statx: 6330,
    older: &[OlderAbi {
        abi: Abi::Newstat,
        stat: Some(6004),
        lstat: Some(6006),
        fstat: Some(6005),
        fstatat: Some(6256),
        layout: STAT64,
    }],
    pointer_bits: 32,
    ..MIPS64
};

declare! {
    /// From asm/stat.h.
    STAT64, 104 bytes {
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
    NEWSTAT, 144 bytes {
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
