//! x32: the x86_64 kernel and its struct, with 32-bit pointers.

use super::x86_64::NEWSTAT;
use crate::kernel::{Kernel, OlderAbi};
use crate::types::Abi;
use crate::types::errno::Numbering;

/// `__X32_SYSCALL_BIT`, which is set in every system call number.
const BIT: u32 = 0x4000_0000;

pub(crate) const X32: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    prefers_statx: false,
    avoids_fstat: false,
    statx: BIT | 332,
    older: &[OlderAbi {
        abi: Abi::Newstat,
        stat: Some(BIT | 4),
        lstat: Some(BIT | 6),
        fstat: Some(BIT | 5),
        fstatat: Some(BIT | 262),
        layout: NEWSTAT,
    }],
    pointer_bits: 32,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};
