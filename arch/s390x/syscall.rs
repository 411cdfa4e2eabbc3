//! Enters an s390x kernel.

use core::arch::asm;

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::s390x::S390x;

    /// The number goes in `r1` and the arguments in `r2` to `r7`. The result is in `r2`, and the
    /// kernel preserves the rest, including access and vector registers (arch/s390/kernel/entry.S).
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            asm!(
                "svc 0",
                in("r1") nr,
                inlateout("r2") a => returned,
                in("r3") b, in("r4") c, in("r5") d, in("r6") e, in("r7") f,
                options(nostack),
            );
        }
        returned
    }
}

entry_point! {
    "rawstat_start:",
    "lgr %r2, %r15",
    "aghi %r15, -160", // a function saves its registers in the frame of its caller
    "brasl %r14, {main}",
}
