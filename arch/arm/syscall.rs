//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::kernel::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `r7` and the arguments in `r0` to `r5`; the result is in `r0`. The kernel
/// preserves the rest, including the flags and the VFP registers (arch/arm/kernel/entry-common.S).
/// In Thumb code `r7` is the frame pointer, so it cannot be an operand and is saved in `lr`.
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
            "mov lr, r7",
            "mov r7, r12",
            "svc 0",
            "mov r7, lr",
            in("r12") number,
            out("lr") _,
            inlateout("r0") a => result,
            in("r1") b, in("r2") c, in("r3") d, in("r4") e, in("r5") f,
            options(nostack, preserves_flags),
        );
    }
    result
}
