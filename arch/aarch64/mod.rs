//! aarch64.

use crate::kernel::{Absent, Generation, Kernel, System, generic};

pub(crate) struct Aarch64;

impl Kernel for Aarch64 {
    type Stat64 = Absent;
    type Newstat = generic::Newstat;
    type Oldstat = Absent;
    type Statfs = generic::Statfs;

    const STATX: usize = generic::STATX;
    const OLDER: &'static [Generation] = &[generic::NEWSTAT];
    const SYSTEM: System = generic::SYSTEM;
}
