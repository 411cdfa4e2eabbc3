//! Runs `cargo test` as the README and the manual show it, without root.

use std::ffi::OsString;

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use super::Results;
use super::harness::{MUSL_CC, skipping};
use crate::arch::Arch;
use crate::dist;
use crate::fetch::rust::{self, Rust};
use crate::fetch::tools;
use crate::shell::Capture;

/// The README's test command, without root.
fn as_ordinary_user<'a>(sh: &'a Shell, name: &str) -> Result<Cmd<'a>> {
    // In this namespace root has no capabilities, but still reaches its checkout and its compiler.
    let unshare: &[&str] = match cmd!(sh, "id -u").text()?.as_str() {
        "0" => &["unshare", "--user", "--map-user=1000", "--map-group=1001"],
        _ => &[],
    };
    let mut path: OsString = tools::newer_gnu_stat(sh)?.into();
    path.extend([":".into(), tools::path()?]);
    Ok(cmd!(sh, "env {unshare...} cargo test --all-features")
        .env("PATH", path)
        // Other suites are running the command in the usual directory.
        .env("CARGO_TARGET_DIR", dist::products(name)))
}

/// Runs it for another architecture, with nothing but the settings in docs/qemu.md.
pub fn cross(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    let rust: Rust = Rust::for_arch(sh, arch, arch.target)?;
    let runner: String = format!("qemu-{}", arch.qemu);
    let linking: &str = "-Ctarget-feature=+crt-static";
    tools::runners(sh, arch)?;
    let command: Cmd = as_ordinary_user(sh, "cross")?.args(["--target", arch.target]);
    let command: Cmd = command
        .envs(rust.env)
        .env_remove(MUSL_CC)
        .env(rust::setting(arch.target, "RUSTFLAGS"), linking)
        .env(rust::setting(arch.target, "RUSTDOCFLAGS"), linking)
        .env(rust::setting(arch.target, "RUNNER"), runner);
    let lacking: [&str; 4] = ["needs root", "needs a real kernel", "C.UTF-8", "musl"];
    results.run(
        arch,
        "host",
        "cargo test --target, as an ordinary user",
        || skipping(&lacking, command),
    );
    Ok(())
}

/// Runs it for the host.
pub fn native(sh: &Shell, host: &Arch, results: &Results) {
    let how: &str = "as an ordinary user, with Debian 13's GNU stat";
    results.run(host, "host", how, || {
        skipping(&["needs root"], as_ordinary_user(sh, "user")?)
    });
}
