//! s390x.

use crate::kernel::{Kernel, OlderAbi, declare};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const S390X: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    prefers_statx: false,
    // qemu-user drops the nanoseconds from its `fstat`.
    avoids_fstat: true,
    statx: 379,
    older: &[OlderAbi {
        abi: Abi::Newstat,
        stat: Some(106),
        lstat: Some(107),
        fstat: Some(108),
        fstatat: Some(293),
        layout: NEWSTAT,
    }],
    pointer_bits: 64,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};

declare! {
    /// From asm/stat.h.
    NEWSTAT, 144 bytes {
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
