//! `cargo xtask dist`, which fetches an architecture's tools and runs make.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::arch::{Arch, Scope};
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::{self, Capture, quoted, root, step};

const PRODUCTS: &str = "target/build";

/// cargo locks its directory, so builds that run side by side each have their own.
pub fn products(name: &str) -> PathBuf {
    root().join(PRODUCTS).join(name)
}

/// Builds for each of `archs` that has the command and the C libraries.
pub fn run(archs: &[&Arch]) -> Result<()> {
    let archs: Vec<&&Arch> = archs
        .iter()
        .filter(|arch| arch.scope == Scope::Everything)
        .collect();
    ensure!(
        !archs.is_empty(),
        "those architectures have only the Rust library, and no command or C archives"
    );
    shell::in_parallel(&archs, |sh, arch| build(sh, arch).map(drop))
}

/// Writes the command, the C libraries and their headers for `arch`, and returns their directory.
pub fn build(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    // The host gets make's own defaults, with which rustc chooses the linker.
    let make: Cmd = match arch.is_host() {
        true => sh.cmd("make"),
        false => make_with(sh, arch, &tools::gcc(sh, arch)?)?,
    };
    let rust: Rust = Rust::for_arch(sh, arch, arch.target)?;
    run_make(rust.command(make, &[]), arch.name, arch.target)
}

/// The same for the musl `target` of `arch`, whose C compiler is `cc`.
pub fn build_for_musl(sh: &Shell, arch: &Arch, target: &str, cc: &Path) -> Result<PathBuf> {
    let make: Cmd = make_with(sh, arch, cc)?.envs(Rust::for_user(sh, target)?.env);
    // Thumb-1 code needs the most of the compiler's own functions.
    let thumb: Option<&str> = (arch.name == "armv5").then_some("-Ctarget-feature=+thumb-mode");
    run_make(make.envs(thumb.map(|it| ("RUSTFLAGS", it))), target, target)
}

/// make, with `cc` and the binutils of `arch`.
fn make_with<'a>(sh: &'a Shell, arch: &Arch, cc: &Path) -> Result<Cmd<'a>> {
    let mut make: Cmd = sh.cmd("make").arg(assign("CC", &quoted(cc)));
    for name in ["ar", "nm", "objcopy"] {
        let program: String = quoted(&tools::binutil(sh, arch, name)?);
        make = make.arg(assign(&name.to_uppercase(), &program));
    }
    Ok(make)
}

/// Runs `make` for `target`, and returns `target/dist/NAME`, where it builds.
fn run_make(make: Cmd, name: &str, target: &str) -> Result<PathBuf> {
    // The paths are relative, because make refuses one that has a space.
    let dir: String = format!("target/dist/{name}");
    let make: Cmd = make
        .arg(format!("--directory={}", root().display()))
        .arg(format!("builddir={dir}"))
        .arg(format!("CARGO_TARGET_DIR={PRODUCTS}/{name}"))
        .env("CARGO_BUILD_TARGET", target);
    step(&format!("{name}: building {dir}"), || make.text())?;
    Ok(root().join(dir))
}

/// An argument that sets one of make's variables.
fn assign(name: &str, value: &str) -> String {
    format!("{name}={value}").replace('$', "$$")
}
