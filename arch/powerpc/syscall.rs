//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `r0` and the arguments in `r3` to `r8`; the result is in `r3`. An error is a
/// positive errno, with the summary-overflow bit of `cr0` set. The kernel destroys `r0`, `r4` to
/// `r12`, `cr0`, `ctr` and `xer`, and preserves `lr`, the other condition fields and the vector
/// registers (arch/powerpc/kernel/interrupt_64.S and entry_32.S; glibc's `SYSCALL_SC`).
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
            "sc",
            "bns 2f",
            "neg 3, 3",
            "2:",
            in("r0") number,
            inlateout("r3") a => result,
            in("r4") b, in("r5") c, in("r6") d, in("r7") e, in("r8") f,
            lateout("r0") _, lateout("r4") _, lateout("r5") _, lateout("r6") _, lateout("r7") _,
            lateout("r8") _, lateout("r9") _, lateout("r10") _, lateout("r11") _, lateout("r12") _,
            lateout("cr0") _, lateout("ctr") _, lateout("xer") _,
            options(nostack),
        );
    }
    result
}
