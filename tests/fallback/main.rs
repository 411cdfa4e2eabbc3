//! Runs the library's fallback against a simulated kernel, for every architecture's table.
//!
//! `src/sys` and `src/fallback` are compiled here once for each table. Only the system call
//! instruction is replaced. docs/code.md says what is checked.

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

mod facts;
mod guarantees;
mod requests;
mod run;
mod simulated;
mod times;

use std::rc::Rc;

use types::request::Request;
use types::{Abi, Errno, Stat, Statx};

/// One architecture's copy of the library, and the policy that docs/seccomp.md gives for it.
struct Library {
    /// Its rows in kernels.txt.
    facts: Rc<[facts::Facts]>,
    prefers_statx: bool,
    is_android: bool,
    stat: fn(Request) -> Result<Stat, Errno>,
    stat_with: fn(Abi, Request) -> Result<Stat, Errno>,
    statx: fn(Request) -> Result<Statx, Errno>,
    pin: fn(Abi) -> Result<(), Errno>,
    current: fn() -> Abi,
    reset: fn(),
}

macro_rules! libraries {
    (prefers_statx: $prefers_statx:literal, is_android: $is_android:literal, $($name:ident: $table:path,)*) => {$(
        #[path = "../../src"]
        mod $name {
            use super::*;

            mod arch {
                use crate::arch::*;
                pub(crate) use crate::simulated as native;

                pub(crate) const NATIVE: crate::kernel::Kernel = $table;
                pub(crate) const IS_ANDROID: bool = $is_android;
            }
            mod fallback;
            #[allow(dead_code, reason = "only the C interface uses some of it")]
            mod sys;

            // It is one test, because its parts share this copy's state.
            #[test]
            fn keeps_the_guarantees() {
                let library = Library {
                    facts: facts::of(stringify!($name).trim_end_matches("_android")).into(),
                    prefers_statx: $prefers_statx,
                    is_android: $is_android,
                    stat: fallback::stat,
                    stat_with: sys::stat,
                    statx: fallback::statx,
                    pin: fallback::pin,
                    current: fallback::current,
                    reset: fallback::state::reset,
                };
                guarantees::check(&library);
                if !cfg!(miri) {
                    times::check(&library);
                }
            }
        }
    )*};
}

libraries! {
    prefers_statx: false,
    is_android: false,
    x86_64: x86_64::X86_64,
    x32: x32::X32,
    aarch64: aarch64::AARCH64,
    riscv64: riscv::RISCV64,
    s390x: s390x::S390X,
    powerpc64: powerpc::POWERPC64,
    sparc64: sparc64::SPARC64,
}

libraries! {
    prefers_statx: true,
    is_android: false,
    mips64: mips::MIPS64,
    loongarch64: loongarch64::LOONGARCH64,
    armv7: arm::ARM,
    hexagon: hexagon::HEXAGON,
    mips: mips::MIPS,
    powerpc: powerpc::POWERPC,
    i386: i386::I386,
    riscv32: riscv::RISCV32,
}

libraries! {
    prefers_statx: false,
    is_android: true,
    x86_64_android: x86_64::X86_64,
    aarch64_android: aarch64::AARCH64,
    riscv64_android: riscv::RISCV64,
    armv7_android: arm::ARM,
    i386_android: i386::I386,
}
