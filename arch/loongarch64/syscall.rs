//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `$a7` and the arguments in `$a0` to `$a5`; the result is in `$a0`. `$t0` to
/// `$t8` may be destroyed (glibc's `__SYSCALL_CLOBBERS`). The kernel preserves the floating-point,
/// vector and condition registers (arch/loongarch/kernel/entry.S).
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
            "syscall 0",
            in("$a7") number,
            inlateout("$a0") a => result,
            in("$a1") b, in("$a2") c, in("$a3") d, in("$a4") e, in("$a5") f,
            out("$t0") _, out("$t1") _, out("$t2") _, out("$t3") _, out("$t4") _,
            out("$t5") _, out("$t6") _, out("$t7") _, out("$t8") _,
            options(nostack),
        );
    }
    result
}
