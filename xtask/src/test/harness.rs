//! Builds the test programs, and tells them about the architecture under test.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::Value;
use xshell::{Cmd, Shell, cmd};

use crate::arch::Arch;
use crate::dist;
use crate::fetch::rust::{self, Rust};
use crate::fetch::tools;
use crate::shell::{Capture, step};

/// Test programs by name.
type Programs = BTreeMap<String, PathBuf>;

type Variables = Vec<(String, PathBuf)>;

/// The variable that names a C compiler for musl.
pub const MUSL_CC: &str = "RAWSTAT_MUSL_CC";

/// Builds the tests that `cargo_test` names.
pub fn compile(cargo_test: Cmd) -> Result<Programs> {
    let mut programs = Programs::new();
    let output = cargo_test
        .args(["--no-run", "--message-format=json-render-diagnostics"])
        .ignore_status()
        .output()?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for line in String::from_utf8(output.stdout)?.lines() {
        let message: Value = serde_json::from_str(line)?;
        if let Some(program) = message["executable"]
            .as_str()
            .filter(|_| message["profile"]["test"] == true)
        {
            programs.insert(
                message["target"]["name"]
                    .as_str()
                    .context("cargo named no target")?
                    .into(),
                program.into(),
            );
        }
    }
    Ok(programs)
}

/// The suite `name` for the host, where `rawstat` is the unit tests. All are built once.
pub fn on_host<'a>(sh: &'a Shell, name: &str) -> Result<Cmd<'a>> {
    static BUILT: OnceLock<Result<Programs>> = OnceLock::new();
    let suites =
        ["command", "c", "debian", "programs", "package"].map(|name| format!("--test={name}"));
    let build = || {
        compile(cmd!(
            sh,
            "cargo test --profile=dev --features=cli,c,c-posix,layouts --lib {suites...}"
        ))
    };
    let built = BUILT.get_or_init(|| step("building the suites that run on the host", build));
    let programs = built.as_ref().map_err(|error| anyhow!("{error:#}"))?;
    Ok(sh.cmd(&programs[name]).env("PATH", tools::path()?))
}

/// Cargo's variables for the linker and the runner of `target`, which the tests read too.
pub fn settings(
    sh: &Shell,
    arch: &Arch,
    target: &str,
    runner: &Option<PathBuf>,
) -> Result<Variables> {
    let mut all: Variables = vec![(rust::setting(target, "LINKER"), tools::gcc(sh, arch)?)];
    all.extend(
        runner
            .clone()
            .map(|it| (rust::setting(target, "RUNNER"), it)),
    );
    Ok(all)
}

/// The same for a suite that runs on the host, and so must be told the target.
pub fn facts(sh: &Shell, arch: &Arch, runner: &Option<PathBuf>) -> Result<Variables> {
    let mut all: Variables = settings(sh, arch, arch.target, runner)?;
    all.push(("RAWSTAT_TARGET".into(), arch.target.into()));
    Ok(all)
}

/// Runs tests of which some need one of `lacking`, and are skipped. No other may lack anything.
pub fn skipping(lacking: &[&str], tests: Cmd) -> Result<String> {
    if lacking.is_empty() {
        return tests.transcript();
    }
    let printed: String = tests.env_remove(super::NO_SKIP).transcript()?;
    let skipped = Vec::from_iter(
        printed
            .lines()
            .filter(|line| line.contains("SKIPPED: it needs")),
    );
    ensure!(!skipped.is_empty(), "no test needs {lacking:?}");
    let is_allowed = |line: &&str| lacking.iter().any(|what| line.contains(what));
    ensure!(
        skipped.iter().all(is_allowed) || !super::is_strict(),
        "only tests that need {lacking:?} may be skipped:\n{}",
        skipped.join("\n")
    );
    Ok(printed)
}

/// Where `runner` runs a program, for the report.
pub fn place(runner: &Option<PathBuf>) -> &'static str {
    if runner.is_some() {
        "under qemu-user"
    } else {
        "natively"
    }
}

/// `cargo test` for unoptimised static programs, which also run on a booted kernel.
pub fn static_tests<'a>(
    sh: &'a Shell,
    arch: &Arch,
    target: &str,
    flags: &[&str],
) -> Result<Cmd<'a>> {
    let own: [&str; 2] = ["--cfg=rawstat_cross", "-Ctarget-feature=+crt-static"];
    Ok(Rust::for_arch(sh, arch, target)?
        .cargo(sh, &[flags, &own].concat())
        .env(
            "CARGO_TARGET_DIR",
            dist::products(&format!("{}-tests", arch.name)),
        )
        .env("CARGO_PROFILE_TEST_OPT_LEVEL", "0")
        .args(["test", "--target", target]))
}
