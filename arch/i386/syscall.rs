//! The system call instruction.

#![allow(unsafe_code)]

#[cfg(any(feature = "std", feature = "c-posix"))]
mod from_libc;
pub(crate) mod vsyscall;

use core::arch::asm;

use super::arguments::six_arguments;

/// Arguments in memory, for an `asm!` that moves the stack pointer.
///
/// The compiler's unwind tables do not describe that move. But a local that is aligned more
/// strictly than the stack makes the compiler use a frame pointer, so debuggers and profilers can
/// still unwind from inside the system call.
#[repr(C, align(32))]
struct OverAligned<const N: usize>([usize; N]);

/// Makes a system call, and returns its result or a negated errno.
///
/// It goes through `__kernel_vsyscall` if that address is known, and otherwise through `int 0x80`.
/// The number goes in `eax` and the arguments in `ebx`, `ecx`, `edx`, `esi`, `edi` and `ebp`; the
/// result is in `eax`. The kernel preserves the rest (arch/x86/entry/entry_32.S and
/// arch/x86/entry/vdso/vdso32/system_call.S).
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    // `esi` and `ebp` cannot be operands and no other register is free, so the rest is in memory.
    let rest = OverAligned([number, d, vsyscall::address(), f]);
    let result: isize;
    // SAFETY: the caller guarantees that the call is sound. `esi`, `ebp` and the stack pointer are
    // restored, and a nonzero address is the kernel's own.
    unsafe {
        asm!(
            "push esi",
            "mov esi, [eax + 4]",
            // The stat calls have at most five arguments, and leave the frame pointer alone.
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
            inlateout("eax") &raw const rest => result,
            in("ebx") a, in("ecx") b, in("edx") c, in("edi") e,
        );
    }
    result
}
