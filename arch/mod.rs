//! Everything that depends on the architecture; docs/porting.md explains how to add one.
//!
//! A folder's `mod.rs` declares what its kernel offers, and builds on any host. Its `port.rs`
//! enters that kernel, and builds only where it is chosen below.

#![allow(dead_code, unused_imports, unused_macros, reason = "a port uses one architecture's declarations")]

pub(crate) mod aarch64;
pub(crate) mod arm;
pub(crate) mod i386;
pub(crate) mod loongarch64;
pub(crate) mod mips;
pub(crate) mod powerpc;
pub(crate) mod riscv;
pub(crate) mod s390x;
pub(crate) mod x86_64;

use crate::kernel::Order::{Big, Little};
use crate::kernel::{Kernel, Machine};

use crate::types::errno::Numbering;

/// Every architecture by name, with the byte order of its structs.
pub(crate) const MACHINES: [Machine; 15] = [
    Machine::of::<x86_64::X86_64>("x86_64", Little),
    Machine::of::<i386::I386>("i386", Little),
    Machine::of::<aarch64::Aarch64>("aarch64", Little),
    Machine::of::<arm::Arm>("armv7", Little),
    Machine::of::<arm::Arm>("armv5", Little),
    Machine::of::<riscv::Riscv64>("riscv64", Little),
    Machine::of::<riscv::Riscv32>("riscv32", Little),
    Machine::of::<loongarch64::Loongarch64>("loongarch64", Little),
    Machine::of::<s390x::S390x>("s390x", Big),
    Machine::of::<powerpc::Powerpc>("powerpc", Big),
    Machine::of::<powerpc::Powerpc64>("powerpc64", Big),
    Machine::of::<powerpc::Powerpc64>("powerpc64le", Little),
    Machine::of::<mips::Mips>("mips", Big),
    Machine::of::<mips::Mips>("mipsel", Little),
    Machine::of::<mips::Mips64>("mips64el", Little),
];

macro_rules! keep {
    ($($item:item)*) => { $($item)* };
}

macro_rules! discard {
    ($($item:item)*) => {};
}

/// Chooses a port. `with_port!` then keeps the items that it is given.
macro_rules! port {
    ($file:literal) => {
        #[allow(unsafe_code)]
        #[path = $file]
        pub(crate) mod chosen;

        pub(crate) use keep as with_port;
        pub(crate) const ERRNOS: Numbering = crate::sys::NativeKernel::ERRNOS;
    };
}

/// Leaves the calls out, so that the one error stands alone.
macro_rules! no_port {
    ($why:literal) => {
        #[cfg(any(not(feature = "layouts"), feature = "cli"))]
        compile_error!(concat!($why, ". The feature `layouts` alone builds anywhere, without the calls"));

        pub(crate) use discard as with_port;
        pub(crate) const ERRNOS: Numbering = Numbering::GENERIC;
    };
}

macro_rules! unsupported {
    () => {
        no_port!(
            "rawstat supports Linux and Android on x86_64 (not x32), i386, aarch64, arm, riscv64, riscv32, \
             loongarch64, s390x, powerpc, powerpc64, mips and mips64el; this target is none of them"
        );
    };
}

// build.rs sets `rawstat_no_asm` if this compiler has no `asm!` for the target.
cfg_if::cfg_if! {
    if #[cfg(not(any(target_os = "linux", target_os = "android")))] {
        unsupported!();
    } else if #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))] {
        port!("x86_64/syscall.rs");
    } else if #[cfg(target_arch = "x86")] {
        port!("i386/syscall.rs");
    } else if #[cfg(all(target_arch = "aarch64", target_pointer_width = "64", target_endian = "little"))] {
        port!("aarch64/syscall.rs");
    } else if #[cfg(all(target_arch = "arm", target_endian = "little"))] {
        port!("arm/syscall.rs");
    } else if #[cfg(any(target_arch = "riscv64", target_arch = "riscv32"))] {
        port!("riscv/syscall.rs");
    } else if #[cfg(target_arch = "loongarch64")] {
        port!("loongarch64/syscall.rs");
    } else if #[cfg(target_arch = "s390x")] {
        port!("s390x/syscall.rs");
    } else if #[cfg(any(target_arch = "powerpc", target_arch = "powerpc64"))] {
        #[cfg(rawstat_no_asm)]
        no_port!("rawstat needs Rust 1.95 or later on powerpc, for its `asm!`");
        #[cfg(not(rawstat_no_asm))]
        port!("powerpc/syscall.rs");
    } else if #[cfg(any(target_arch = "mips", all(target_arch = "mips64", target_endian = "little")))] {
        #[cfg(rawstat_no_asm)]
        no_port!("rawstat needs a nightly compiler or RUSTC_BOOTSTRAP=1 on mips, where `asm!` is unstable");
        #[cfg(not(rawstat_no_asm))]
        port!("mips/syscall.rs");
    } else {
        unsupported!();
    }
}
