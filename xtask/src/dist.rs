//! `cargo xtask dist`: what users take away, for one architecture.

use std::path::PathBuf;

use anyhow::Result;
use xshell::Shell;

use crate::arch::Arch;
use crate::rust::Rust;
use crate::{archive, root, step};

/// Writes the command, the C archives and the header, and gives their folder.
pub fn build(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    let rust: Rust = Rust::for_arch(sh, arch)?;
    step(&format!("{}: building target/dist/{0}", arch.name));
    let folder: PathBuf = root().join("target/dist").join(arch.name);
    sh.remove_path(&folder)?;
    sh.create_dir(&folder)?;
    rust.cargo(sh).args(["build", "--release", "--features=cli", "--target", arch.target]).run()?;
    sh.copy_file(format!("target/{}/release/rawstat", arch.target), &folder)?;
    sh.copy_file("src/c/rawstat.h", &folder)?;
    for archive in &archive::ALL {
        archive.build(sh, arch, &rust, &folder)?;
    }
    Ok(folder)
}
