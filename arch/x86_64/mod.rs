//! x86_64.

#[path = "../common/port_sc.rs"]
mod common;
mod newstat;

pub use common::*;
pub(crate) use newstat::Newstat as Answer;
#[cfg(test)]
pub(crate) const STRUCTS: &[super::tests::Repack] = &[super::tests::Repack(newstat::NEWSTAT, crate::Abi::Newstat)];

/// Defines the entry point, which calls `$main` with the initial stack pointer.
#[cfg(feature = "cli")]
#[doc(hidden)]
#[macro_export]
macro_rules! __start {
    ($main:path) => {
        core::arch::global_asm!(
            ".globl rawstat_start",
            "rawstat_start:",
            "xor ebp, ebp", // the outermost frame
            "mov rdi, rsp", // the kernel has aligned it for a call
            "call {main}",
            main = sym $main,
        );
    };
}
