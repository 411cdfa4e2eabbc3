//! Enters the kernel, from ARM or Thumb code.

use core::arch::asm;

use crate::arch::syscall::{Argument, six};

/// Makes system call `nr`.
///
/// The number goes in `r7` and the arguments in `r0` to `r5`. The result comes
/// back in `r0`; all else is kept.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
pub unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
    let [a, b, c, d, e, f]: [Argument; 6] = six(arguments);
    let returned: isize;
    // SAFETY: the caller's promise. r7 is put back: in Thumb code it is the
    // frame pointer, which is also why it cannot be an operand.
    unsafe {
        asm!(
            "mov lr, r7",
            "mov r7, r12",
            "svc 0",
            "mov r7, lr",
            in("r12") nr,
            out("lr") _,
            inlateout("r0") a => returned,
            in("r1") b,
            in("r2") c,
            in("r3") d,
            in("r4") e,
            in("r5") f,
            options(nostack, preserves_flags),
        );
    }
    returned
}
