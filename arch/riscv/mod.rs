//! riscv64 and riscv32.

use crate::kernel::{Absent, Generation, Kernel, System, generic};

pub(crate) struct Riscv64;

impl Kernel for Riscv64 {
    type Stat64 = Absent;
    type Newstat = generic::Newstat;
    type Oldstat = Absent;
    type Statfs = generic::Statfs;

    const STATX: usize = generic::STATX;
    const OLDER: &'static [Generation] = &[generic::NEWSTAT];
    const SYSTEM: System = generic::SYSTEM;
}

/// It has no call with 32-bit seconds: nothing before statx, and `ppoll` only as `ppoll_time64`.
pub(crate) struct Riscv32;

impl Kernel for Riscv32 {
    type Stat64 = Absent;
    type Newstat = Absent;
    type Oldstat = Absent;
    type Statfs = generic::Statfs64;

    const STATX: usize = generic::STATX;
    const OLDER: &'static [Generation] = &[];
    const SYSTEM: System = System { ppoll: 414, statfs_takes_size: true, o_largefile: 0o100000, ..generic::SYSTEM };
}
