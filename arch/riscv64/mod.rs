//! riscv64.

#[path = "../common/port_sc.rs"]
mod common;
#[path = "../common/generic_stat.rs"]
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
            ".option push",
            ".option norelax", // or the linker would load gp from gp
            ".weak __global_pointer$",
            "lla gp, __global_pointer$", // the linker may address data from it
            ".option pop",
            "mv a0, sp",
            "call {main}",
            main = sym $main,
        );
    };
}
