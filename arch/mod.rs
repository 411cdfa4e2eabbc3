//! The list of architectures, and the choice of the native one. docs/porting.md explains how to
//! add one.
//!
//! Each directory's `mod.rs` describes that kernel and compiles on any host. Its `syscall.rs` is
//! compiled only if it is chosen below.

pub(crate) mod aarch64;
pub(crate) mod arm;
pub(crate) mod hexagon;
pub(crate) mod i386;
pub(crate) mod loongarch64;
pub(crate) mod m68k;
pub(crate) mod mips;
pub(crate) mod powerpc;
pub(crate) mod riscv;
pub(crate) mod s390x;
pub(crate) mod sparc64;
pub(crate) mod x32;
pub(crate) mod x86_64;

#[cfg(not(rawstat_unsupported))]
mod arguments;
#[cfg(not(rawstat_unsupported))]
#[cfg(any(feature = "c-posix", all(feature = "std", target_arch = "x86")))]
pub(crate) mod libc;

use crate::kernel::ByteOrder::{Big, Little};
use crate::kernel::Machine;
use crate::types::errno::Numbering;

/// Every architecture, with the other names that `uname -m`, Debian, QEMU and Rust give it.
#[allow(
    dead_code,
    reason = "without the layouts, it only checks each kernel at compile time"
)]
pub(crate) const MACHINES: &[Machine] = &[
    Machine::new("x86_64", &x86_64::X86_64, Little).aliases("amd64 x86-64 x86_64h"),
    Machine::new("i386", &i386::I386, Little).aliases("x86 i486 i586 i686"),
    Machine::new("aarch64", &aarch64::AARCH64, Little).aliases("aarch64v8r arm64 arm64e"),
    Machine::new("armv7", &arm::ARM, Little).aliases(
        "arm armhf armv7a armv7k armv7l armv7r armv7s armv8 armv8l armv8r thumbv7a thumbv7em \
         thumbv7m thumbv7neon thumbv7r thumbv8m.base thumbv8m.main thumbv8r",
    ),
    Machine::new("armv5", &arm::ARM, Little).aliases(
        "armel armv4l armv4t armv4tl armv5l armv5te armv5tel armv5tejl armv6 armv6k armv6l \
         thumbv4t thumbv5te thumbv6 thumbv6m",
    ),
    Machine::new("riscv64", &riscv::RISCV64, Little)
        .aliases("riscv64a23 riscv64gc riscv64im riscv64imac"),
    Machine::new("riscv32", &riscv::RISCV32, Little)
        .aliases("riscv32gc riscv32i riscv32im riscv32ima riscv32imac riscv32imafc riscv32imc"),
    Machine::new("loongarch64", &loongarch64::LOONGARCH64, Little).aliases("loong64"),
    Machine::new("s390x", &s390x::S390X, Big),
    Machine::new("powerpc", &powerpc::POWERPC, Big).aliases("ppc powerpcspe"),
    Machine::new("powerpc64", &powerpc::POWERPC64, Big).aliases("ppc64"),
    Machine::new("powerpc64le", &powerpc::POWERPC64, Little).aliases("ppc64le ppc64el"),
    Machine::new("mips", &mips::MIPS, Big).aliases("mipsr6 mips32r6 mipsisa32r6"),
    Machine::new("mipsel", &mips::MIPS, Little).aliases("mipsr6el mipsisa32r6el"),
    Machine::new("mips64el", &mips::MIPS64, Little).aliases("mips64r6el mipsisa64r6el"),
    Machine::new("mips64", &mips::MIPS64, Big).aliases("mips64r6 mipsisa64r6"),
    Machine::new("aarch64_be", &aarch64::AARCH64, Big),
    Machine::new("armeb", &arm::ARMEB, Big)
        .aliases("armebv7r armv5teb armv5tejb armv6b armv7b armv8b"),
    Machine::new("x32", &x32::X32, Little),
    Machine::new("sparc64", &sparc64::SPARC64, Big).aliases("sparcv9"),
    Machine::new("hexagon", &hexagon::HEXAGON, Little),
    Machine::new("m68k", &m68k::M68K, Big),
    Machine::new("mipsn32", &mips::MIPSN32, Big).aliases("mipsn32r6"),
    Machine::new("mipsn32el", &mips::MIPSN32, Little).aliases("mipsn32r6el"),
];

#[cfg(not(rawstat_unsupported))]
pub(crate) const ERRNOS: Numbering = NATIVE.errnos;
#[cfg(rawstat_unsupported)]
pub(crate) const ERRNOS: Numbering = Numbering::GENERIC;

#[cfg(not(rawstat_unsupported))]
pub(crate) const IS_ANDROID: bool = cfg!(target_os = "android");

/// The native architecture's name in [`MACHINES`].
#[cfg(not(rawstat_unsupported))]
#[allow(dead_code, reason = "only the layouts need it")]
pub(crate) const NATIVE_NAME: &str = NAME;

#[allow(dead_code, reason = "most architectures have one byte order")]
const fn by_order(little: &'static str, big: &'static str) -> &'static str {
    if cfg!(target_endian = "little") {
        little
    } else {
        big
    }
}

// src/build/target.rs sets `rawstat_unsupported` unless the target is Linux, its `target_arch` is
// listed there, and the compiler has `asm!` for it.
#[cfg(not(rawstat_unsupported))]
cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))] {
        pub(crate) use x86_64::X86_64 as NATIVE;
        const NAME: &str = "x86_64";
        #[path = "x86_64/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "x86")] {
        pub(crate) use i386::I386 as NATIVE;
        const NAME: &str = "i386";
        #[path = "i386/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "aarch64")] {
        pub(crate) use aarch64::AARCH64 as NATIVE;
        const NAME: &str = by_order("aarch64", "aarch64_be");
        #[path = "aarch64/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "arm")] {
        // `ARMEB` differs only in a struct that the library does not use.
        pub(crate) use arm::ARM as NATIVE;
        const NAME: &str = by_order(if cfg!(rawstat_armv5) { "armv5" } else { "armv7" }, "armeb");
        #[path = "arm/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "riscv64")] {
        pub(crate) use riscv::RISCV64 as NATIVE;
        const NAME: &str = "riscv64";
        #[path = "riscv/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "riscv32")] {
        pub(crate) use riscv::RISCV32 as NATIVE;
        const NAME: &str = "riscv32";
        #[path = "riscv/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "loongarch64")] {
        pub(crate) use loongarch64::LOONGARCH64 as NATIVE;
        const NAME: &str = "loongarch64";
        #[path = "loongarch64/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "s390x")] {
        pub(crate) use s390x::S390X as NATIVE;
        const NAME: &str = "s390x";
        #[path = "s390x/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "powerpc")] {
        pub(crate) use powerpc::POWERPC as NATIVE;
        const NAME: &str = "powerpc";
        #[path = "powerpc/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "powerpc64")] {
        pub(crate) use powerpc::POWERPC64 as NATIVE;
        const NAME: &str = by_order("powerpc64le", "powerpc64");
        #[path = "powerpc/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(any(target_arch = "mips", target_arch = "mips32r6"))] {
        pub(crate) use mips::MIPS as NATIVE;
        const NAME: &str = by_order("mipsel", "mips");
        #[path = "mips/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(any(target_arch = "mips64", target_arch = "mips64r6"))] {
        pub(crate) use mips::MIPS64 as NATIVE;
        const NAME: &str = by_order("mips64el", "mips64");
        #[path = "mips/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "x86_64")] {
        pub(crate) use x32::X32 as NATIVE;
        const NAME: &str = "x32";
        #[path = "x32/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "sparc64")] {
        pub(crate) use sparc64::SPARC64 as NATIVE;
        const NAME: &str = "sparc64";
        #[path = "sparc64/syscall.rs"]
        pub(crate) mod native;
    } else if #[cfg(target_arch = "hexagon")] {
        pub(crate) use hexagon::HEXAGON as NATIVE;
        const NAME: &str = "hexagon";
        #[path = "hexagon/syscall.rs"]
        pub(crate) mod native;
    }
}
