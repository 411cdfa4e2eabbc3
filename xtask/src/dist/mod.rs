//! `cargo xtask dist` and `install`, which fetch tools and run make.

mod options;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use xshell::{Cmd, Shell, cmd};

pub use options::Options;

use crate::arch::{self, Arch, Scope};
use crate::fetch::rust::{self, Rust};
use crate::fetch::tools;
use crate::shell::{self, Capture, quoted, root, step};

/// cargo locks its directory, so builds that run side by side each have their own.
pub fn products(name: &str) -> PathBuf {
    root().join("target/build").join(name)
}

/// `dist ARCH...`, with fetched compilers.
pub fn for_archs(archs: &[&Arch]) -> Result<()> {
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

/// `dist --target`, with the user's.
pub fn for_user(options: &Options) -> Result<()> {
    ensure!(
        options.prefix.is_none(),
        "--prefix belongs to `cargo xtask install`"
    );
    make_for_user(options, &[])
}

/// `install`.
pub fn install(options: &Options) -> Result<()> {
    let prefix: &str = options
        .prefix
        .as_ref()
        .context("install needs --prefix DIR")?;
    let prefix: PathBuf = std::path::absolute(prefix)?;
    make_for_user(options, &["install".into(), assign("prefix", &prefix)])
}

fn make_for_user(options: &Options, arguments: &[String]) -> Result<()> {
    // A relative path in CC or DESTDIR starts at the user's working directory.
    let sh: Shell = Shell::new()?;
    let target: String = match &options.target {
        Some(target) => target.clone(),
        None => rust::host_target(&sh)?,
    };
    if let Some(arch) = arch::ALL.iter().find(|arch| arch.name == target) {
        bail!("--target takes a Rust triple, such as {}", arch.target);
    }
    let make: Cmd = cmd!(sh, "make {arguments...}")
        .envs(Rust::for_user(&sh, &target)?.env)
        .args(options.no_posix.then_some("POSIX=no"));
    run(make, &target, &target).map(drop)
}

/// Writes the command, the C libraries and their headers for `arch`, and returns their directory.
pub fn build(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    let make: Cmd = make_with(sh, arch, &tools::gcc(sh, arch)?)?;
    let rust: Rust = Rust::for_arch(sh, arch, arch.target)?;
    run(rust.command(make, &[]), arch.name, arch.target)
}

/// The same for the musl `target` of `arch`, whose C compiler is `cc`.
pub fn build_for_musl(sh: &Shell, arch: &Arch, target: &str, cc: &Path) -> Result<PathBuf> {
    let make: Cmd = make_with(sh, arch, cc)?.envs(Rust::for_user(sh, target)?.env);
    // Thumb-1 code needs the most of the compiler's own functions.
    let thumb: Option<&str> = (arch.name == "armv5").then_some("-Ctarget-feature=+thumb-mode");
    run(make.envs(thumb.map(|it| ("RUSTFLAGS", it))), target, target)
}

/// make, with `cc` and the binutils of `arch`.
fn make_with<'a>(sh: &'a Shell, arch: &Arch, cc: &Path) -> Result<Cmd<'a>> {
    let mut make: Cmd = sh.cmd("make").arg(assign("CC", quoted(cc).as_ref()));
    for name in ["ar", "nm", "objcopy"] {
        let program: String = quoted(&tools::binutil(sh, arch, name)?);
        make = make.arg(assign(&name.to_uppercase(), program.as_ref()));
    }
    Ok(make)
}

/// Runs `make` for `target`, and returns `target/dist/NAME`, where it builds.
fn run(make: Cmd, name: &str, target: &str) -> Result<PathBuf> {
    let dir: PathBuf = root().join("target/dist").join(name);
    let make: Cmd = make
        .arg("-f")
        .arg(root().join("Makefile"))
        .arg(assign("builddir", &dir))
        .arg(assign("CARGO_TARGET_DIR", &products(name)))
        .env("CARGO_BUILD_TARGET", target);
    step(&format!("{name}: building target/dist/{name}"), || {
        make.text()
    })?;
    Ok(dir)
}

/// An argument that sets one of make's variables.
fn assign(name: &str, value: &Path) -> String {
    format!("{name}={}", value.display()).replace('$', "$$")
}
