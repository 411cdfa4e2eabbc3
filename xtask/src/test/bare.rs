//! Runs `tests/bare` for an architecture that has only the library.

use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Result, anyhow};
use xshell::{Cmd, Shell};

use super::{Results, guest, harness};
use crate::arch::{Arch, HOST};
use crate::dist;
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::{Capture, step};

pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    ["release", "lto"]
        .into_iter()
        .try_for_each(|profile| run_with(sh, arch, profile, &[], results))
}

/// Builds the test program with `profile` and further compiler `flags`, and checks it.
pub fn run_with(
    sh: &Shell,
    arch: &Arch,
    profile: &str,
    flags: &[&str],
    results: &Results,
) -> Result<()> {
    let suite: PathBuf = suite(sh)?;
    let how: String = [&["profile", profile], flags].concat().join(" ");
    // Another job may be running the program that has no further flags.
    let kind: &str = if flags.is_empty() { "tests" } else { "flags" };
    let dir: PathBuf = dist::products(&format!("{}-{kind}", arch.name));
    let cargo: Cmd = Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, flags)
        .env("CARGO_TARGET_DIR", &dir)
        .args(["build", "--manifest-path=tests/bare/program/Cargo.toml"])
        .args(["--profile", profile, "--target", arch.target]);
    step(
        &format!("{}: building the no_std test program, {how}", arch.name),
        || cargo.text(),
    )?;
    let program: PathBuf = dir.join(arch.target).join(profile).join("program");
    if arch.guest.is_some() {
        results.run(arch, "kernel", &how, || {
            guest::run(sh, arch, &[suite], Some(&program))
        });
    } else {
        let emulator: Option<PathBuf> = tools::runners(sh, arch)?.swap_remove(0);
        let command: Cmd = sh
            .cmd(&suite)
            .envs(harness::facts(sh, arch, &emulator)?)
            .env("RAWSTAT_SUBJECT", program);
        results.run(arch, "library", &how, || command.transcript());
    }
    Ok(())
}

/// The suite for the host. It is static, so that it also runs in a guest.
fn suite(sh: &Shell) -> Result<PathBuf> {
    static BUILT: OnceLock<Result<PathBuf>> = OnceLock::new();
    let build = || -> Result<PathBuf> {
        let cargo: Cmd = harness::static_tests(sh, HOST, HOST.target, &[])?.arg("--test=bare");
        Ok(harness::compile(cargo)?["bare"].clone())
    };
    BUILT
        .get_or_init(build)
        .as_ref()
        .cloned()
        .map_err(|error| anyhow!("{error:#}"))
}
