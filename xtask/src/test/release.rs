//! Runs optimised builds on real kernels, which destroy registers that qemu-user preserves.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell};

use super::{Results, guest, harness, registers};
use crate::arch::{Arch, Scope};
use crate::dist;
use crate::fetch::rust::Rust;
use crate::shell::{Capture, step};

/// Runs `tests/programs/release` and the check of the registers, natively and on the booted kernel.
pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    if arch.scope != Scope::Everything || (!arch.native && arch.guest.is_none()) {
        return Ok(());
    }
    let dir: PathBuf = sh.create_dir(dist::products(&format!("{}-release", arch.name)))?;
    let programs: Vec<PathBuf> = step(
        &format!("{}: building the release tests", arch.name),
        || build(sh, arch, &dir),
    )?;
    let checked = |report: String| registers::check(sh, arch, &dir, &report).map(|()| report);
    if arch.native {
        let run = |program: &PathBuf| Ok(sh.cmd(program).text()? + "\n");
        results.run(arch, "release", "natively", || {
            checked(programs.iter().map(run).collect::<Result<_>>()?)
        });
    }
    if arch.guest.is_some() {
        results.run(arch, "release", "on a booted kernel", || {
            checked(guest::run(sh, arch, &programs, None)?)
        });
    }
    Ok(())
}

/// Builds the tests for the baseline processor and for a newer one, and with LTO for the newer.
fn build(sh: &Shell, arch: &Arch, dir: &Path) -> Result<Vec<PathBuf>> {
    let mut builds: Vec<(&str, &[&str])> = vec![
        ("release", &[]),
        ("release", arch.newer_cpu),
        ("lto", arch.newer_cpu),
    ];
    builds.dedup();
    let mut programs: Vec<PathBuf> = vec![registers::build(sh, arch, dir)?];
    for (index, (profile, flags)) in builds.into_iter().enumerate() {
        let cargo: Cmd = Rust::for_arch(sh, arch, arch.target)?
            .cargo(sh, &[flags, &["-Ctarget-feature=+crt-static"]].concat())
            .env("CARGO_TARGET_DIR", dir.join(index.to_string()))
            // `#[target_feature]` is unstable on RISC-V.
            .env("RUSTC_BOOTSTRAP", "1")
            .args(["test", "--manifest-path=tests/programs/release/Cargo.toml"])
            .args(["--profile", profile, "--target", arch.target]);
        programs.extend(harness::compile(cargo)?.into_values());
    }
    Ok(programs)
}
