//! Enters a powerpc or powerpc64 kernel.

use core::arch::asm;

use crate::sys::{Argument, Port, entry_point, six};

pub(crate) struct Native;

impl Port for Native {
    #[cfg(target_arch = "powerpc")]
    type Kernel = crate::arch::powerpc::Powerpc;
    #[cfg(target_arch = "powerpc64")]
    type Kernel = crate::arch::powerpc::Powerpc64;

    /// The number goes in `r0` and the arguments in `r3` to `r8`. The result comes back in `r3`; an
    /// error is positive, with the summary-overflow bit set. The kernel destroys `r0`, `r4` to `r12`,
    /// `cr0`, `ctr` and `xer`, and preserves `lr`, the other condition fields and the vector registers
    /// (arch/powerpc/kernel/interrupt_64.S and entry_32.S; glibc's `SYSCALL_SC`).
    #[inline(always)]
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
        let [a, b, c, d, e, f] = six(arguments);
        let returned: isize;
        // SAFETY: the caller's promise.
        unsafe {
            asm!(
                "sc",
                "bns 2f",
                "neg 3, 3",
                "2:",
                in("r0") nr,
                inlateout("r3") a => returned,
                in("r4") b, in("r5") c, in("r6") d, in("r7") e, in("r8") f,
                lateout("r0") _, lateout("r4") _, lateout("r5") _, lateout("r6") _, lateout("r7") _, lateout("r8") _,
                lateout("r9") _, lateout("r10") _, lateout("r11") _, lateout("r12") _,
                lateout("cr0") _, lateout("ctr") _, lateout("xer") _,
                options(nostack),
            );
        }
        returned
    }
}

#[cfg(target_arch = "powerpc")]
entry_point! {
    "rawstat_start:",
    "mr 3, 1",
    "clrrwi 1, 1, 4",
    "addi 1, 1, -16", // a function saves the return address in the frame of its caller
    "bl {main}",
}

// With the newer ELF ABI the program finds its table of contents itself, from its own address in r12.
#[cfg(all(target_arch = "powerpc64", any(target_endian = "little", not(target_env = "gnu"))))]
entry_point! {
    "rawstat_start:",
    "addis 2, 12, .TOC.-rawstat_start@ha",
    "addi 2, 2, .TOC.-rawstat_start@l",
    "mr 3, 1",
    "addi 1, 1, -128", // as above
    "bl {main}",
    "nop",
}

// With the older one the entry point is a function descriptor, from which the kernel loads that table.
#[cfg(all(target_arch = "powerpc64", target_endian = "big", target_env = "gnu"))]
entry_point! {
    ".pushsection .opd, \"aw\"",
    ".balign 8",
    "rawstat_start: .quad 2f, .TOC.@tocbase, 0",
    ".popsection",
    "2: mr 3, 1",
    "addi 1, 1, -128", // as above
    "bl {main}",
    "nop",
}
