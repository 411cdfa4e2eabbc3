//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `a7` and the arguments in `a0` to `a5`; the result is in `a0`.
///
/// The kernel discards `v0` to `v31`, `vl` and `vtype` (arch/riscv/include/asm/vector.h). `sc` does
/// not declare those. Any caller can enable V with `#[target_feature]`, so they are always
/// declared, as for a C call.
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
            "ecall",
            in("a7") number,
            inlateout("a0") a => result,
            in("a1") b, in("a2") c, in("a3") d, in("a4") e, in("a5") f,
            clobber_abi("C"),
            options(nostack),
        );
    }
    result
}
