//! `cargo xtask test`: every suite, in every place where it can run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Cmd, Shell};

use crate::arch::{self, Arch, HOST};
use crate::rust::{self, Rust};
use crate::{dist, guest, step, tools};

/// Runs the suites for `archs`, and those for the package if the host is among them.
pub fn run(sh: &Shell, archs: &[&Arch]) -> Result<()> {
    tools::installed("readelf", "binutils")?;
    tools::installed("g++", "g++")?;
    tools::installed("strace", "strace")?;
    step("building the suites that run on the host");
    let host: Rust = Rust::for_arch(sh, HOST)?;
    let suites: Vec<(String, PathBuf)> =
        compile(host.cargo(sh).args(["test", "--features=cli", "--test=command", "--test=c", "--test=programs"]))?;
    for arch in archs {
        let rust: Rust = Rust::for_arch(sh, arch)?;
        library(sh, arch, &rust)?;
        let dist: PathBuf = dist::build(sh, arch)?;
        for runner in tools::runners(sh, arch)? {
            for (name, suite) in &suites {
                step(&format!("{}: suite '{name}', {}", arch.name, place(&runner)));
                let command: Cmd = sh.cmd(suite).envs(rust.env.clone()).envs(facts(sh, arch, &runner)?);
                // The ignored tests are about i386's two ways into the kernel, which an emulator hides.
                let ignored: Option<&str> = (!arch.is_host() && runner.is_none()).then_some("--include-ignored");
                command.env("RAWSTAT_DIST", &dist).args(ignored).arg("--quiet").quiet().run()?;
            }
        }
    }
    if archs.iter().any(|arch| arch.is_host()) {
        step("the examples in the documentation");
        for features in ["--features=", "--features=std"] {
            host.cargo(sh).args(["test", "--quiet", "--doc", features]).run()?;
        }
        let oldest: PathBuf = rust::oldest(sh)?;
        step("suite 'package'");
        host.cargo(sh).args(["test", "--quiet", "--test=package"]).env("RAWSTAT_OLDEST_RUSTC", oldest).run()?;
    }
    let names: Vec<&str> = archs.iter().map(|arch| arch.name).collect();
    step(&format!("all suites passed on {}", names.join(", ")));
    Ok(())
}

/// The library's own tests, with no feature and with all. On i386 those are
/// the two ways into the kernel.
fn library(sh: &Shell, arch: &Arch, rust: &Rust) -> Result<()> {
    for (features, variant) in [("", None), ("std,cli,c,c-posix", arch.variant)] {
        step(&format!("{}: building the library's tests, features [{features}] {}", arch.name, variant.unwrap_or("")));
        let flags: String = format!("-Ctarget-feature=+crt-static {}", variant.unwrap_or(""));
        let cargo: Cmd = rust.cargo(sh).env(rust::target_variable(arch, "RUSTFLAGS"), flags);
        let parsers: Option<&str> = features.is_empty().then_some("--test=parsers");
        let cargo: Cmd = cargo.args(["test", "--lib", "--test=library", "--features", features]).args(parsers);
        for (name, suite) in compile(cargo.args(["--target", arch.target]))? {
            for runner in tools::runners(sh, arch)? {
                step(&format!("{}: suite '{name}', {}", arch.name, place(&runner)));
                let command: Cmd = match &runner {
                    // qemu-user cannot install seccomp filters. Those tests run in the guest.
                    Some(emulator) => sh.cmd(emulator).arg(&suite).args(["--skip", "sandbox::"]),
                    None => sh.cmd(&suite),
                };
                command.envs(facts(sh, arch, &runner)?).arg("--quiet").quiet().run()?;
            }
            if let Some(qemu) = arch.qemu.as_ref().filter(|_| name == "library") {
                step(&format!("{}: suite '{name}', on Debian's kernel under qemu-system", arch.name));
                guest::run(sh, arch, qemu, &suite)?;
            }
        }
    }
    Ok(())
}

/// Builds the tests that `cargo_test` names, and gives each one's name and program.
fn compile(cargo_test: Cmd) -> Result<Vec<(String, PathBuf)>> {
    let messages: String = cargo_test.args(["--no-run", "--message-format=json-render-diagnostics"]).read()?;
    let mut suites: Vec<(String, PathBuf)> = Vec::new();
    for line in messages.lines() {
        let message: Value = serde_json::from_str(line)?;
        if let Some(program) = message["executable"].as_str().filter(|_| message["profile"]["test"] == true) {
            let name: &str = message["target"]["name"].as_str().context("cargo named no target")?;
            suites.push((if name == "rawstat" { "unit" } else { name }.to_owned(), program.into()));
        }
    }
    suites.sort();
    Ok(suites)
}

/// Runs the test that measures the stack on every architecture, and prints its figures.
pub fn stack(sh: &Shell) -> Result<()> {
    let suites: Vec<(String, PathBuf)> = compile(sh.cmd("cargo").args(["test", "--quiet", "--test=programs"]))?;
    for arch in arch::ALL {
        let runner: Option<PathBuf> = tools::runners(sh, arch)?.swap_remove(0);
        let command: Cmd = sh.cmd(&suites[0].1).envs(Rust::for_arch(sh, arch)?.env).envs(facts(sh, arch, &runner)?);
        let said: String = command.arg("bytes_of_stack").ignore_stdout().read_stderr()?;
        println!("  {}", said.split_once(": ").context("the test printed no figures")?.1);
    }
    Ok(())
}

/// What a suite is told about the architecture; tests/support/target.rs reads it.
fn facts(sh: &Shell, arch: &Arch, runner: &Option<PathBuf>) -> Result<[(&'static str, OsString); 4]> {
    Ok([
        ("RAWSTAT_ARCH", arch.name.into()),
        ("RAWSTAT_TARGET", arch.target.into()),
        ("RAWSTAT_CC", tools::gcc(sh, arch)?.into()),
        ("RAWSTAT_RUNNER", runner.clone().unwrap_or_default().into()),
    ])
}

fn place(runner: &Option<PathBuf>) -> String {
    let name: Option<&std::ffi::OsStr> = runner.as_deref().and_then(Path::file_name);
    name.map_or("natively".to_owned(), |name| format!("under {}", name.to_string_lossy()))
}
