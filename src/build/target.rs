//! Decides whether the target has the system calls, and sets the `cfg` options that describe it.

use std::env;
use std::process::Command;

use crate::environment::{target, triple};

const UNSUPPORTED: &str = "rawstat supports Linux and Android on the architectures in its manual; \
    this target is none of them";

const MISCOMPILED: &str = "rawstat makes no system calls on m68k, because LLVM miscompiles \
    comparisons there by destroying the condition codes";

pub fn configure() {
    if let Err(reason) = check_target() {
        println!("cargo::rustc-cfg=rawstat_unsupported");
        println!("cargo::rustc-env=RAWSTAT_UNSUPPORTED={reason}");
    }
    let triple: String = triple();
    if triple.starts_with("thumb") {
        println!("cargo::rustc-cfg=rawstat_thumb");
    }
    let before_armv6: [&str; 4] = ["armv4", "armv5", "thumbv4", "thumbv5"];
    if before_armv6.iter().any(|name| triple.starts_with(name)) {
        println!("cargo::rustc-cfg=rawstat_armv5");
    }
}

/// Returns the reason if the library cannot make system calls on the target.
fn check_target() -> Result<(), String> {
    let arch: String = target("ARCH");
    let is_linux: bool = ["linux", "android"].contains(&target("OS").as_str());
    // Of the 64-bit architectures with 32-bit pointers, only x32 is supported.
    let is_ilp32: bool = arch.contains("64") && target("POINTER_WIDTH") == "32" && arch != "x86_64";
    // These are the architectures of arch/mod.rs, by the release in which `asm!` became stable.
    match arch.as_str() {
        _ if !is_linux || is_ilp32 => Err(UNSUPPORTED.into()),
        "x86_64" | "x86" | "aarch64" | "arm" | "riscv64" | "riscv32" | "loongarch64" | "s390x" => {
            Ok(())
        }
        "powerpc" | "powerpc64" => check_asm(&arch, Some(95)),
        "mips" | "mips32r6" | "mips64" | "mips64r6" | "sparc64" | "hexagon" => {
            check_asm(&arch, None)
        }
        "m68k" => Err(MISCOMPILED.into()),
        _ => Err(UNSUPPORTED.into()),
    }
}

/// Enables `asm!` where it is unstable, or reports which compiler is needed.
fn check_asm(arch: &str, stable_since: Option<u32>) -> Result<(), String> {
    println!("cargo::rerun-if-env-changed=RUSTC_BOOTSTRAP");
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .arg("--version")
        .output();
    let version: String = output
        .map(|output| String::from_utf8_lossy(&output.stdout).into())
        .unwrap_or_default();
    let minor: u32 = version
        .split('.')
        .nth(1)
        .and_then(|minor| minor.parse().ok())
        .unwrap_or(0);
    let bootstrap: String = env::var("RUSTC_BOOTSTRAP").unwrap_or_default();
    let is_nightly: bool = version.contains("-nightly") || version.contains("-dev");
    // With -1 a nightly compiler behaves like a stable one.
    let allows_features: bool = (is_nightly && bootstrap != "-1")
        || bootstrap
            .split(',')
            .any(|name| name == "1" || name == "rawstat");
    if minor < 88 && (arch.starts_with("mips") || arch == "sparc64") {
        return Err(format!(
            "rawstat needs Rust 1.88 or later on {arch}, for a naked function"
        ));
    }
    match stable_since {
        Some(since) if minor >= since => {}
        _ if allows_features => println!("cargo::rustc-cfg=rawstat_unstable_asm"),
        Some(since) => {
            return Err(format!(
                "rawstat needs Rust 1.{since} or later on {arch}, for its `asm!`"
            ));
        }
        None => {
            return Err(format!(
                "rawstat needs a nightly compiler or RUSTC_BOOTSTRAP=1 on {arch}, where `asm!` is \
                 unstable"
            ));
        }
    }
    Ok(())
}
