//! m68k. It aligns every integer to 2 bytes, so its offsets differ from those of i386.
//!
//! It has only the layouts, because LLVM miscompiles it; see docs/porting.md.

use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const M68K: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat],
    // stat64 truncates times to 32 bits without an error.
    prefers_statx: true,
    avoids_fstat: false,
    statx: 379,
    older: &[
        OlderAbi {
            abi: Abi::Stat64,
            stat: Some(195),
            lstat: Some(196),
            fstat: Some(197),
            fstatat: Some(293),
            layout: STAT64,
        },
        OlderAbi {
            abi: Abi::Newstat,
            stat: Some(106),
            lstat: Some(107),
            fstat: Some(108),
            fstatat: None,
            layout: NEWSTAT,
        },
        OlderAbi {
            abi: Abi::Oldstat,
            stat: Some(18),
            lstat: Some(84),
            fstat: Some(28),
            fstatat: None,
            layout: OLDSTAT,
        },
    ],
    pointer_bits: 32,
    overflow_id: Some(65534),
    errnos: Numbering::GENERIC,
};

declare! {
    /// From asm/stat.h.
    STAT64, 92 bytes {
        0 st_dev: u64,
        8 (__pad1: 2),
        10 [__st_ino: u32],
        14 st_mode: u32,
        18 st_nlink: u32,
        22 st_uid: u32,
        26 st_gid: u32,
        30 st_rdev: u64,
        38 (__pad3: 2),
        40 st_size: u64,
        48 st_blksize: u32,
        52 st_blocks: u64,
        60 st_atime: u32, 64 st_atime_nsec: u32,
        68 st_mtime: u32, 72 st_mtime_nsec: u32,
        76 st_ctime: u32, 80 st_ctime_nsec: u32,
        84 st_ino: u64,
    }
}

declare! {
    /// From asm/stat.h.
    NEWSTAT, 64 bytes {
        0 st_dev: u16,
        2 (__pad1: 2),
        4 st_ino: u32,
        8 st_mode: u16,
        10 st_nlink: u16,
        12 st_uid: u16,
        14 st_gid: u16,
        16 st_rdev: u16,
        18 (__pad2: 2),
        20 st_size: u32,
        24 st_blksize: u32,
        28 st_blocks: u32,
        32 st_atime: u32,
        36 (__unused1: 4),
        40 st_mtime: u32,
        44 (__unused2: 4),
        48 st_ctime: u32,
        52 (__unused3: 12),
    } without { st_atime_nsec, st_mtime_nsec, st_ctime_nsec }
}

declare! {
    /// From asm/stat.h.
    OLDSTAT, 30 bytes {
        0 st_dev: u16,
        2 st_ino: u16,
        4 st_mode: u16,
        6 st_nlink: u16,
        8 st_uid: u16,
        10 st_gid: u16,
        12 st_rdev: u16,
        14 st_size: u32,
        18 st_atime: u32,
        22 st_mtime: u32,
        26 st_ctime: u32,
    } without { st_blksize, st_blocks, st_atime_nsec, st_mtime_nsec, st_ctime_nsec }
}
