//! The architecture under test, as `cargo xtask test` describes it; without that, the host.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn from_xtask(name: &str) -> String {
    variable(name).unwrap_or_else(|| panic!("{name} is not set: run this suite with `cargo xtask test`"))
}

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Its folder's name under `arch/`.
pub fn name() -> String {
    variable("RAWSTAT_ARCH").unwrap_or_else(|| match env::consts::ARCH {
        "x86" => "i386".into(),
        "arm" => "armv7".into(),
        other => other.into(),
    })
}

pub fn is_32_bit() -> bool {
    matches!(name().as_str(), "i386" | "armv7")
}

/// Its generations, newest first.
pub fn generations() -> &'static [&'static str] {
    match name().as_str() {
        "i386" => &["statx", "stat64", "newstat", "oldstat"],
        "armv7" => &["statx", "stat64"],
        _ => &["statx", "newstat"],
    }
}

/// Its Rust target.
pub fn triple() -> String {
    from_xtask("RAWSTAT_TARGET")
}

/// Its C compiler.
pub fn cc() -> Command {
    Command::new(from_xtask("RAWSTAT_CC"))
}

/// Its folder under `target/dist`.
pub fn dist() -> PathBuf {
    from_xtask("RAWSTAT_DIST").into()
}

/// The qemu-user that runs its programs, if they do not run natively.
pub fn emulator() -> Option<String> {
    variable("RAWSTAT_RUNNER")
}

/// Runs one of its programs.
pub fn run(program: impl AsRef<OsStr>) -> Command {
    let Some(emulator) = emulator() else { return Command::new(program) };
    let mut command = Command::new(emulator);
    command.arg(program);
    command
}
