//! loongarch64.

use crate::kernel::{Kernel, generic};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const LOONGARCH64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    // newstat is lossless, but exists only since Linux 6.11.
    prefers_statx: true,
    avoids_fstat: false,
    statx: generic::STATX,
    older: &[generic::NEWSTAT_CALLS],
    pointer_bits: 64,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};
