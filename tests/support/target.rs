//! The architecture under test, as `cargo xtask test` describes it; without that, the host.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn from_xtask(name: &str) -> String {
    variable(name)
        .unwrap_or_else(|| panic!("{name} is not set: run this suite with `cargo xtask test`"))
}

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Its name for `cargo xtask`.
pub fn name() -> String {
    variable("RAWSTAT_ARCH").unwrap_or_else(|| match env::consts::ARCH {
        "x86" => "i386".into(),
        "arm" => "armv7".into(),
        "mips64" => "mips64el".into(),
        "mips" if cfg!(target_endian = "little") => "mipsel".into(),
        "powerpc64" if cfg!(target_endian = "little") => "powerpc64le".into(),
        other => other.into(),
    })
}

pub fn is(names: &[&str]) -> bool {
    names.contains(&name().as_str())
}

pub fn is_32_bit() -> bool {
    is(&[
        "i386", "armv7", "armv5", "riscv32", "powerpc", "mips", "mipsel",
    ])
}

pub fn has_libc() -> bool {
    !is(&["riscv32"])
}

/// Its ABIs, newest first.
pub fn abis() -> &'static [&'static str] {
    match name().as_str() {
        "i386" => &["statx", "stat64", "newstat", "oldstat"],
        "powerpc" | "mips" | "mipsel" => &["statx", "stat64", "newstat"],
        "armv7" | "armv5" => &["statx", "stat64"],
        "riscv32" => &["statx"],
        _ => &["statx", "newstat"],
    }
}

/// Whether its ABIs before statx have 32-bit seconds.
pub fn truncates_seconds() -> bool {
    is_32_bit() || is(&["mips64el"])
}

/// Whether the stat functions must try statx first.
pub fn statx_comes_first() -> bool {
    truncates_seconds() || is(&["loongarch64"])
}

/// Whether `abi` works here. qemu-user lacks one, which the first affected test reports.
pub fn has_abi(abi: &str) -> bool {
    let is_lacking = emulator().is_some() && abi == "oldstat";
    if is_lacking {
        super::note("qemu-user has no oldstat");
    }
    !is_lacking
}

/// Whether newstat's `fstat` drops the nanoseconds here. The first affected test reports it.
pub fn fstat_drops_nanoseconds() -> bool {
    let drops = emulator().is_some() && is(&["s390x"]);
    if drops {
        super::note("qemu-user's fstat drops the nanoseconds");
    }
    drops
}

/// Whether a backtrace can be taken in a signal handler here. If not, the first affected test
/// reports it.
pub fn unwinds_from_signals() -> bool {
    let is_stuck =
        emulator().is_some() && is(&["powerpc", "powerpc64", "powerpc64le", "loongarch64"]);
    if is_stuck {
        super::note("libgcc cannot unwind through qemu-user's signal frame");
    }
    !is_stuck
}

/// Whether there is an ABI to fall back on.
pub fn has_fallback() -> bool {
    abis().len() > 1
}

/// Its Rust target.
pub fn triple() -> String {
    from_xtask("RAWSTAT_TARGET")
}

/// Its C compiler.
pub fn cc() -> Command {
    Command::new(from_xtask("RAWSTAT_CC"))
}

/// Its directory under `target/dist`.
pub fn dist() -> PathBuf {
    from_xtask("RAWSTAT_DIST").into()
}

/// The qemu-user that runs its programs, if they do not run natively.
pub fn emulator() -> Option<String> {
    variable("RAWSTAT_RUNNER")
}

/// Runs one of its programs.
pub fn run(program: impl AsRef<OsStr>) -> Command {
    let Some(emulator) = emulator() else {
        return Command::new(program);
    };
    let mut command = Command::new(emulator);
    command.arg(program);
    command
}

/// A C compiler for it with musl, and the archives for that, if Debian has musl for it.
pub fn musl() -> Option<(Command, PathBuf)> {
    Some((
        Command::new(variable("RAWSTAT_MUSL_CC")?),
        from_xtask("RAWSTAT_MUSL_DIST").into(),
    ))
}
