//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::naked_asm;

use super::arguments::six_arguments;

/// The number goes in `%g1` and the arguments in `%o0` to `%o5`; the result is in `%o0`. An error
/// is a positive errno, with the carry flag set. The kernel destroys the condition codes and all
/// floating-point registers (`etrap_syscall` in arch/sparc/kernel/etrap_64.S; glibc's
/// `__SYSCALL_CLOBBERS`).
///
/// `asm!` cannot name the latter, but any C function may destroy them.
///
/// # Safety
///
/// As for [`syscall`].
#[unsafe(naked)]
unsafe extern "C" fn enter(
    a: usize,
    b: usize,
    c: usize,
    d: usize,
    e: usize,
    f: usize,
    number: usize,
) -> isize {
    naked_asm!(
        ".cfi_startproc",
        // The seventh argument follows the stack bias, a register window and six slots.
        "ldx [%sp + 2047 + 128 + 48], %g1",
        "ta 0x6d",
        "bcs,a %xcc, 2f",
        "neg %o0", // runs only if the branch is taken
        "2: retl",
        "nop",
        ".cfi_endproc",
    )
}

/// Makes a system call, and returns its result or a negated errno.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let all: [usize; 6] = six_arguments(arguments);
    // SAFETY: the caller guarantees it.
    unsafe { enter(all[0], all[1], all[2], all[3], all[4], all[5], number) }
}
