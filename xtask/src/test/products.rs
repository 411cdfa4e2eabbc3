//! Runs the suites that are built for the host, and test an architecture's headers and programs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Cmd, Shell};

use super::Results;
use super::harness::{MUSL_CC, facts, on_host, place, skipping};
use crate::arch::{self, Arch, Scope};
use crate::dist;
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::Capture;

/// The part of the command's suite that makes each of its system calls.
const SHORT: [&str; 12] = [
    "ambiguous::",
    "extras::",
    "freestanding::",
    "gnu::built_in_layouts",
    "gnu::every_directive",
    "gnu::file_systems",
    "scripts::the_mount_point",
    "streams::built_in_layouts",
    "streams::short_writes",
    "environment::",
    "system_calls::",
    "cases::",
];

/// What the tests of the C interface lack for `arch`.
fn lacking_musl(arch: &Arch) -> &'static [&'static str] {
    if arch.has_libc() && !arch.in_debian_12 {
        &["musl"]
    } else {
        &[]
    }
}

/// Puts on the suites' `PATH` what they start for `arch`.
pub fn tools_for(sh: &Shell, arch: &Arch) -> Result<()> {
    tools::find(sh, "strace", &["strace"], "")?;
    if arch.is_host() {
        tools::find(sh, "runsc", &["runsc"], "")?;
        tools::find(sh, "proot", &["proot"], "")?;
        tools::find(sh, "rsync", &["rsync"], "")?;
    }
    if arch.name == "i386" {
        tools::i386_programs(sh)?;
    }
    Ok(())
}

/// Compares the declarations with the C headers.
fn headers(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    let suite: Cmd = on_host(sh, "rawstat")?
        .envs(facts(sh, arch, &None)?)
        .env(MUSL_CC, tools::musl_gcc(sh, arch)?.unwrap_or_default());
    let filters: &[&str] = match arch.scope {
        Scope::Everything => &["header_tests::"],
        _ => &["header_tests::kernel::", "header_tests::filled::"],
    };
    results.run(arch, "headers", "with its C compiler", || {
        skipping(lacking_musl(arch), suite.args(filters))
    });
    Ok(())
}

/// Checks the declarations, and then everything that `dist` builds.
pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    headers(sh, arch, results)?;
    if arch.scope != Scope::Everything {
        return Ok(());
    }
    let musl = tools::musl_gcc(sh, arch)?;
    let musl_cc = musl.clone().unwrap_or_default();

    tools_for(sh, arch)?;
    let rust = Rust::for_arch(sh, arch, arch.target)?;
    let dist = dist::build(sh, arch)?;
    let musl_dist = match arch.musl_target.zip(musl) {
        Some((target, cc)) => dist::build_for_musl(sh, arch, target, &cc)?,
        None => dist.clone(),
    };
    let old_glibc: Option<PathBuf> = if arch.is_host() {
        tools::old_glibc(sh)?
    } else {
        None
    };
    for runner in tools::runners(sh, arch)? {
        for name in ["command", "c", "programs"] {
            let suite = on_host(sh, name)?
                .envs(rust.env.clone())
                .envs(facts(sh, arch, &runner)?)
                .envs([
                    ("RAWSTAT_DIST", &dist),
                    ("RAWSTAT_MUSL_DIST", &musl_dist),
                    (MUSL_CC, &musl_cc),
                ])
                .envs(old_glibc.iter().map(|dir| ("RAWSTAT_OLD_GLIBC", dir)))
                .env("RUSTFLAGS", rust.flags());
            let suite = match name {
                "command" if !arch.compares_fully => suite.args(SHORT),
                _ if !arch.has_libc() => {
                    suite.args(["--skip=hosted::", "--skip=preload::", "--skip=times::"])
                }
                _ if runner.is_some() => suite,
                // The ignored tests are each for one architecture, natively, and have its name.
                _ => suite.args([
                    "--include-ignored",
                    "--skip",
                    if arch.is_host() {
                        "on_i386"
                    } else {
                        "on_x86_64"
                    },
                ]),
            };
            let lacking: &[&str] = if name == "c" { lacking_musl(arch) } else { &[] };
            results.run(arch, name, place(&runner), || skipping(lacking, suite));
        }
    }
    if arch.native {
        debian(sh, arch, &dist, results)?;
    }
    Ok(())
}

/// Runs Debian's programs with and without the preload library in `dist`.
fn debian(sh: &Shell, arch: &Arch, dist: &Path, results: &Results) -> Result<()> {
    let mut suite: Cmd = on_host(sh, "debian")?
        .envs(facts(sh, arch, &None)?)
        .env("RAWSTAT_DIST", dist);
    if !arch.is_host() {
        suite = suite.env("RAWSTAT_I386_PROGRAMS", tools::i386_programs(sh)?);
    }
    results.run(
        arch,
        "debian",
        "its programs, with the preload library",
        || suite.transcript(),
    );
    Ok(())
}

/// Runs a `test` that measures something, on every architecture with a libc, and prints its
/// figures.
pub fn figures(sh: &Shell, suite: &str, test: &str) -> Result<()> {
    for arch in arch::ALL.iter().filter(|arch| arch.has_libc()) {
        let runner = tools::runners(sh, arch)?.swap_remove(0);
        let rust = Rust::for_arch(sh, arch, arch.target)?;
        let mut command = on_host(sh, suite)?
            .env("RUSTFLAGS", rust.flags())
            .envs(rust.env)
            .envs(facts(sh, arch, &runner)?);
        if suite == "c" {
            command = command.env("RAWSTAT_DIST", dist::build(sh, arch)?);
        }
        let printed = command.args([test, "--nocapture"]).text()?;
        println!(
            "  {:12} {}",
            arch.name,
            printed
                .lines()
                .find_map(|line| line.strip_prefix("figures: "))
                .context("no figures")?
        );
    }
    Ok(())
}
