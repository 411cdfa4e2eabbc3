//! loongarch64. It began with statx alone, and has newstat from Linux 6.11.

use crate::kernel::{Absent, Generation, Kernel, System, generic};

pub(crate) struct Loongarch64;

impl Kernel for Loongarch64 {
    type Stat64 = Absent;
    type Newstat = generic::Newstat;
    type Oldstat = Absent;
    type Statfs = generic::Statfs;

    const STATX: usize = generic::STATX;
    const OLDER: &'static [Generation] = &[generic::NEWSTAT];
    const OLDER_CAME_LATE: bool = true;
    const SYSTEM: System = generic::SYSTEM;
}
