//! Everything that depends on the architecture. `port` is the chosen folder;
//! docs/porting.md lists what it provides. Code that several ports use is in
//! `common/`, and each port names the files that it needs.

#[cfg(feature = "cli")]
#[path = "common/command.rs"]
pub mod command;
#[allow(unused, reason = "a port needs only some of it, and an unsupported target's error must stand alone")]
#[path = "common/layout.rs"]
mod layout_checks;
#[allow(unused, reason = "as above")]
#[path = "common/repack.rs"]
mod repacks;
#[path = "common/statx.rs"]
mod statx_call;
#[path = "common/syscall.rs"]
mod syscall;
#[cfg(test)]
#[path = "common/tests/mod.rs"]
pub(crate) mod tests;

pub(crate) use statx_call::{KernelStatx, statx};
pub(crate) use syscall::Returned;
#[allow(unused_imports, reason = "as above")]
pub(crate) use {layout_checks::*, repacks::*};

#[allow(unused_macros)]
macro_rules! unsupported {
    () => {
        compile_error!(
            "rawstat supports Linux and Android on x86_64 (not x32), i386, aarch64, armv7 and riscv64, \
             all little-endian; this target is none of them"
        );
    };
}

cfg_if::cfg_if! {
    if #[cfg(not(all(any(target_os = "linux", target_os = "android"), target_endian = "little")))] {
        unsupported!();
    } else if #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))] {
        #[path = "x86_64/mod.rs"]
        pub(crate) mod port;
    } else if #[cfg(target_arch = "x86")] {
        #[path = "i386/mod.rs"]
        pub(crate) mod port;
    } else if #[cfg(all(target_arch = "aarch64", target_pointer_width = "64"))] {
        #[path = "aarch64/mod.rs"]
        pub(crate) mod port;
    } else if #[cfg(target_arch = "arm")] {
        #[path = "armv7/mod.rs"]
        pub(crate) mod port;
    } else if #[cfg(target_arch = "riscv64")] {
        #[path = "riscv64/mod.rs"]
        pub(crate) mod port;
    } else {
        unsupported!();
    }
}
