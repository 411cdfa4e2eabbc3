//! `cargo xtask mutants`: checks that `cargo test --all-features` notices faults in the library.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::fetch::tools;
use crate::shell::{self, Capture, root};

/// Every feature but `cli`, which would add the command to each build.
const LIBRARY: &str = "--features=std,serde,layouts,c,c-posix";

/// Each round gets the mutants that the one before has missed. The first two are quick parts of the
/// last, so the result is that of running the last alone.
const ROUNDS: [&[&str]; 3] = [
    &[
        LIBRARY,
        "-C--test=library",
        "-C--test=layouts",
        "--timeout=30",
    ],
    &[
        LIBRARY,
        "-C--lib",
        "-C--test=fallback",
        "--timeout=60",
        "--",
        "--",
        "i386::",
        "x86_64::",
        "tests::",
    ],
    &["--all-features", "--timeout=300"],
];

/// `arguments` are for cargo-mutants, such as `--file src/fallback/pin.rs`.
pub fn run(arguments: &[String]) -> Result<()> {
    let sh: Shell = shell::new()?;
    let program: PathBuf = tools::cargo_mutants(&sh)?;
    let dir: PathBuf = root().join("target/mutants");
    sh.remove_path(&dir)?;
    copy_without_unsafe_functions(&sh, &dir.join("source"))?;
    let list = |name: &str| sh.read_file(dir.join(format!("mutants.out/{name}.txt")));
    let jobs: String = std::thread::available_parallelism()?.to_string();
    let mut totals: [(&str, usize); 3] = [("caught", 0), ("timeout", 0), ("unviable", 0)];
    for round in ROUNDS {
        let command = cmd!(
            sh,
            "{program} mutants --iterate --profile=dev -j{jobs} --dir={dir}/source --output={dir}"
        )
        .args(arguments)
        .args(round)
        .env_remove("CARGO_TARGET_DIR");
        // 2 and 3 mean that some mutants were missed or timed out.
        let code: Option<i32> = std::process::Command::from(command).status()?.code();
        ensure!(matches!(code, Some(0 | 2 | 3)), "cargo-mutants failed");
        for (name, total) in &mut totals {
            *total += list(name)?.lines().count();
        }
        if list("missed")?.is_empty() {
            break;
        }
        // A mutant that makes the tests hang is caught too, and need not be run again.
        sh.write_file(
            dir.join("mutants.out/caught.txt"),
            list("caught")? + &list("timeout")?,
        )?;
    }
    let missed: String = list("missed")?;
    let counts: [String; 3] = totals.map(|(name, total)| format!("{total} {name}"));
    println!("\n{}, {} missed", counts.join(", "), missed.lines().count());
    ensure!(missed.is_empty(), "no test notices these:\n{missed}");
    Ok(())
}

/// Copies the repository. cargo-mutants skips every `unsafe fn`, which is where the system calls
/// and the C functions are, so the copy declares those safe. Their code stays the same.
fn copy_without_unsafe_functions(sh: &Shell, to: &Path) -> Result<()> {
    let files: String = cmd!(sh, "git ls-files --cached --others --exclude-standard").text()?;
    for file in files.lines().filter(|file| sh.path_exists(file)) {
        let mut text: String = sh.read_file(file)?;
        if file.starts_with("src/") && !file.starts_with("src/bin/") {
            text = text.replace("unsafe fn ", "fn ");
            text = text.replace("unsafe extern \"C\" fn ", "extern \"C\" fn ");
        }
        sh.write_file(to.join(file), text)?;
    }
    Ok(())
}
