//! Enters a 32-bit ARM kernel, from ARM or Thumb code.

use core::arch::asm;

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::arm::Arm;

    /// The number goes in `r7` and the arguments in `r0` to `r5`. The result is in `r0`, and
    /// the kernel preserves the rest, including flags and VFP (arch/arm/kernel/entry-common.S).
    /// In Thumb code `r7` is the frame pointer, so it cannot be an operand and is put back.
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            asm!(
                "mov lr, r7",
                "mov r7, r12",
                "svc 0",
                "mov r7, lr",
                in("r12") nr,
                out("lr") _,
                inlateout("r0") a => returned,
                in("r1") b, in("r2") c, in("r3") d, in("r4") e, in("r5") f,
                options(nostack, preserves_flags),
            );
        }
        returned
    }
}

entry_point! {
    ".type rawstat_start, %function", // marks the address if this is Thumb code
    "rawstat_start:",
    "mov r0, sp",
    "bic r1, r0, #7", // calls need 8-byte alignment
    "mov sp, r1",
    "bl {main}",
}
