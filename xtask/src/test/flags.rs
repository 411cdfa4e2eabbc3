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

/// Links the command at another address than the linker's own choice, with GNU ld.
const MOVED: [&str; 2] = [
    "-Clink-arg=-fuse-ld=bfd",
    "-Clink-arg=-Wl,-Ttext-segment=0x600000",
];

pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    if arch.scope == Scope::Everything {
        // The dependencies are the same as for the next build.
        let flags: Vec<&str> = flags::COMMON[0].split(' ').collect();
        results.check(arch, "flags", MOVED[1], || {
            command(sh, arch, &flags, &MOVED)
        });
    }
    for line in flags::COMMON.into_iter().chain(flags::own(arch)) {
        let flags: Vec<&str> = line.split(' ').collect();
        match arch.scope {
            Scope::Everything => {
                results.check(arch, "flags", line, || command(sh, arch, &flags, &[]))
            }
            Scope::Library => bare::run_with(sh, arch, "release", &flags, results)?,
            Scope::Layouts => {}
        }
    }
    Ok(())
}

/// Builds the command, whose system calls have from one to six arguments, and runs it. Only
/// its own crate is compiled with `last_flags`.
fn command(sh: &Shell, arch: &Arch, flags: &[&str], last_flags: &[&str]) -> Result<()> {
    let dir: PathBuf = dist::products(&format!("{}-flags", arch.name));
    Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, flags)
        .env("CARGO_TARGET_DIR", &dir)
        .env("RUSTC_BOOTSTRAP", "1")
        .args([
            "rustc",
            "--bin=rawstat",
            "--features=cli",
            "--config=profile.dev.opt-level=1",
        ])
        .args(["--config=profile.dev.debug=false", "--target", arch.target])
        .arg("--")
        .args(last_flags)
        .text()?;
    let program: PathBuf = dir.join(arch.target).join("debug/rawstat");
    let runner: Option<PathBuf> = tools::runners(sh, arch)?.swap_remove(0);
    let arguments: [&str; 3] = ["-c%F %i %s %h %U %y %W", "/usr", "Cargo.toml"];
    let ours: Cmd = cmd!(sh, "env {runner...} {program} {arguments...}");
    let (ours, gnu): (String, String) = (ours.text()?, cmd!(sh, "stat {arguments...}").text()?);
    ensure!(ours == gnu, "it printed\n{ours}\nand GNU stat\n{gnu}");
    Ok(())
}
