//! Finds a Rust compiler for each target: rustup's where it has the target or
//! can add it, else Debian's.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::arch::{self, Arch};
use crate::debian::{Apt, Release};
use crate::{cache, step, tools};

/// The package's `rust-version`, which is Debian 13's compiler.
const OLDEST: &str = "1.85";

/// A compiler, as the environment that makes cargo use it.
pub struct Rust {
    /// Variables for cargo and for tests that run cargo.
    pub env: Vec<(String, OsString)>,
    clippy: PathBuf,
}

impl Rust {
    fn installed() -> Rust {
        Rust { env: Vec::new(), clippy: "cargo".into() }
    }

    /// A compiler that builds and links for `arch`.
    pub fn for_arch(sh: &Shell, arch: &Arch) -> Result<Rust> {
        if arch.is_host() {
            return Ok(Rust::installed());
        }
        let present: bool = sysroot_has(sh, arch.target)? || rustup_adds(sh, &["target", "add", arch.target])?;
        let mut rust: Rust = if present { Rust::installed() } else { Rust::debian(sh)? };
        rust.env.push((target_variable(arch, "LINKER"), tools::gcc(sh, arch)?.into()));
        if !present && !arch.in_debian_12 {
            rust.build_standard_library(sh, arch)?;
        }
        Ok(rust)
    }

    /// A compiler that can run `-Zbuild-std`.
    pub fn with_sources(sh: &Shell) -> Result<Rust> {
        let present: bool = sysroot_has(sh, "src")? || rustup_adds(sh, &["component", "add", "rust-src"])?;
        let mut rust: Rust = if present { Rust::installed() } else { Rust::debian(sh)? };
        rust.env.push(("RUSTC_BOOTSTRAP".into(), "1".into()));
        Ok(rust)
    }

    /// Debian's compiler. Its parts must be of one version, so they are fetched together.
    fn debian(sh: &Shell) -> Result<Rust> {
        let root: PathBuf = debian_root()?;
        if !root.join("rustc").exists() {
            let apt: Apt = Apt::new(sh, Release::System, "a Rust cross compiler (rustup target add)")?;
            let mut packages: Vec<String> = apt.closure_for_system(&["libstd-rust-web-dev"])?;
            packages.extend(["rustc-web", "rust-web-clippy", "rust-web-src"].map(String::from));
            let foreign = arch::ALL.iter().filter(|arch| arch.in_debian_12 && !arch.is_host());
            packages.extend(foreign.map(|arch| format!("libstd-rust-web-dev:{}", arch.debian)));
            apt.unpack(&packages, &root)?;
            let clippy: &str = "env SYSROOT=\"$root/usr\" \"$root/usr/bin/cargo-clippy\"";
            tools::wrapper(sh, &root.join("clippy"), &root, clippy)?;
            tools::wrapper(sh, &root.join("rustdoc"), &root, "\"$root/usr/bin/rustdoc\" --sysroot \"$root/usr\"")?;
            tools::wrapper(sh, &root.join("rustc"), &root, "\"$root/usr/bin/rustc\" --sysroot \"$root/usr\"")?;
        }
        let env: Vec<(String, OsString)> =
            vec![("RUSTC".into(), root.join("rustc").into()), ("RUSTDOC".into(), root.join("rustdoc").into())];
        Ok(Rust { env, clippy: root.join("clippy") })
    }

    /// Gives Debian's compiler a standard library for `arch`, so that later
    /// builds need no unstable flags.
    fn build_standard_library(&self, sh: &Shell, arch: &Arch) -> Result<()> {
        let target: &str = arch.target;
        let destination: PathBuf = debian_root()?.join("usr/lib/rustlib").join(target);
        if destination.exists() {
            return Ok(());
        }
        step(&format!("building the standard library for {target}"));
        let work: PathBuf = cache()?.join("sysroot-build");
        let _inside = sh.push_dir(sh.create_dir(&work)?);
        sh.write_file("Cargo.toml", "[package]\nname = \"empty\"\nedition = \"2024\"\n[workspace]\n")?;
        sh.write_file("src/lib.rs", "")?;
        self.cargo(sh)
            .args(["build", "--release", "-Zbuild-std=std,panic_abort,test", "--target-dir=target", "--target", target])
            .args([
                "-Zprofile-rustflags",
                "--config",
                "profile.release.package.panic_abort.rustflags=['-Cpanic=abort']",
            ])
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTFLAGS", "-Cembed-bitcode=yes")
            .run()?;
        let staged: PathBuf = sh.create_dir("staged/lib")?;
        for file in sh.read_dir(format!("target/{target}/release/deps"))? {
            if file.extension().is_some_and(|extension| extension == "rlib" || extension == "rmeta") {
                sh.copy_file(file, &staged)?;
            }
        }
        std::fs::rename(work.join("staged"), destination)?;
        Ok(sh.remove_path(work)?)
    }

    /// `cargo`, using this compiler.
    pub fn cargo<'a>(&self, sh: &'a Shell) -> Cmd<'a> {
        sh.cmd("cargo").envs(self.env.iter().cloned()).quiet()
    }

    /// `cargo clippy`, using this compiler.
    pub fn clippy<'a>(&self, sh: &'a Shell) -> Cmd<'a> {
        sh.cmd(&self.clippy).arg("clippy").envs(self.env.iter().cloned()).quiet()
    }
}

/// The `rustc` of the oldest version that the package claims to support.
pub fn oldest(sh: &Shell) -> Result<PathBuf> {
    let root: PathBuf = cache()?.join("rust-oldest");
    let rustc: PathBuf = root.join("rustc");
    if !rustc.exists() {
        if rustup_adds(sh, &["toolchain", "install", OLDEST, "--profile", "minimal", "--no-self-update"])? {
            return Ok(cmd!(sh, "rustup which --toolchain {OLDEST} rustc").read()?.into());
        }
        let apt: Apt = Apt::new(sh, Release::Trixie, &format!("Rust {OLDEST}"))?;
        let mut packages: Vec<String> = apt.closure(&["libstd-rust-dev"])?;
        packages.push("rustc".into());
        apt.unpack(&packages, &root)?;
        // It needs its own libc, and the linker that it runs needs the system's.
        let line: &str = "exec \"$root/usr/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2\" \
            --library-path \"$libraries\" \"$root/usr/bin/rustc\" --sysroot \"$root/usr\"";
        tools::script(sh, &rustc, &root, line)?;
    }
    Ok(rustc)
}

/// The name of cargo's variable for one `setting` of `arch`'s target.
pub fn target_variable(arch: &Arch, setting: &str) -> String {
    format!("CARGO_TARGET_{}_{setting}", arch.target.to_uppercase().replace('-', "_"))
}

fn debian_root() -> Result<PathBuf> {
    Ok(cache()?.join("rust"))
}

fn sysroot_has(sh: &Shell, part: &str) -> Result<bool> {
    let sysroot: String = cmd!(sh, "rustc --print sysroot").read()?;
    Ok(Path::new(&sysroot).join("lib/rustlib").join(part).exists())
}

/// Asks rustup for something. Without a route to its server it hangs, so it
/// has a minute, and is not asked again once Debian's compiler has stood in.
fn rustup_adds(sh: &Shell, arguments: &[&str]) -> Result<bool> {
    if debian_root()?.join("rustc").exists() || tools::on_path("rustup").is_none() {
        return Ok(false);
    }
    step(&format!("trying rustup {} for up to a minute", arguments.join(" ")));
    Ok(cmd!(sh, "timeout 60 rustup {arguments...}").quiet().run().is_ok())
}
