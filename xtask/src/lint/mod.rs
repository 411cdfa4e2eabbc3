//! `cargo xtask lint`: rustfmt, shellcheck, clippy and `cargo check`, on all code for every
//! architecture.

mod targets;

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::arch::{Arch, Scope, flags};
use crate::dist::products;
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::{self, Capture, root, step};

/// The features of the command and the archives, which have no `std`.
const FREESTANDING: &str = "--features=cli,c,c-posix,layouts";

/// Reports the first diagnostic for each architecture.
pub fn run(archs: &[&Arch]) -> Result<()> {
    let sh = shell::new()?;
    let files: Vec<PathBuf> = sources(&sh, root(), &["rs"])?;
    step("rustfmt", || {
        cmd!(sh, "rustfmt --check --edition 2024 {files...}").text()
    })?;
    let shellcheck: PathBuf = tools::find(&sh, "shellcheck", &["shellcheck"], "")?;
    let scripts: Vec<PathBuf> = sources(&sh, root(), &["sh", "bash"])?;
    step("shellcheck", || {
        cmd!(
            sh,
            "{shellcheck} --external-sources --source-path=SCRIPTDIR .ci/run {scripts...}"
        )
        .text()
    })?;
    let compiled: Vec<&&Arch> = archs
        .iter()
        .filter(|arch| arch.scope != Scope::Layouts)
        .collect();
    shell::in_parallel(&compiled, |sh, arch| {
        let rust = Rust::for_arch(sh, arch, arch.target)?;
        step(&format!("{}: cargo check and clippy", arch.name), || {
            check(sh, arch, &rust)
        })
    })?;
    targets::run(&sh, archs)
}

/// Generates the library's code with each set of flags, which `cargo check` would not do.
fn generate_code(sh: &Shell, arch: &Arch, rust: &Rust) -> Result<()> {
    let common: [String; 2] = flags::COMMON.map(|line| format!("{line} -Crelocation-model=pic"));
    for line in common.into_iter().chain(flags::own(arch).map(String::from)) {
        // The C functions instantiate all of the generic and inline code.
        rust.cargo(sh, &[])
            .env("RUSTC_BOOTSTRAP", "1")
            .args(["rustc", "--lib", "--features=c", "--target", arch.target])
            .args(["--", "-Cdebuginfo=0"])
            .args(line.split(' '))
            .text()?;
    }
    Ok(())
}

fn check(sh: &Shell, arch: &Arch, rust: &Rust) -> Result<()> {
    let _dir = sh.push_env("CARGO_TARGET_DIR", products(&format!("{}-lint", arch.name)));
    let _whole = sh.push_env("CARGO_INCREMENTAL", "0");
    let flags: &[&str] = if arch.is_host() {
        &[]
    } else {
        &["--cfg=rawstat_cross"]
    };
    let clippy = |arguments: &[&str]| {
        rust.clippy(sh, flags)
            .args(["--target", arch.target])
            .args(arguments)
            .args(["--", "-Dwarnings"])
            .text()
            .map(drop)
    };
    generate_code(sh, arch, rust)?;
    if arch.scope == Scope::Library {
        rust.cargo(sh, flags)
            .args(["check", "--target", arch.target])
            .text()?;
        clippy(&["--lib", "--features=layouts,c,c-posix"])?;
        return clippy(&["--manifest-path=tests/bare/program/Cargo.toml"]);
    }
    rust.cargo(sh, flags)
        .args(["check", FREESTANDING, "--target", arch.target])
        .text()?;
    // The library's suite needs a libc.
    let suite: &[&str] = if arch.has_libc() {
        &["--test=library"]
    } else {
        &[]
    };
    clippy(&[&["--lib"], suite].concat())?;
    clippy(&[FREESTANDING])?;
    for shared in [None, Some("--cfg=rawstat_shared")] {
        rust.clippy(sh, flags)
            .args(["--lib", FREESTANDING, "--target", arch.target])
            .args(["--", "-Dwarnings", "--cfg=rawstat_archive"])
            .args(shared)
            .text()?;
    }
    clippy(&[&["--features=std,layouts", "--lib", "--examples"], suite].concat())?;
    clippy(&["--manifest-path=tests/programs/probe/Cargo.toml"])?;
    clippy(&["--manifest-path=examples/freestanding/Cargo.toml"])?;
    if arch.is_host() {
        clippy(&["--all-targets"])?;
        clippy(&[
            "--all-features",
            "--all-targets",
            "--test=bare",
            "--test=c",
            "--test=programs",
            "--test=package",
        ])?;
        clippy(&["--features=cli", "--test=command"])?;
        // This fails if a dependency of the tests brings std to the command by way of serde.
        clippy(&[
            "--features=cli,serde,layouts",
            "--bins",
            "--test=command",
            "--test=layouts",
        ])?;
        clippy(&["--manifest-path=tests/programs/foreign/Cargo.toml"])?;
        clippy(&["--manifest-path=tests/programs/minimal/Cargo.toml"])?;
        for features in ["--features=", "--features=std"] {
            let _files = sh.push_env("FILES", "/");
            clippy(&["--manifest-path=tests/programs/miri/Cargo.toml", features])?;
        }
        clippy(&[
            "--manifest-path=tests/programs/release/Cargo.toml",
            "--tests",
        ])?;
        clippy(&["--package=xtask", "--all-targets"])?;
        for [package, features] in [["calls", ""], ["minimal", "rawstat"], ["minimal", "rustix"]] {
            rust.clippy(sh, &[])
                .args([
                    "--manifest-path=xtask/peers/Cargo.toml",
                    "--package",
                    package,
                    "--features",
                    features,
                ])
                .args([
                    "--",
                    "-Dwarnings",
                    "--cfg=sites=\"1\"",
                    "--cfg=path=\"cstr\"",
                ])
                .arg(format!("--cfg=peer=\"{features}\""))
                .text()?;
        }
    }
    Ok(())
}

/// Every file under `dir` with one of `extensions`, except what cargo wrote.
fn sources(sh: &Shell, dir: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut found: Vec<PathBuf> = Vec::new();
    for path in sh.read_dir(dir)? {
        if path.is_dir() && !path.ends_with("target") && !path.ends_with(".git") {
            found.extend(sources(sh, &path, extensions)?);
        } else if path
            .extension()
            .is_some_and(|own| extensions.iter().any(|it| own == *it))
        {
            found.push(path);
        }
    }
    Ok(found)
}
