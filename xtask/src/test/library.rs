//! Runs the library's suite, built for an architecture.

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use super::harness::{compile, place, settings, skipping, static_tests};
use super::{Results, bare, guest};
use crate::arch::{Arch, Scope};
use crate::fetch::tools;
use crate::shell::{Capture, step};

/// Runs it with features, and then as the architecture's variant.
pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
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
            let options: [&str; 3] = ["--network=none", "--ignore-cgroups", "--platform=ptrace"];
            let command = cmd!(sh, "{runsc} --root={state} {options...} do -cwd / {suite}");
            let command = command.args(["--include-ignored", "contract::", "gvisor::"]);
            // runsc changes the owner of its standard input, so that must not be /dev/null.
            let command = command.stdin("");
            // gVisor has neither mount namespaces nor setfsuid.
            results.run(arch, "gvisor", "the library's contract", || {
                skipping(&["needs root", "setfsuid"], command)
            });
        }
    }
    Ok(())
}
