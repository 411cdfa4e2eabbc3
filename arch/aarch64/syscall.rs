//! Enters an aarch64 kernel.

use core::arch::asm;

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::aarch64::Aarch64;

    /// The number goes in `x8` and the arguments in `x0` to `x5`; the result is in `x0`.
    ///
    /// The kernel discards the SVE state: `p0` to `p15`, `ffr`, and all but the low 128 bits of `z0`
    /// to `z31` (arch/arm64/kernel/syscall.c). `sc` does not declare those. Any caller can enable
    /// SVE with `#[target_feature]`, so they are always declared, as for a C call.
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            asm!(
                "svc 0",
                in("x8") nr,
                inlateout("x0") a => returned,
                in("x1") b, in("x2") c, in("x3") d, in("x4") e, in("x5") f,
                clobber_abi("C"),
                options(nostack),
            );
        }
        returned
    }
}

entry_point! {
    "rawstat_start:",
    "mov x29, xzr", // the outermost frame
    "mov x0, sp",
    "bl {main}",
}
