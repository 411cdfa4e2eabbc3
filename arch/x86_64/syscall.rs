//! Enters an x86_64 kernel.

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::x86_64::X86_64;

    /// The number goes in `rax` and the arguments in `rdi`, `rsi`, `rdx`, `r10`, `r8` and `r9`; the
    /// result is in `rax`. The instruction destroys `rcx` and `r11`, which `sc` declares, and the
    /// kernel preserves the rest (arch/x86/entry/entry_64.S).
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        // SAFETY: the caller's promise. The kernel ignores surplus arguments.
        let returned: usize = unsafe {
            match N {
                0..=2 => sc::syscall2(nr, a, b),
                3..=4 => sc::syscall4(nr, a, b, c, d),
                _ => sc::syscall6(nr, a, b, c, d, e, f),
            }
        };
        returned as isize
    }
}

entry_point! {
    "rawstat_start:",
    "xor ebp, ebp", // the outermost frame
    "mov rdi, rsp", // the kernel has aligned it for a call
    "call {main}",
}
