//! Code size, stack and build time.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use super::{interleaved, median, products, ratio};
use crate::fetch::tools;
use crate::test;

const CRATES: [&str; 2] = ["rawstat", "rustix"];

pub fn run(sh: &Shell) -> Result<()> {
    minimal_programs(sh)?;
    println!("\nStack for a &CStr call (target: under 768 bytes)");
    test::figures(sh, "programs", "bytes_of_stack")?;
    println!("\nCode, data and unwind tables that a C call pulls in (target: under 4096 bytes)");
    test::figures(sh, "c", "one_call_pulls_in")?;
    clean_builds(sh)
}

fn cargo<'a>(sh: &'a Shell, task: &str, products: &Path) -> Cmd<'a> {
    cmd!(sh, "cargo {task} --quiet --release --manifest-path=xtask/peers/minimal/Cargo.toml --target-dir {products}")
        .quiet()
}

/// The size of `.text` in `program`, after checking that it works.
fn text_size(sh: &Shell, program: &Path) -> Result<String> {
    sh.cmd(program).quiet().run()?;
    let sections: String = cmd!(sh, "size -A {program}").read()?;
    let size: Option<&str> = sections.lines().find_map(|line| line.strip_prefix(".text ")?.split_whitespace().next());
    Ok(size.context("no .text section")?.to_owned())
}

fn minimal_programs(sh: &Shell) -> Result<()> {
    println!("\nBytes of .text in the least static program that calls stat (target: under 128)");
    for (level, name) in ["s", "3"].into_iter().flat_map(|level| CRATES.map(|name| (level, name))) {
        let build: Cmd = cargo(sh, "rustc", &products()).env("CARGO_PROFILE_RELEASE_OPT_LEVEL", level);
        build.args(["--features", name, "--", "-Clink-args=-nostdlib -static -no-pie"]).run()?;
        println!("  {name} at opt-level {level}: {}", text_size(sh, &products().join("release/minimal"))?);
    }
    let root: PathBuf = tools::fetch(sh, &["musl-dev"])?;
    let (include, lib) = (root.join("usr/include/x86_64-linux-musl"), root.join("usr/lib/x86_64-linux-musl"));
    let program: PathBuf = products().join("minimal-c");
    let gcc = || cmd!(sh, "gcc -Os -static -Wl,--gc-sections xtask/peers/minimal.c -o {program}").quiet();
    gcc()
        .args(["-nostdlib", "-nostdinc", "-isystem"])
        .arg(include)
        .args(["crt1.o", "libc.a"].map(|file| lib.join(file)))
        .run()?;
    println!("  musl {}", text_size(sh, &program)?);
    gcc().run()?;
    println!("  glibc {}", text_size(sh, &program)?);
    Ok(())
}

fn clean_builds(sh: &Shell) -> Result<()> {
    let times: Vec<Vec<f64>> = interleaved(CRATES.len(), 7, |index| {
        let (folder, start) = (sh.create_temp_dir()?, Instant::now());
        // With LTO the library's code would not be generated yet.
        let build: Cmd = cargo(sh, "build", folder.path()).env("CARGO_PROFILE_RELEASE_LTO", "false");
        build.args(["--package", CRATES[index]]).run()?;
        Ok(start.elapsed().as_secs_f64())
    })?;
    println!("\nClean release build with dependencies (target: a third of rustix with fs, or less)");
    println!("  {:.2} s, {} of rustix's {:.2} s", median(&times[0]), ratio(&times[0], &times[1]), median(&times[1]));
    Ok(())
}
