//! Enters a loongarch64 kernel.

use core::arch::asm;

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    type Kernel = crate::arch::loongarch64::Loongarch64;

    /// The number goes in `$a7` and the arguments in `$a0` to `$a5`. The result comes back in
    /// `$a0`, and `$t0` to `$t8` may be destroyed (glibc's `__SYSCALL_CLOBBERS`). The kernel preserves
    /// the floating-point, vector and condition registers (arch/loongarch/kernel/entry.S).
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            asm!(
                "syscall 0",
                in("$a7") nr,
                inlateout("$a0") a => returned,
                in("$a1") b, in("$a2") c, in("$a3") d, in("$a4") e, in("$a5") f,
                out("$t0") _, out("$t1") _, out("$t2") _, out("$t3") _, out("$t4") _,
                out("$t5") _, out("$t6") _, out("$t7") _, out("$t8") _,
                options(nostack),
            );
        }
        returned
    }
}

entry_point! {
    "rawstat_start:",
    "move $fp, $zero", // the outermost frame
    "move $a0, $sp",
    "bl {main}",
}
