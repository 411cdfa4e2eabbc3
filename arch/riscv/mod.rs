//! riscv64 and riscv32.

use crate::kernel::{Kernel, generic};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const RISCV64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    prefers_statx: false,
    avoids_fstat: false,
    statx: generic::STATX,
    older: &[generic::NEWSTAT_CALLS],
    pointer_bits: 64,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};

/// It has no system call with 32-bit times, and so no ABI before statx.
pub(crate) const RISCV32: Kernel = Kernel {
    abis: &[Abi::Statx],
    prefers_statx: true,
    avoids_fstat: false,
    statx: generic::STATX,
    older: &[],
    pointer_bits: 32,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};
