//! Runs the library as built with unusual compiler flags.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell, cmd};

use super::{Results, bare};
use crate::arch::{Arch, Scope, flags};
use crate::dist;
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::Capture;

pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    for line in flags::COMMON.into_iter().chain(flags::own(arch)) {
        let flags: Vec<&str> = line.split(' ').collect();
        match arch.scope {
            Scope::Everything => results.check(arch, "flags", line, || command(sh, arch, &flags)),
            Scope::Library => bare::run_with(sh, arch, "release", &flags, results)?,
            Scope::Layouts => {}
        }
    }
    Ok(())
}

/// Builds the command, whose system calls have from one to six arguments, and runs it.
fn command(sh: &Shell, arch: &Arch, flags: &[&str]) -> Result<()> {
    let dir: PathBuf = dist::products(&format!("{}-flags", arch.name));
    Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, flags)
        .env("CARGO_TARGET_DIR", &dir)
        .env("RUSTC_BOOTSTRAP", "1")
        .args([
            "build",
            "--features=cli",
            "--config=profile.dev.opt-level=1",
        ])
        .args(["--config=profile.dev.debug=false", "--target", arch.target])
        .text()?;
    let program: PathBuf = dir.join(arch.target).join("debug/rawstat");
    let runner: Option<PathBuf> = tools::runners(sh, arch)?.swap_remove(0);
    let arguments: [&str; 3] = ["-c%F %i %s %h %U %y %W", "/usr", "Cargo.toml"];
    let ours: Cmd = cmd!(sh, "env {runner...} {program} {arguments...}");
    let (ours, gnu): (String, String) = (ours.text()?, cmd!(sh, "stat {arguments...}").text()?);
    ensure!(ours == gnu, "it printed\n{ours}\nand GNU stat\n{gnu}");
    Ok(())
}
