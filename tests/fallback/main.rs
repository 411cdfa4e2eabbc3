//! Runs the library's fallback against a simulated kernel, for every architecture's table.
//!
//! `src/sys` and `src/fallback` are compiled here once for each table. Only the system call
//! instruction and the atomic types are replaced. docs/code.md says what is checked.

#![cfg_attr(rawstat_unstable_asm, feature(asm_experimental_arch))]
#![allow(clippy::duplicate_mod)]

#[allow(unused)]
#[path = "../../arch/mod.rs"]
mod arch;
#[allow(unused)]
#[path = "../../src/kernel/mod.rs"]
mod kernel;
#[allow(unused)]
#[path = "../../src/types/mod.rs"]
mod types;

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod atomic;
mod explore;
mod facts;
mod guarantees;
mod requests;
mod settle;
mod simulated;

use types::request::Request;
use types::{Abi, Errno, Stat, Statx};

/// One architecture's copy of the library, and the policy that docs/seccomp.md gives for it.
struct Library {
    /// Its name in kernels.txt.
    architecture: &'static str,
    /// The one ABI that the stat functions use, unless they start with statx and fall back.
    stat_abi: Option<Abi>,
    stat: fn(Request) -> Result<Stat, Errno>,
    stat_with: fn(Abi, Request) -> Result<Stat, Errno>,
    statx: fn(Request) -> Result<Statx, Errno>,
    pin: fn(Abi) -> Result<(), Errno>,
    current: fn() -> Abi,
}

macro_rules! libraries {
    ($($name:ident: $table:path, $stat_abi:expr, at most $calls:literal;)*) => {$(
        #[path = "../../src"]
        mod $name {
            use super::*;

            mod arch {
                use crate::arch::*;
                pub(crate) use crate::simulated as native;

                pub(crate) const NATIVE: crate::kernel::Kernel = $table;
                pub(crate) const IS_ANDROID: bool = matches!(
                    stringify!($name).as_bytes(),
                    [.., b'd', b'r', b'o', b'i', b'd']
                );
            }
            mod fallback;
            #[allow(dead_code, reason = "only the C interface uses some of it")]
            mod sys;

            fn check(the_rest: bool) {
                let library = Library {
                    architecture: stringify!($name).trim_end_matches("_android"),
                    stat_abi: $stat_abi,
                    stat: fallback::stat,
                    stat_with: fallback::stat_with,
                    statx: fallback::statx,
                    pin: fallback::pin,
                    current: fallback::current,
                };
                explore::explore(&library, $calls, the_rest);
            }

            #[test]
            fn keeps_the_guarantees() {
                check(false);
            }

            #[test]
            fn keeps_the_guarantees_with_rare_results_and_flags() {
                check(true);
            }
        }
    )*};
}

libraries! {
    x86_64: x86_64::X86_64, Some(Abi::Newstat), at most 11;
    x32: x32::X32, Some(Abi::Newstat), at most 11;
    aarch64: aarch64::AARCH64, Some(Abi::Newstat), at most 11;
    riscv64: riscv::RISCV64, Some(Abi::Newstat), at most 11;
    s390x: s390x::S390X, Some(Abi::Newstat), at most 11;
    powerpc64: powerpc::POWERPC64, Some(Abi::Newstat), at most 11;
    sparc64: sparc64::SPARC64, Some(Abi::Stat64), at most 14;
    mips64: mips::MIPS64, None, at most 11;
    loongarch64: loongarch64::LOONGARCH64, None, at most 11;
    armv7: arm::ARM, None, at most 11;
    hexagon: hexagon::HEXAGON, None, at most 11;
    mips: mips::MIPS, None, at most 14;
    powerpc: powerpc::POWERPC, None, at most 14;
    i386: i386::I386, None, at most 17;
    m68k: m68k::M68K, None, at most 17;
    riscv32: riscv::RISCV32, None, at most 8;
    x86_64_android: x86_64::X86_64, Some(Abi::Newstat), at most 11;
    aarch64_android: aarch64::AARCH64, Some(Abi::Newstat), at most 11;
    riscv64_android: riscv::RISCV64, Some(Abi::Newstat), at most 11;
    armv7_android: arm::ARM, Some(Abi::Stat64), at most 11;
    i386_android: i386::I386, Some(Abi::Stat64), at most 17;
}
