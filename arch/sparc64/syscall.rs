//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::kernel::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `%g1` and the arguments in `%o0` to `%o5`; the result is in `%o0`. An error
/// is a positive errno, with the carry flag set. `%g1` cannot be an operand, because the compiler
/// reserves it as a scratch register.
///
/// The kernel destroys the condition codes and all floating-point registers (`etrap_syscall` in
/// arch/sparc/kernel/etrap_64.S; glibc's `__SYSCALL_CLOBBERS`). `asm!` cannot name the latter, so
/// **this function must not be inlined**. A caller expects any function call to destroy them.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(never)]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    let result: isize;
    // SAFETY: the caller guarantees it.
    unsafe {
        asm!(
            "mov {number}, %g1",
            "ta 0x6d",
            "bcs,a %xcc, 2f",
            "neg %o0", // runs only if the branch is taken
            "2:",
            number = in(reg) number,
            inlateout("o0") a => result,
            in("o1") b, in("o2") c, in("o3") d, in("o4") e, in("o5") f,
            options(nostack),
        );
    }
    result
}
