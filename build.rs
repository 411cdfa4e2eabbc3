//! Links the command, and tells the crate what its compiler can do.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let arch: String = env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    check_asm(&arch);
    // The standard library needs libc, so with it the command is an ordinary program.
    if cfg!(feature = "cli") && !cfg!(feature = "std") {
        link_command();
    }
    // A build script is not told the crate type, so this speaks to everyone who may be after an archive.
    let is_for_archive: bool = env::var_os("CARGO_CFG_RAWSTAT_ARCHIVE").is_some();
    if cfg!(any(feature = "c", feature = "c-posix")) && !cfg!(feature = "cli") && !is_for_archive {
        let target: String = env::var("TARGET").unwrap_or_default();
        println!(
            "cargo::warning=--crate-type=staticlib does not give rawstat's C archives; \
             for those run: cargo xtask dist --target {target}"
        );
    }
}

/// Statically and without libc. This cannot be left to `.cargo/config.toml`, which `cargo install` does not read.
fn link_command() {
    // A C compiler and a bare linker both take these. The entry point is not called
    // `_start`, because on musl targets rustc adds one of its own, which then goes unused.
    let common = ["-nostdlib", "-static", "-no-pie", "-e", "rawstat_start"];
    // No loader would protect that part of the data, and aligning it pads the file by up to 64 KiB.
    let no_relro = if links_bare() { "-znorelro" } else { "-Wl,-z,norelro" };
    for argument in common.into_iter().chain([no_relro]) {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}

/// Whether rustc runs the linker itself, and not through a C compiler.
fn links_bare() -> bool {
    let flags: String = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let flagged = flags.split('\x1f').filter_map(|flag| flag.split_once("linker=")).next_back();
    match flagged.map(|(_, linker)| linker.into()).or(env::var("RUSTC_LINKER").ok()) {
        Some(linker) => ["ld", "ld.bfd", "ld.gold"].iter().any(|name| linker.ends_with(name)),
        None => env::var("TARGET").is_ok_and(|target| target.ends_with("-none")),
    }
}

/// Where `asm!` is not stable in every Rust that we support, says whether this one has it.
fn check_asm(arch: &str) {
    let stable_from: u32 = match arch {
        "powerpc" | "powerpc64" => 95,
        "mips" | "mips64" => u32::MAX,
        _ => return,
    };
    println!("cargo::rerun-if-env-changed=RUSTC_BOOTSTRAP");
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("--version").output();
    let version: String = output.map(|output| String::from_utf8_lossy(&output.stdout).into()).unwrap_or_default();
    let minor: u32 = version.split('.').nth(1).and_then(|minor| minor.parse().ok()).unwrap_or(0);
    if minor >= stable_from {
        return;
    }
    let bootstrap: String = env::var("RUSTC_BOOTSTRAP").unwrap_or_default();
    let takes_features: bool = version.contains("-nightly")
        || version.contains("-dev")
        || bootstrap.split(',').any(|name| name == "1" || name == "rawstat");
    println!("cargo::rustc-cfg={}", if takes_features { "rawstat_unstable_asm" } else { "rawstat_no_asm" });
}
