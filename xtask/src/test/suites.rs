//! Builds and runs each suite.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::Value;
use xshell::{Cmd, Shell, cmd};

use super::{Results, bare, guest};
use crate::arch::{self, Arch, Scope};
use crate::dist;
use crate::fetch::rust::{self, Rust};
use crate::fetch::tools;
use crate::shell::{Capture, root, step};

/// Test programs by name.
type Programs = BTreeMap<String, PathBuf>;

type Variables = Vec<(String, PathBuf)>;

const MUSL_CC: &str = "RAWSTAT_MUSL_CC";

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
fn on_host<'a>(sh: &'a Shell, name: &str) -> Result<Cmd<'a>> {
    static BUILT: OnceLock<Result<Programs>> = OnceLock::new();
    let suites = ["command", "c", "programs", "package"].map(|name| format!("--test={name}"));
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
fn settings(sh: &Shell, arch: &Arch, target: &str, runner: &Option<PathBuf>) -> Result<Variables> {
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
fn skipping(lacking: &[&str], tests: Cmd) -> Result<String> {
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

/// What the tests of the C interface lack for `arch`.
fn lacking_musl(arch: &Arch) -> &'static [&'static str] {
    if arch.has_libc() && !arch.in_debian_12 {
        &["musl"]
    } else {
        &[]
    }
}

fn place(runner: &Option<PathBuf>) -> &'static str {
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

/// The library's suite, with features and then as the architecture's variant.
pub fn library(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    if arch.scope == Scope::Library {
        return bare::run(sh, arch, results);
    }
    if !arch.has_libc() {
        return Ok(());
    }
    let variant = arch.variant.map(|(target, flags)| (target, flags, ""));
    for (target, flags, features) in [(arch.target, &[][..], "std,layouts")]
        .into_iter()
        .chain(variant)
    {
        let with: &str = if features.is_empty() {
            "with no feature"
        } else {
            "with features"
        };
        let what: String = [&[target, with], flags].concat().join(" ");
        let cargo: Cmd =
            static_tests(sh, arch, target, flags)?.args(["--test=library", "--features", features]);
        let suite = &step(
            &format!("{}: building the library's suite for {what}", arch.name),
            || compile(cargo),
        )?["library"];
        // The emulated processor is the oldest that the first target supports.
        for runner in tools::runners(sh, arch)?
            .into_iter()
            .filter(|runner| runner.is_none() || target == arch.target)
        {
            let command: Cmd = cmd!(sh, "env").args(&runner).arg(suite);
            let command: Cmd = command.envs(settings(sh, arch, target, &runner)?);
            results.run(arch, "library", place(&runner), || match runner {
                Some(_) => skipping(&["needs a real kernel"], command),
                None => command.transcript(),
            });
        }
        if arch.kernel().is_some() {
            results.run(arch, "kernel", "Debian's, under qemu-system", || {
                guest::run(sh, arch, std::slice::from_ref(suite), None)
            });
        }
        if arch.is_host() && !features.is_empty() {
            let runsc = tools::find(sh, "runsc", &["runsc"], "")?;
            let state = sh.create_temp_dir()?;
            let state = state.path();
            let command = cmd!(
                sh,
                "{runsc} --root={state} --network=none --ignore-cgroups --platform=ptrace do -cwd / {suite}"
            );
            let command = command.args(["--include-ignored", "contract::", "gvisor::"]);
            // gVisor has neither mount namespaces nor setfsuid.
            results.run(arch, "gvisor", "the library's contract", || {
                skipping(&["needs root", "setfsuid"], command)
            });
        }
    }
    Ok(())
}

/// Puts on the suites' `PATH` what they start for `arch`.
pub fn tools_for(sh: &Shell, arch: &Arch) -> Result<()> {
    tools::find(sh, "strace", &["strace"], "")?;
    if arch.is_host() {
        tools::find(sh, "runsc", &["runsc"], "")?;
        tools::find(sh, "proot", &["proot"], "")?;
    }
    Ok(())
}

/// Compares the declarations with the C headers.
pub fn headers(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    let suite: Cmd = on_host(sh, "rawstat")?
        .envs(facts(sh, arch, &None)?)
        .env(MUSL_CC, tools::musl_gcc(sh, arch)?.unwrap_or_default());
    let filters: &[&str] = match arch.scope {
        Scope::Everything => &["headers::"],
        _ => &["headers::kernel::", "headers::filled::"],
    };
    results.run(arch, "headers", "with its C compiler", || {
        skipping(lacking_musl(arch), suite.args(filters))
    });
    Ok(())
}

/// Checks the declarations, and then everything that `dist` builds.
pub fn products(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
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
                _ if !arch.has_libc() => suite.args(["--skip=hosted::", "--skip=preload::"]),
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
    Ok(())
}

/// Puts on the package suite's `PATH` what it starts.
pub fn tools_for_package(sh: &Shell) -> Result<()> {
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
    // The guests of the Unicorn example.
    for name in ["mips", "powerpc", "armv5", "aarch64"] {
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
    for target in [arch::I686, "i686-unknown-linux-musl"] {
        Rust::for_user(sh, target)?;
    }
    tools::find(sh, "busybox", &["busybox-static"], "")?;
    tools::find(sh, "coreutils", &["rust-coreutils"], "")?;
    tools::python_with_unicorn(sh)?;
    tools::python_with_current_unicorn(sh)?;
    Ok(())
}

/// The README's test command, without root.
fn as_ordinary_user<'a>(sh: &'a Shell, name: &str) -> Result<Cmd<'a>> {
    // In this namespace root has no capabilities, but still reaches its checkout and its compiler.
    let unshare: &[&str] = match cmd!(sh, "id -u").text()?.as_str() {
        "0" => &["unshare", "--user", "--map-user=1000", "--map-group=1001"],
        _ => &[],
    };
    let mut path: OsString = tools::newer_gnu_stat(sh)?.into();
    path.extend([":".into(), tools::path()?]);
    Ok(cmd!(sh, "env {unshare...} cargo test --all-features")
        .env("PATH", path)
        // Other suites are running the command in the usual directory.
        .env("CARGO_TARGET_DIR", dist::products(name)))
}

/// The command of docs/qemu.md, with nothing but Cargo's linker and runner.
pub fn cross(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    let rust: Rust = Rust::for_arch(sh, arch, arch.target)?;
    let runner: String = format!("qemu-{} -L {}", arch.qemu, tools::sysroot(sh, arch)?);
    tools::runners(sh, arch)?;
    let command: Cmd = as_ordinary_user(sh, "cross")?.args(["--target", arch.target]);
    let command: Cmd = command
        .envs(rust.env)
        .env_remove(MUSL_CC)
        .env(rust::setting(arch.target, "RUNNER"), runner);
    let lacking: [&str; 4] = ["needs root", "needs a real kernel", "C.UTF-8", "musl"];
    results.run(
        arch,
        "host",
        "cargo test --target, as an ordinary user",
        || skipping(&lacking, command),
    );
    Ok(())
}

/// The suites that no architecture changes.
pub fn package(sh: &Shell, host: &Arch, results: &Results) -> Result<()> {
    sh.set_var(MUSL_CC, tools::musl_gcc(sh, host)?.unwrap_or_default());
    results.run(
        host,
        "host",
        "as an ordinary user, with Debian 13's GNU stat",
        || skipping(&["needs root"], as_ordinary_user(sh, "user")?),
    );
    results.run(host, "host", "the list of targets", || {
        cmd!(sh, "cargo test --package=xtask").transcript()
    });

    tools_for_package(sh)?;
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
