//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::kernel::{OverAligned, six_arguments};

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `$2` and the arguments in `$4` to `$9`; o32 takes the last two on the stack.
/// The result is in `$2`. An error is a positive errno, with `$7` nonzero. The kernel destroys
/// `$1`, `$3`, `$8` to `$15`, `$24`, `$25`, and before release 6 `hi` and `lo` (`SAVE_SOME` in
/// arch/mips/include/asm/stackframe.h; glibc's `__SYSCALL_CLOBBERS`).
///
/// `asm!` cannot name `$1`, `hi` or `lo`, so **this function must not be inlined**. A caller
/// expects any function call to destroy them.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(never)]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    let (result, failed): (isize, usize);
    macro_rules! syscall {
        ($($line:literal),*; $($operands:tt)*) => {
            asm!(
                $($line,)*
                // A restarted call repeats the instruction before `syscall`, which on old kernels
                // must load the number.
                in("$10") number,
                out("$2") result,
                in("$4") a, in("$5") b, in("$6") c,
                inlateout("$7") d => failed,
                $($operands)*
                lateout("$3") _, lateout("$8") _, lateout("$9") _, lateout("$10") _,
                lateout("$11") _, lateout("$12") _, lateout("$13") _, lateout("$14") _,
                lateout("$15") _, lateout("$24") _, lateout("$25") _,
            )
        };
    }
    // SAFETY: the caller guarantees that the call is sound. The stack pointer is restored.
    unsafe {
        if cfg!(target_pointer_width = "64") || N <= 4 {
            syscall!("move $2, $10", "syscall"; in("$8") e, in("$9") f,);
        } else {
            // The last two arguments go above 16 bytes that are reserved for the first four.
            let rest = OverAligned([e, f]);
            syscall!(
                "addiu $sp, $sp, -32",
                "lw $9, 0($8)", "sw $9, 16($sp)",
                "lw $9, 4($8)", "sw $9, 20($sp)",
                "move $2, $10",
                "syscall",
                "addiu $sp, $sp, 32";
                in("$8") &raw const rest,
            );
        }
    }
    if failed == 0 {
        result
    } else {
        result.wrapping_neg()
    }
}
