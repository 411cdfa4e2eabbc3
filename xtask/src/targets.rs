//! The targets that are only compiled, and those that must not compile.

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::arch::Arch;
use crate::rust::Rust;
use crate::step;

const UNSUPPORTED: [&str; 2] = ["x86_64-unknown-linux-gnux32", "powerpc64le-unknown-linux-gnu"];

/// Builds `core` and the library for each.
pub fn run(sh: &Shell, archs: &[&Arch]) -> Result<()> {
    let rust: Rust = Rust::with_sources(sh)?;
    let cargo = |task: &str| -> Cmd {
        rust.cargo(sh).args([task, "--lib", "-Zbuild-std=core", "--target-dir=target/build-std"])
    };
    let targets: Vec<&str> = archs.iter().flat_map(|arch| arch.compiled_only).copied().collect();
    step(&format!("compiling the library for {}", targets.join(", ")));
    // The C functions make the compiler assemble the inline system calls.
    cargo("build").arg("--features=c").args(targets.iter().flat_map(|target| ["--target", target])).run()?;

    for target in UNSUPPORTED.iter().filter(|_| archs.iter().any(|arch| arch.is_host())) {
        step(&format!("expecting one clear error for {target}"));
        let said: String = cargo("check").args(["--color=never", "--target", target]).ignore_status().read_stderr()?;
        let clear: bool = said.contains("error: rawstat supports Linux") && said.ends_with("due to 1 previous error");
        ensure!(clear, "for {target} the compiler said:\n{said}");
    }
    Ok(())
}
