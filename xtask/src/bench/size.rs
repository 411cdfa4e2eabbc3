//! The `.text` that calls of `stat` add to a `no_std`, `no_main` program.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::products;
use crate::arch::{self, Arch};
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::Capture;

pub fn run(sh: &Shell) -> Result<()> {
    for (profile, title) in [
        ("release", "Cargo's default release profile"),
        ("lto", "LTO"),
    ] {
        println!("\nBytes of .text added by 1 and by 50 call sites of stat, with {title}");
        for arch in arch::ALL.iter().filter(|arch| arch.native) {
            let empty: u64 = rust_program(sh, &products(), arch, profile, "", "cstr", 0)?;
            for (path, crates) in [
                ("cstr", &["rawstat", "rustix", "linux-stat"][..]),
                ("str", &["rawstat", "rustix"]),
            ] {
                print!("  {:7} {path:5}", arch.name);
                for name in crates {
                    let [one, fifty] = [1, 50].map(|sites| {
                        rust_program(sh, &products(), arch, profile, name, path, sites)
                    });
                    match (one, fifty) {
                        (Ok(one), Ok(fifty)) => {
                            print!("  {name} {} {}", one - empty, fifty - empty)
                        }
                        (Err(error), _) | (_, Err(error)) if *name == "linux-stat" => {
                            let text: String = error.to_string();
                            print!(
                                "  {name}: {}",
                                text.lines()
                                    .find(|line| line.starts_with("error"))
                                    .unwrap_or(&text)
                            );
                        }
                        (Err(error), _) | (_, Err(error)) => return Err(error),
                    }
                }
                println!();
            }
        }
    }
    c_programs(sh)
}

/// Builds `xtask/peers/minimal` in `dir`, with that many call sites of the crate `name`, and
/// returns the size of its `.text`.
pub fn rust_program(
    sh: &Shell,
    dir: &Path,
    arch: &Arch,
    profile: &str,
    name: &str,
    path: &str,
    sites: u32,
) -> Result<u64> {
    Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, &[])
        .env("CARGO_TARGET_DIR", dir)
        .args([
            "rustc",
            "--manifest-path=xtask/peers/minimal/Cargo.toml",
            "--target",
            arch.target,
        ])
        .args([
            "--profile",
            profile,
            "--features",
            name,
            "--",
            "-Clink-args=-nostdlib -static -no-pie",
        ])
        .args([
            format!("--cfg=sites=\"{sites}\""),
            format!("--cfg=path=\"{path}\""),
        ])
        .text()?;
    text_size(sh, &dir.join(arch.target).join(profile).join("minimal"))
}

/// The size of `.text` in `program`, after checking that it works.
fn text_size(sh: &Shell, program: &Path) -> Result<u64> {
    sh.cmd(program).text()?;
    let sections: String = cmd!(sh, "size -A {program}").text()?;
    let size: Option<&str> = sections
        .lines()
        .find_map(|line| line.strip_prefix(".text ")?.split_whitespace().next());
    Ok(size.context("no .text section")?.parse()?)
}

fn c_programs(sh: &Shell) -> Result<()> {
    println!("\nBytes of .text in a minimal static C program that calls stat, on x86_64");
    let root: PathBuf = tools::fetch(sh, &["musl-dev"])?;
    let (include, lib) = (
        root.join("usr/include/x86_64-linux-musl"),
        root.join("usr/lib/x86_64-linux-musl"),
    );
    let program: PathBuf = products().join("minimal-c");
    let gcc = || {
        cmd!(
            sh,
            "gcc -Os -static -Wl,--gc-sections xtask/peers/minimal.c -o {program}"
        )
        .quiet()
    };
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
