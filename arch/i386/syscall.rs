//! Enters an i386 kernel, by `__kernel_vsyscall` if its address is known and else by `int 0x80`.

mod fast_entry;
#[cfg(any(feature = "std", feature = "c-posix"))]
mod from_libc;

use core::arch::asm;

use crate::sys::{Anchored, Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::i386::I386;

    /// The number goes in `eax` and the arguments in `ebx`, `ecx`, `edx`, `esi`, `edi` and `ebp`.
    /// The result comes back in `eax`, and the kernel preserves the rest
    /// (arch/x86/entry/entry_32.S and vdso/vdso32/system_call.S).
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        // esi and ebp cannot be operands and no other register is left, so the rest travels in memory.
        let rest = Anchored([nr, d, fast_entry::address(), f]);
        let returned: isize;
        // SAFETY: the caller's promise. esi, ebp and the stack pointer are put
        // back, and a fast entry that is not 0 is the kernel's own.
        unsafe {
            asm!(
                "push esi",
                "mov esi, [eax + 4]",
                // Only mmap has six. The stat calls leave ebp alone, for whoever walks the stack.
                ".if {count} == 6", "push ebp", "mov ebp, [eax + 12]", ".endif",
                "push dword ptr [eax + 8]",
                "mov eax, [eax]",
                "cmp dword ptr [esp], 0",
                "je 2f",
                "call dword ptr [esp]",
                "jmp 3f",
                "2: int 0x80",
                "3: add esp, 4",
                ".if {count} == 6", "pop ebp", ".endif",
                "pop esi",
                count = const N,
                inlateout("eax") &raw const rest => returned,
                in("ebx") a, in("ecx") b, in("edx") c, in("edi") e,
            );
        }
        returned
    }

    #[inline]
    unsafe fn adopt_auxv(lookup: impl FnOnce(usize) -> usize) {
        // SAFETY: the caller's promise.
        unsafe { fast_entry::adopt(lookup) }
    }

    #[cfg(feature = "c-posix")]
    #[inline]
    fn ask_libc() {
        fast_entry::ask_libc();
    }
}

entry_point! {
    "rawstat_start:",
    "xor ebp, ebp", // the outermost frame
    "mov eax, esp",
    "and esp, -16",
    "sub esp, 12", // aligned again once the argument is pushed
    "push eax",
    "call {main}",
}
