//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::naked_asm;

use super::arguments::six_arguments;

/// The number goes in `$2` and the arguments in `$4` to `$9`; o32 takes the last two on the stack.
/// That is where a C call puts them. The result is in `$2`. An error is a positive errno, with `$7`
/// nonzero. The kernel destroys `$1`, `$3`, `$8` to `$15`, `$24`, `$25`, and before release 6 `hi`
/// and `lo` (`SAVE_SOME` in arch/mips/include/asm/stackframe.h; glibc's `__SYSCALL_CLOBBERS`).
///
/// `asm!` cannot name `$1`, `hi` or `lo`, but any C function may destroy all of those.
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
        // Old kernels restart a call at the instruction before `syscall`, so that loads the number.
        ".if {is_o32}; lw $2, 24($sp); .else; move $2, $10; .endif",
        "syscall",
        "beqz $7, 2f",
        "negu $2, $2",
        // This return has the same encoding before and since release 6.
        "2: jalr $0, $31",
        ".cfi_endproc",
        is_o32 = const cfg!(target_pointer_width = "32") as u8,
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
