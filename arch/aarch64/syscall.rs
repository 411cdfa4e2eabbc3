//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `x8` and the arguments in `x0` to `x5`; the result is in `x0`.
///
/// The kernel discards the SVE state: `p0` to `p15`, `ffr`, and all but the low 128 bits of `z0` to
/// `z31` (arch/arm64/kernel/syscall.c). `sc` does not declare those. Any caller can enable SVE with
/// `#[target_feature]`, so they are always declared, as for a C call.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    let result: isize;
    // SAFETY: the caller guarantees it.
    unsafe {
        asm!(
            "svc 0",
            in("x8") number,
            inlateout("x0") a => result,
            in("x1") b, in("x2") c, in("x3") d, in("x4") e, in("x5") f,
            clobber_abi("C"),
            options(nostack),
        );
    }
    result
}
