//! The system call instruction.

#![allow(unsafe_code)]

use core::arch::asm;

use super::arguments::six_arguments;

/// Makes a system call, and returns its result or a negated errno.
///
/// The number goes in `r1` and the arguments in `r2` to `r7`; the result is in `r2`. The kernel
/// preserves the rest, including the access and vector registers (arch/s390/kernel/entry.S).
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
            "svc 0",
            in("r1") number,
            inlateout("r2") a => result,
            in("r3") b, in("r4") c, in("r5") d, in("r6") e, in("r7") f,
            options(nostack),
        );
    }
    result
}
