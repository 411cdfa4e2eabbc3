//! Enters an x86_64 kernel.

use crate::arch::port::{Port, entry_point, syscall_by_sc};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::x86_64::X86_64;

    syscall_by_sc!();
}

entry_point! {
    "rawstat_start:",
    "xor ebp, ebp", // the outermost frame
    "mov rdi, rsp", // the kernel has aligned it for a call
    "call {main}",
}
