//! Enters the kernel.

use core::arch::asm;

use super::fast_entry;
use crate::arch::syscall::{Argument, number, six};

/// Makes system call `nr`.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
pub unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
    let [a, b, c, d, e, f]: [Argument; 6] = six(arguments);
    // SAFETY: the caller's promise.
    unsafe { enter(nr, a, b, c, d, e, f) }
}

/// The number goes in `eax` and the arguments in `ebx`, `ecx`, `edx`, `esi`,
/// `edi` and `ebp`. The result comes back in `eax`; all else is kept, both by
/// `int 0x80` and by `__kernel_vsyscall`. That takes every register, so the
/// C archives, which must be small, keep one copy out of line.
///
/// # Safety
///
/// As for [`syscall`].
#[cfg_attr(rawstat_archive, inline(never))]
#[cfg_attr(not(rawstat_archive), inline(always))]
unsafe fn enter(nr: usize, a: Argument, b: Argument, c: Argument, d: Argument, e: Argument, f: Argument) -> isize {
    // esi and ebp cannot be operands and no other register is left, so the rest travels in memory.
    let rest: [Argument; 4] = [d, f, number(nr), number(fast_entry::address())];
    let returned: isize;
    // SAFETY: the caller's promise. esi, ebp and the stack pointer are put
    // back, and a fast entry that is not 0 is the kernel's own.
    unsafe {
        asm!(
            "push esi",
            "push ebp",
            "push dword ptr [eax + 12]",
            "mov esi, [eax]",
            "mov ebp, [eax + 4]",
            "mov eax, [eax + 8]",
            "cmp dword ptr [esp], 0",
            "je 2f",
            "call dword ptr [esp]",
            "jmp 3f",
            "2: int 0x80",
            "3: pop ebp", // drops the entry's address
            "pop ebp",
            "pop esi",
            inlateout("eax") &raw const rest => returned,
            in("ebx") a,
            in("ecx") b,
            in("edx") c,
            in("edi") e,
        );
    }
    returned
}
