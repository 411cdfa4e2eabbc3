//! aarch64.

use crate::kernel::{Kernel, generic};
use crate::types::Abi;
use crate::types::errno::Numbering;

pub(crate) const AARCH64: Kernel = Kernel {
    abis: &[Abi::Statx, Abi::Newstat],
    prefers_statx: false,
    avoids_fstat: false,
    statx: generic::STATX,
    older: &[generic::NEWSTAT_CALLS],
    pointer_bits: 64,
    overflow_id: None,
    errnos: Numbering::GENERIC,
};
