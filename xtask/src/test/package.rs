//! Runs the suites that no architecture changes.

use std::path::PathBuf;

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use super::harness::{MUSL_CC, on_host};
use super::{Results, guest, user};
use crate::arch::{self, Arch};
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::{Capture, root};

/// Puts on the package suite's `PATH` what it starts.
pub fn fetch_tools(sh: &Shell) -> Result<()> {
    for (program, packages) in [
        ("cmake", &["cmake"][..]),
        ("pkgconf", &["pkgconf-bin"]),
        ("mandoc", &["mandoc"]),
        ("zsh", &["zsh"]),
        ("fish", &["fish"]),
        ("clang-14", tools::CLANG),
        ("ld.lld", &["lld"]),
        ("llvm-ar-14", &["llvm-14"]),
        ("llvm-nm-14", &["llvm-14"]),
        ("llvm-objcopy-14", &["llvm-14"]),
    ] {
        tools::find(sh, program, packages, "")?;
    }
    // The guests of the Unicorn example, and a target of the command.
    for name in ["mips", "powerpc", "armv5", "aarch64", "powerpc64"] {
        let arch: &Arch = arch::named(name)?;
        tools::gcc(sh, arch)?;
        tools::runners(sh, arch)?;
    }
    // A packager's compilers, and the small tools that stand in for GNU's.
    for arch in arch::select(&["i386", "aarch64", "armv7"].map(String::from))? {
        Rust::for_arch(sh, arch, arch.target)?;
        tools::gcc(sh, arch)?;
        for name in ["ar", "nm", "objcopy"] {
            tools::binutil(sh, arch, name)?;
        }
    }
    for target in [
        arch::I686,
        "i686-unknown-linux-musl",
        "armv7-linux-androideabi",
        "i686-linux-android",
    ] {
        Rust::for_user(sh, target)?;
    }
    Rust::with_sources(sh)?;
    tools::find(sh, "busybox", &["busybox-static"], "")?;
    tools::find(sh, "coreutils", &["rust-coreutils"], "")?;
    tools::python_with_unicorn(sh)?;
    tools::python_with_current_unicorn(sh)?;
    Ok(())
}

pub fn run(sh: &Shell, host: &Arch, results: &Results) -> Result<()> {
    sh.set_var(MUSL_CC, tools::musl_gcc(sh, host)?.unwrap_or_default());
    user::native(sh, host, results);
    results.run(host, "host", "the list of targets", || {
        cmd!(sh, "cargo test --package=xtask").transcript()
    });

    fetch_tools(sh)?;
    let oldest = Rust::oldest(sh)?
        .env
        .into_iter()
        .map(|(name, value)| (format!("RAWSTAT_OLDEST_{name}"), value));
    let sysroot: String = tools::sysroot(sh, arch::named("aarch64")?)?;
    let suite: Cmd = on_host(sh, "package")?
        .envs(oldest)
        .env("RAWSTAT_SYSROOT", sysroot);
    let walk: PathBuf = root().join("target/tmp/package/walk-armv7");
    sh.remove_path(&walk)?;
    results.run(host, "package", "as users get it", || suite.transcript());
    results.check(host, "package", "a C program on armv7's kernel", || {
        guest::run(sh, arch::named("armv7")?, &[walk], None).map(drop)
    });
    Ok(())
}
