//! Enters a mips or mips64 kernel.
//!
//! The number goes in `$2` and the arguments from `$4` on. The result comes back in `$2`; an error
//! is positive, with `$7` set. The kernel destroys `$1`, `$3`, `$8` to `$15`, `$24`, `$25`, `hi` and
//! `lo` (`SAVE_SOME` in arch/mips/include/asm/stackframe.h; glibc's `__SYSCALL_CLOBBERS`).
//!
//! `asm!` cannot name `$1`, `hi` or `lo`, so `syscall` must not be inlined. A caller expects any
//! function call to destroy them.

use core::arch::asm;

use crate::sys::{Anchored, Argument, Port, entry_point, six};

pub(crate) struct Native;

/// Runs the instructions with the operands given, and gives the result.
macro_rules! enter {
    ($($line:literal),*; $nr:ident, [$a:ident, $b:ident, $c:ident, $d:ident], $($operands:tt)*) => {{
        let returned: isize;
        let failed: usize;
        asm!(
            $($line,)*
            // A restarted call repeats the instruction before `syscall`, which on old kernels must load the number.
            in("$10") $nr,
            out("$2") returned,
            in("$4") $a, in("$5") $b, in("$6") $c,
            inlateout("$7") $d => failed,
            $($operands)*
            lateout("$3") _, lateout("$8") _, lateout("$9") _, lateout("$10") _, lateout("$11") _, lateout("$12") _,
            lateout("$13") _, lateout("$14") _, lateout("$15") _, lateout("$24") _, lateout("$25") _,
        );
        if failed == 0 { returned } else { returned.wrapping_neg() }
    }};
}

#[cfg(target_arch = "mips")]
impl Port for Native {
    type Kernel = crate::arch::mips::Mips;

    /// With o32 the fifth and sixth arguments go on the stack, above room for the first four.
    #[inline(never)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        // SAFETY: the caller's promise. The stack pointer is put back.
        unsafe {
            if N <= 4 {
                return enter!("move $2, $10", "syscall"; nr, [a, b, c, d],);
            }
            let rest = Anchored([e, f]);
            enter!(
                "addiu $sp, $sp, -32",
                "lw $9, 0($8)", "sw $9, 16($sp)",
                "lw $9, 4($8)", "sw $9, 20($sp)",
                "move $2, $10",
                "syscall",
                "addiu $sp, $sp, 32";
                nr, [a, b, c, d], in("$8") &raw const rest,
            )
        }
    }
}

#[cfg(target_arch = "mips64")]
impl Port for Native {
    type Kernel = crate::arch::mips::Mips64;

    #[inline(never)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        // SAFETY: the caller's promise.
        unsafe { enter!("move $2, $10", "syscall"; nr, [a, b, c, d], in("$8") e, in("$9") f,) }
    }
}

// A function finds its global pointer from its own address, which it expects in $25.
#[cfg(target_arch = "mips")]
entry_point! {
    "rawstat_start:",
    "move $4, $sp",
    "addiu $sp, $sp, -16", // a function may save its arguments in the frame of its caller
    "lui $25, %hi({main})",
    "addiu $25, $25, %lo({main})",
    "jalr $25",
}

#[cfg(target_arch = "mips64")]
entry_point! {
    "rawstat_start:",
    "move $4, $sp",
    "lui $25, %highest({main})",
    "daddiu $25, $25, %higher({main})",
    "dsll $25, $25, 16",
    "daddiu $25, $25, %hi({main})",
    "dsll $25, $25, 16",
    "daddiu $25, $25, %lo({main})",
    "jalr $25",
}
