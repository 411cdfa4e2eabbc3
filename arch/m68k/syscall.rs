//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::kernel::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `d0` and the arguments in `d1` to `d5` and `a0`; the result is in `d0`. The
/// kernel preserves the rest (`SAVE_ALL_SYS` in arch/m68k/include/asm/entry.h).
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
            "trap #0",
            inlateout("d0") number => result,
            in("d1") a, in("d2") b, in("d3") c, in("d4") d, in("d5") e, in("a0") f,
            options(nostack),
        );
    }
    result
}
