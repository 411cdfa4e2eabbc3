//! The system call instruction.

#![allow(unsafe_code)]

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `rax` and the arguments in `rdi`, `rsi`, `rdx`, `r10`, `r8` and `r9`; the
/// result is in `rax`. The `syscall` instruction destroys `rcx` and `r11`, which `sc` declares, and
/// the kernel preserves the rest (arch/x86/entry/entry_64.S).
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    // SAFETY: the caller guarantees it. The kernel ignores surplus arguments.
    let result: usize = unsafe {
        match N {
            0..=2 => sc::syscall2(number, a, b),
            3..=4 => sc::syscall4(number, a, b, c, d),
            _ => sc::syscall6(number, a, b, c, d, e, f),
        }
    };
    result as isize
}
