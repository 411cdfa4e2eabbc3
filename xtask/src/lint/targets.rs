//! The targets that are only compiled, and the unsupported ones.

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell};

use crate::arch::{Arch, UNSUPPORTED};
use crate::dist::products;
use crate::fetch::rust::Rust;
use crate::shell::{Capture, step};

/// Unsupported targets that have a standard library.
const HOSTED: [&str; 3] = [
    "x86_64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "wasm32-unknown-unknown",
];

/// Builds their standard libraries too.
pub fn run(sh: &Shell, archs: &[&Arch]) -> Result<()> {
    let rust = Rust::with_sources(sh)?;
    let cargo = |task: &str, library: &str, targets: &[&str]| -> Cmd {
        // Nothing can link them here, so a linker that does nothing lets the command be compiled
        // too.
        rust.cargo(sh, &["-Clinker=true", "-Cdebuginfo=0"])
            .env("CARGO_TARGET_DIR", products("targets"))
            .args([task, "--color=never", &format!("-Zbuild-std={library}")])
            .args(targets.iter().flat_map(|target| ["--target", target]))
    };
    let (bare, hosted): (Vec<&str>, Vec<&str>) = archs
        .iter()
        .flat_map(|arch| arch.compiled_only)
        .partition(|target| target.ends_with("-none"));
    for (library, targets, features) in [
        ("std,panic_abort", &hosted, "--all-features"),
        ("std,panic_abort", &hosted, super::FREESTANDING),
        (
            "core,alloc",
            &bare,
            "--features=alloc,serde,layouts,cli,c,c-posix",
        ),
    ] {
        if !targets.is_empty() {
            step(
                &format!("compiling {features} for {}", targets.join(", ")),
                || cargo("build", library, targets).arg(features).text(),
            )?;
        }
    }
    if !archs.iter().any(|arch| arch.is_host()) {
        return Ok(());
    }
    let bare: Vec<&str> = UNSUPPORTED
        .iter()
        .copied()
        .chain(["thumbv7em-none-eabi"])
        .collect();
    // Without optimisation, LLVM crashes on `compiler_builtins` for m68k.
    let check = |library: &str, targets: &[&str]| cargo("check", library, targets).arg("--release");
    for (library, targets, features) in [
        ("std,panic_abort", &HOSTED[..], "std"),
        ("core,alloc", &bare, "alloc"),
    ] {
        step(
            &format!(
                "the layouts, and else one clear error, for {}",
                targets.join(", ")
            ),
            || {
                for features in ["layouts".into(), format!("layouts,serde,{features}")] {
                    let printed = check(library, targets)
                        .args(["--features", &features])
                        .capture()?
                        .stderr;
                    let printed = String::from_utf8_lossy(&printed);
                    ensure!(!printed.contains("`rawstat` (lib) generated"), "{printed}");
                }
                for target in targets {
                    let printed = check(library, &[target]).ignore_status().read_stderr()?;
                    let error: &str = match target.starts_with("m68k") {
                        true => "error: rawstat makes no system calls on m68k, because LLVM",
                        false => "error: rawstat supports Linux",
                    };
                    let is_clear: bool = printed.contains(error) && printed.contains("`layouts`");
                    ensure!(
                        is_clear && printed.ends_with("due to 1 previous error"),
                        "for {target} the compiler printed:\n{printed}"
                    );
                }
                Ok(())
            },
        )?;
    }
    Ok(())
}
