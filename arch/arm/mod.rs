//! 32-bit ARM with the EABI, in both byte orders.

use super::i386;
use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const ARM: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64],
    // stat64 truncates times to 32 bits without an error.
    prefers_statx: true,
    avoids_fstat: false,
    statx: 397,
    older: &[STAT64_CALLS, NEWSTAT_CALLS],
    pointer_bits: 32,
    overflow_id: Some(65534),
    errnos: Numbering::GENERIC,
};

pub(crate) const ARMEB: Kernel = Kernel {
    older: &[
        STAT64_CALLS,
        OlderAbi {
            layout: BIG_ENDIAN_NEWSTAT,
            ..NEWSTAT_CALLS
        },
    ],
    ..ARM
};

const STAT64_CALLS: OlderAbi = OlderAbi {
    abi: Abi::Stat64,
    stat: Some(195),
    lstat: Some(196),
    fstat: Some(197),
    fstatat: Some(327),
    layout: STAT64,
};

/// Only for the layouts: every EABI kernel has stat64. The struct is the same as on i386.
const NEWSTAT_CALLS: OlderAbi = OlderAbi {
    abi: Abi::Newstat,
    stat: Some(106),
    lstat: Some(107),
    fstat: Some(108),
    fstatat: None,
    layout: i386::NEWSTAT,
};

declare! {
    /// From asm/stat.h. The EABI aligns a `u64` to 8 bytes, so it has two gaps that i386's lacks.
    STAT64, 104 bytes {
        0 st_dev: u64,
        8 (__pad0: 4),
        12 [__st_ino: u32],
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

declare! {
    /// From asm/stat.h. Its device numbers have 16 bits.
    BIG_ENDIAN_NEWSTAT, 64 bytes {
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
        32 st_atime: u32, 36 st_atime_nsec: u32,
        40 st_mtime: u32, 44 st_mtime_nsec: u32,
        48 st_ctime: u32, 52 st_ctime_nsec: u32,
        56 (__unused: 8),
    }
}
