//! Enters an aarch64 kernel.

use crate::arch::port::{Port, entry_point, syscall_by_sc};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::aarch64::Aarch64;

    syscall_by_sc!();
}

entry_point! {
    "rawstat_start:",
    "mov x29, xzr", // the outermost frame
    "mov x0, sp",
    "bl {main}",
}
