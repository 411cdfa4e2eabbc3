//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::global_asm;

use super::arguments::six_arguments;

// The number goes in `r7` and the arguments in `r0` to `r5`; the result is in `r0`. The kernel
// preserves the rest (arch/arm/kernel/entry-common.S).
//
// `r7` is the frame pointer of Thumb code, and an `asm!` cannot tell the unwinder where it has
// saved it. So this is a function with its own unwind table, in instructions that ARM, Thumb-2 and
// Thumb-1 all have. A program may have several versions of the crate, hence `.ifndef` and `.weak`.
global_asm!(
    ".ifndef rawstat_private_syscall",
    ".pushsection .text.rawstat_private_syscall, \"ax\", %progbits",
    ".weak rawstat_private_syscall",
    ".hidden rawstat_private_syscall",
    ".type rawstat_private_syscall, %function",
    // Without a directive, LLVM can assemble Thumb code and mark it as ARM code. Either one is
    // correct for any caller, but assembly that follows this expects the target's default.
    ".if {thumb}; .thumb; .else; .arm; .endif",
    ".balign 4",
    "rawstat_private_syscall:",
    ".fnstart",
    ".save {{r4, r5, r7}}",
    "push {{r4, r5, r7}}",
    "ldr r7, [r0, #24]",
    "ldm r0, {{r0-r5}}",
    "svc 0",
    "pop {{r4, r5, r7}}",
    // Both are `bx lr`. With LTO, LLVM takes a target called `arm-*` for ARMv4, which lacks it.
    ".if {thumb}; bx lr; .else; .inst 0xe12fff1e; .endif",
    ".fnend",
    ".size rawstat_private_syscall, . - rawstat_private_syscall",
    ".popsection",
    ".endif",
    thumb = const cfg!(rawstat_thumb) as u8,
);

unsafe extern "C" {
    /// Takes the six arguments, and then the number.
    fn rawstat_private_syscall(words: &[usize; 7]) -> isize;
}

/// Only a jump. A Rust `dylib` exports this for the code that other crates inline, but it would not
/// export a symbol of `global_asm!`.
///
/// # Safety
///
/// As for [`syscall`].
#[inline(never)]
unsafe fn enter(words: &[usize; 7]) -> isize {
    // SAFETY: the caller guarantees it.
    unsafe { rawstat_private_syscall(words) }
}

/// Makes a system call, and returns its result or a negated errno.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline]
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    let [a, b, c, d, e, f]: [usize; 6] = six_arguments(arguments);
    // SAFETY: the caller guarantees it.
    unsafe { enter(&[a, b, c, d, e, f, number]) }
}
