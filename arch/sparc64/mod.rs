//! sparc64. Unlike other 64-bit architectures it has stat64, and only that is lossless.

mod errno;

use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;

pub(crate) const SPARC64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Stat64, Abi::Newstat],
    prefers_statx: false,
    avoids_fstat: false,
    statx: 360,
    older: &[
        OlderAbi {
            abi: Abi::Stat64,
            stat: Some(139),
            lstat: Some(132),
            fstat: Some(63),
            fstatat: Some(289),
            layout: STAT64,
        },
        OlderAbi {
            abi: Abi::Newstat,
            stat: Some(38),
            lstat: Some(40),
            fstat: Some(62),
            fstatat: None,
            layout: NEWSTAT,
        },
        // Only for the layouts: `oldlstat` is a second number for `lstat`.
        OlderAbi {
            abi: Abi::Newstat,
            stat: None,
            lstat: Some(202),
            fstat: None,
            fstatat: None,
            layout: NEWSTAT,
        },
    ],
    pointer_bits: 64,
    overflow_id: None,
    errnos: errno::ERRNOS,
};

declare! {
    /// From asm/stat.h.
    STAT64, 144 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_nlink: u64,
        24 st_mode: u32,
        28 st_uid: u32,
        32 st_gid: u32,
        36 (__pad0: 4),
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

declare! {
    /// From asm/stat.h. The link count is signed, so 32768 is already `EOVERFLOW`.
    NEWSTAT, 104 bytes {
        0 st_dev: u32,
        4 (gap0: 4),
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: i16,
        22 (gap1: 2),
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u32,
        36 (gap2: 4),
        40 st_size: u64,
        48 st_atime: u64,
        56 st_mtime: u64,
        64 st_ctime: u64,
        72 st_blksize: u64,
        80 st_blocks: u64,
        88 (__unused4: 16),
    } without { st_atime_nsec, st_mtime_nsec, st_ctime_nsec }
}
