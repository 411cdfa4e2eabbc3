//! powerpc, and powerpc64 in both byte orders.

use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;
use crate::types::errno::{Name, Numbering};

pub(crate) const POWERPC: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64, Abi::Newstat],
    // stat64 truncates times to 32 bits without an error.
    prefers_statx: true,
    avoids_fstat: false,
    statx: 383,
    older: &[
        OlderAbi {
            abi: Abi::Stat64,
            stat: Some(195),
            lstat: Some(196),
            fstat: Some(197),
            fstatat: Some(291),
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
        // Only for the layouts. The struct is the same as on i386.
        OlderAbi {
            abi: Abi::Oldstat,
            stat: Some(18),
            lstat: Some(84),
            fstat: Some(28),
            fstatat: None,
            layout: super::i386::OLDSTAT,
        },
    ],
    pointer_bits: 32,
    overflow_id: None,
    errnos: ERRNOS,
};

pub(crate) const POWERPC64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    prefers_statx: false,
    avoids_fstat: false,
    statx: 383,
    older: &[OlderAbi {
        abi: Abi::Newstat,
        stat: Some(106),
        lstat: Some(107),
        fstat: Some(108),
        fstatat: Some(291),
        layout: NEWSTAT64,
    }],
    pointer_bits: 64,
    overflow_id: None,
    errnos: ERRNOS,
};

const ERRNOS: Numbering = Numbering(&[(Name::EDEADLOCK, 58)]);

declare! {
    /// From asm/stat.h.
    STAT64, 104 bytes {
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
    NEWSTAT, 72 bytes {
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
    NEWSTAT64, 144 bytes {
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
