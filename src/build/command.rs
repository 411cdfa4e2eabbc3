//! Links the command statically and without libc. This cannot be left to `.cargo/config.toml`,
//! which `cargo install` does not read.

use std::env;

use crate::environment::{option, rustflags, target};

pub fn link() {
    if let Err(reason) = check_settings() {
        println!("cargo::error={reason}");
    }
    // The entry point is not `_start`, because on musl targets rustc adds one of its own.
    let always: &[&str] = &["-nostdlib", "-static", "-e", "rawstat_start"];
    // `-z text` rejects a relocation in read-only memory, which the command could not apply.
    let kind: &[&str] = match (is_position_independent(), is_linker_bare()) {
        (false, _) => &["-no-pie"],
        (true, false) => &["-Wl,-pie,--no-dynamic-linker,-z,text"],
        (true, true) => &["-pie", "--no-dynamic-linker", "-z", "text"],
    };
    for argument in always.iter().chain(kind) {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}

/// Returns the reason if the target or the compiler's flags would give a command that crashes.
fn check_settings() -> Result<(), &'static str> {
    if option("stack-protector").is_some_and(|level| level != "none") {
        return Err(
            "-Zstack-protector needs a libc to set up its guard; omit it, or build the command \
             with the feature `std`",
        );
    }
    if target("ABI") == "pauthtest" {
        return Err(
            "this target needs a loader to sign its pointers; build the command with the feature \
             `std`",
        );
    }
    let is_forced: bool = rustflags().iter().any(|flag| flag.contains("force-bti"));
    if is_forced && target("ARCH") == "aarch64" {
        return Err(
            "-z force-bti would make the command crash, because Rust's precompiled `core` has no \
             landing pads; omit it",
        );
    }
    Ok(())
}

/// Whether the command can be a PIE, which its own routine relocates.
///
/// mips relocates its global offset table by other rules, and Android's linker may pack the
/// relocations in a format of its own. On 32-bit ARM without LTO, GNU ld cannot link a PIE whose
/// first object is the one that rustc adds.
fn is_position_independent() -> bool {
    let arch: String = target("ARCH");
    let has_pic: bool = option("relocation-model").is_none_or(|it| it == "pic" || it == "pie");
    has_pic && !arch.starts_with("mips") && arch != "arm" && target("OS") != "android"
}

/// Whether rustc runs the linker directly, and not through a C compiler. It decides in this way.
fn is_linker_bare() -> bool {
    // The Makefile passes rustc its own linker, which runs this command for the C compiler.
    if env::var_os("RAWSTAT_LINK").is_some() {
        return false;
    }
    if let Some(flavor) = option("linker-flavor") {
        return !flavor.ends_with("cc");
    }
    match option("linker").or(env::var("RUSTC_LINKER").ok()) {
        Some(path) => {
            let name: &str = path.rsplit('/').next().unwrap_or_default();
            name.split(['-', '.']).any(|it| it == "ld" || it == "lld")
        }
        // A target with no libc has rust-lld by default.
        None => target("OS") == "linux" && target("ENV").is_empty(),
    }
}
