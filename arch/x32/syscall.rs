//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The registers are those of x86_64: the number goes in `rax` and the arguments in `rdi`, `rsi`,
/// `rdx`, `r10`, `r8` and `r9`; the result is in `rax`. The instruction destroys `rcx` and `r11`,
/// and the kernel preserves the rest (arch/x86/entry/entry_64.S).
///
/// The kernel reads all 64 bits of each register. `sc` would leave the upper halves undefined.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    let result: i64;
    // SAFETY: the caller guarantees it.
    unsafe {
        asm!(
            "syscall",
            inlateout("rax") number as u64 => result,
            in("rdi") a as u64, in("rsi") b as u64, in("rdx") c as u64,
            in("r10") d as u64, in("r8") e as u64, in("r9") f as u64,
            lateout("rcx") _, lateout("r11") _,
            options(nostack),
        );
    }
    result as isize
}
