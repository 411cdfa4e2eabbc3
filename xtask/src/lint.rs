//! `cargo xtask lint`: rustfmt, clippy and `cargo check`, on all code for every architecture.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::arch::Arch;
use crate::rust::Rust;
use crate::{root, step, targets};

/// The packages outside the workspace that build for every architecture.
const PROGRAMS: [&str; 2] = ["examples/freestanding/Cargo.toml", "tests/programs/probe/Cargo.toml"];

/// Stops at the first complaint.
pub fn run(sh: &Shell, archs: &[&Arch]) -> Result<()> {
    step("rustfmt");
    let files: Vec<PathBuf> = sources(sh, root())?;
    cmd!(sh, "rustfmt --check --edition 2024 {files...}").quiet().run()?;
    for file in sources(sh, &root().join("src"))? {
        let portable: bool = !sh.read_file(&file)?.contains("target_arch");
        ensure!(portable, "{} names target_arch; that belongs under arch/", file.display());
    }
    for arch in archs {
        let rust: Rust = Rust::for_arch(sh, arch)?;
        step(&format!("{}: cargo check and clippy", arch.name));
        rust.cargo(sh).args(["check", "--features=cli,c,c-posix", "--target", arch.target]).run()?;
        let clippy = |arguments: &[&str]| {
            rust.clippy(sh).args(["--quiet", "--target", arch.target]).args(arguments).args(["--", "-Dwarnings"]).run()
        };
        clippy(&["--all-targets"])?;
        clippy(&["--features=cli,c,c-posix"])?;
        clippy(&["--all-features", "--all-targets"])?;
        PROGRAMS.iter().try_for_each(|manifest| clippy(&["--manifest-path", manifest]))?;
        if arch.is_host() {
            clippy(&["--features=std", "--test=c", "--test=programs", "--test=package"])?;
            clippy(&["--package=xtask", "--all-targets"])?;
            for peers in
                [["-pcalls", "--features="], ["-pminimal", "--features=rawstat"], ["-pminimal", "--features=rustix"]]
            {
                clippy(&["--manifest-path=xtask/peers/Cargo.toml", peers[0], peers[1]])?;
            }
        }
    }
    targets::run(sh, archs)?;
    step("no complaints");
    Ok(())
}

/// Every Rust file under `folder`, but for what cargo wrote.
fn sources(sh: &Shell, folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found: Vec<PathBuf> = Vec::new();
    for path in sh.read_dir(folder)? {
        if path.is_dir() && !path.ends_with("target") && !path.ends_with(".git") {
            found.extend(sources(sh, &path)?);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path);
        }
    }
    Ok(found)
}
