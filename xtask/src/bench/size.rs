//! The `.text` that calls of `stat` add to a `no_std`, `no_main` program.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::products;
use crate::arch::{self, Arch, HOST};
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::Capture;

pub fn run(sh: &Shell) -> Result<()> {
    let native: Vec<&Arch> = arch::ALL.iter().filter(|arch| arch.native).collect();
    for (profile, title) in [
        ("release", "Cargo's default release profile"),
        ("lto", "LTO"),
    ] {
        println!("\nBytes of .text added by 1 and by 50 call sites of stat, with {title}");
        for arch in &native {
            let size = |cfgs: &str| rust_program(sh, &products(), arch, profile, cfgs);
            let empty: u64 = size("sites=0")?;
            for path in ["cstr", "str"] {
                print!("  {:7} {path:5}", arch.name);
                for peer in ["rawstat", "rustix"] {
                    let one: u64 = size(&format!("sites=1 peer={peer} path={path}"))?;
                    let fifty: u64 = size(&format!("sites=50 peer={peer} path={path}"))?;
                    print!("  {peer} {} {}", one - empty, fifty - empty);
                }
                println!();
            }
        }
    }
    let linked: Result<u64> = rust_program(
        sh,
        &products(),
        HOST,
        "release",
        "sites=1 peer=linux-stat path=cstr",
    );
    println!("linux-stat links without std: {}", linked.is_ok());
    native.iter().try_for_each(|arch| one_call(sh, arch))?;
    c_programs(sh)
}

/// The methods of each named ABI, and `stat` in a program that already uses rustix.
fn one_call(sh: &Shell, arch: &Arch) -> Result<()> {
    println!(
        "\nBytes of .text added by one call with a &CStr on {}, with the default profile",
        arch.name
    );
    let size = |cfgs: &str| rust_program(sh, &products(), arch, "release", cfgs);
    let abis: &[(&str, u32)] = match arch.is_host() {
        true => &[("statx", 900), ("newstat", 150)],
        false => &[
            ("statx", 900),
            ("stat64", 300),
            ("newstat", 300),
            ("oldstat", 300),
        ],
    };
    let empty: u64 = size("sites=0")?;
    for (abi, limit) in abis {
        print!("  {abi:8} (target: at most {limit})");
        for method in ["stat", "lstat", "fstat", "fstatat"] {
            let cfgs: String =
                format!("sites=1 path=cstr peer=rawstat abi abi={abi} method={method}");
            print!("  {method} {}", size(&cfgs)? - empty);
        }
        println!();
    }
    let statx: u64 = size("sites=1 path=cstr peer=rawstat method=statx")? - empty;
    println!("  the function statx: {statx}");
    let empty: u64 = size("sites=0 uses_rustix")?;
    let named: &str = "peer=rawstat abi abi=statx method=stat";
    for cfgs in ["peer=rustix", "peer=rawstat", named] {
        let bytes: u64 = size(&format!("sites=1 path=cstr uses_rustix {cfgs}"))? - empty;
        println!("  beside other calls of rustix, {cfgs}: {bytes}");
    }
    Ok(())
}

/// Builds `xtask/peers/minimal` in `dir` with the words of `cfgs`, and returns the size of its
/// `.text`.
pub fn rust_program(sh: &Shell, dir: &Path, arch: &Arch, profile: &str, cfgs: &str) -> Result<u64> {
    let features = ["rawstat", "rustix", "linux-stat"]
        .into_iter()
        .filter(|name| cfgs.contains(name));
    let cfgs = cfgs.split(' ').map(|word| match word.split_once('=') {
        Some((name, value)) => format!("--cfg={name}=\"{value}\""),
        None => format!("--cfg={word}"),
    });
    Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, &[])
        .env("CARGO_TARGET_DIR", dir)
        .args(["rustc", "--manifest-path=xtask/peers/minimal/Cargo.toml"])
        .args(["--target", arch.target, "--profile", profile])
        .args(features.map(|name| format!("--features={name}")))
        .args(["--", "-Clink-args=-nostdlib -static -no-pie"])
        .args(cfgs)
        .text()?;
    text_size(sh, &dir.join(arch.target).join(profile).join("minimal"))
}

/// The size of `.text` in `program`, after checking that it works.
fn text_size(sh: &Shell, program: &Path) -> Result<u64> {
    // Its standard input has an inode number that even oldstat can hold.
    cmd!(sh, "sh -c '\"$0\" </dev/null' {program}").text()?;
    let sections: String = cmd!(sh, "size -A {program}").text()?;
    let size: Option<&str> = sections
        .lines()
        .find_map(|line| line.strip_prefix(".text ")?.split_whitespace().next());
    Ok(size.context("no .text section")?.parse()?)
}

fn c_programs(sh: &Shell) -> Result<()> {
    println!("\nBytes of .text in a minimal static C program that calls stat, on x86_64");
    let program: PathBuf = products().join("minimal-c");
    let musl: PathBuf = tools::musl_gcc(sh, HOST)?.context("there is no musl")?;
    for (name, gcc) in [("musl", musl), ("glibc", tools::gcc(sh, HOST)?)] {
        cmd!(
            sh,
            "{gcc} -Os -static -Wl,--gc-sections xtask/peers/minimal.c -o {program}"
        )
        .text()?;
        println!("  {name} {}", text_size(sh, &program)?);
    }
    Ok(())
}
