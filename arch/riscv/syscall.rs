//! Enters a riscv64 or riscv32 kernel.

use crate::sys::{self, Port, entry_point};

pub(crate) struct Native;

impl Port for Native {
    #[cfg(target_arch = "riscv64")]
    type Kernel = crate::arch::riscv::Riscv64;
    #[cfg(target_arch = "riscv32")]
    type Kernel = crate::arch::riscv::Riscv32;

    /// The number goes in `a7` and the arguments in `a0` to `a5`; the result is in `a0`.
    ///
    /// The kernel discards `v0` to `v31`, `vl` and `vtype` (arch/riscv/include/asm/vector.h). `sc`
    /// does not declare those. Any caller can enable V with `#[target_feature]`, so they are always
    /// declared, as for a C call.
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [sys::Argument; N]) -> isize {
        let [a, b, c, d, e, f] = sys::six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            core::arch::asm!(
                "ecall",
                in("a7") nr,
                inlateout("a0") a => returned,
                in("a1") b, in("a2") c, in("a3") d, in("a4") e, in("a5") f,
                clobber_abi("C"),
                options(nostack),
            );
        }
        returned
    }
}

entry_point! {
    "rawstat_start:",
    ".option push",
    ".option norelax", // or the linker would load gp from gp
    ".weak __global_pointer$",
    "lla gp, __global_pointer$", // the linker may address data from it
    ".option pop",
    "mv a0, sp",
    "call {main}",
}
