//! Checks that the system call preserves every register that the compiler considers preserved.
//!
//! One program fills all registers, makes a system call on a real kernel, and reports those that
//! changed. Each must be an output or a clobber of the library's `asm!`, as the compiler recorded
//! it in LLVM IR. So the result does not depend on what the optimiser keeps in registers.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use super::register_sets::{self, Class, RegisterSet};
use crate::arch::Arch;
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell::Capture;

fn set_of(arch: &Arch) -> Result<&'static RegisterSet> {
    let set: Option<&RegisterSet> = register_sets::ALL.iter().find(|set| set.arch == arch.name);
    set.with_context(|| format!("register_sets.rs has no entry for {}", arch.name))
}

/// Each register's class and its number or name in that class, in the order of loading.
fn registers(set: &RegisterSet) -> Vec<(&Class, String)> {
    let expand = |word: &str| -> Vec<String> {
        let range = word
            .split_once('-')
            .and_then(|(first, last)| Some(first.parse::<u8>().ok()?..=last.parse().ok()?));
        range.map_or(vec![word.into()], |range| {
            range.map(|number| number.to_string()).collect()
        })
    };
    let classes = set.classes.iter();
    classes
        .flat_map(|class| {
            class
                .numbers
                .split(' ')
                .flat_map(expand)
                .map(move |number| (class, number))
        })
        .collect()
}

/// Builds the program that reports the changed registers, in `dir`.
pub fn build(sh: &Shell, arch: &Arch, dir: &Path) -> Result<PathBuf> {
    let set: &RegisterSet = set_of(arch)?;
    let RegisterSet {
        start,
        step,
        arguments,
        exit,
        ..
    } = set;
    let registers: Vec<(&Class, String)> = registers(set);
    let line =
        |template: &str, number: &str| format!("{}; {step}\n", template.replace('N', number));
    let loads: String = registers
        .iter()
        .map(|(class, number)| line(class.load, number))
        .collect();
    let stores: String = registers
        .iter()
        .rev()
        .map(|(class, number)| line(class.store, number))
        .collect();
    let functions: [String; 2] =
        [("with_call", set.call), ("without_call", "")].map(|(name, call)| {
            format!(
                ".text; .globl {name}; .type {name}, %function; {name}:\n\
             {start}\n{loads}{arguments}\n{call}\n{step}\n{stores}{exit}\n"
            )
        });
    let (source, program): (PathBuf, PathBuf) = (dir.join("registers.s"), dir.join("registers"));
    sh.write_file(&source, functions.concat())?;
    let gcc: PathBuf = tools::gcc(sh, arch)?;
    let count: String = format!("-DREGISTERS={}", registers.len());
    cmd!(sh, "{gcc} -static -O1 -Wall -Werror -z noexecstack {count} xtask/src/test/registers.c {source} -o {program}")
        .text()?;
    Ok(program)
}

/// Compares that program's `report` with each system call in an optimised build of the library.
pub fn check(sh: &Shell, arch: &Arch, dir: &Path, report: &str) -> Result<()> {
    let set: &RegisterSet = set_of(arch)?;
    let names: Vec<String> = registers(set)
        .iter()
        .map(|(class, number)| class.name.replace('N', number))
        .collect();
    let indices: &str = report
        .lines()
        .find_map(|line| line.strip_prefix("changed registers:"))
        .context("no registers reported")?;
    let changed: Vec<&str> = indices
        .split_whitespace()
        .map(|index| Ok(&*names[index.parse::<usize>()?]))
        .collect::<Result<_>>()?;
    ensure!(!changed.is_empty(), "not even the result register changed");

    let ir: String = llvm_ir(sh, arch, dir)?;
    let mut calls: usize = 0;
    for asm in ir
        .lines()
        .filter(|line| line.contains(" asm ") && line.contains(set.instruction))
    {
        // A naked or `global_asm!` function has no constraints. Its callers expect a C call.
        let is_global: bool = asm.starts_with("module asm");
        let constraints: Option<&str> = asm.split('"').nth(3).or(is_global.then_some(""));
        let constraints: &str = constraints.context("an asm has no constraints")?;
        let outputs = constraints
            .split(',')
            .filter(|constraint| constraint.starts_with(['=', '~']));
        let mut declared: Vec<&str> = outputs
            .filter_map(|output| output.split(['{', '}']).nth(1))
            .collect();
        if is_global {
            declared.extend(set.call_clobbered);
        }
        let missing: Vec<&&str> = changed
            .iter()
            .filter(|name| !declared.contains(name))
            .collect();
        ensure!(
            missing.is_empty(),
            "the kernel destroys {missing:?}, which are not declared in:\n{asm}"
        );
        calls += 1;
    }
    ensure!(calls > 0, "the LLVM IR has no `{}`", set.instruction);
    Ok(())
}

/// The LLVM IR of a program that uses the whole library.
fn llvm_ir(sh: &Shell, arch: &Arch, dir: &Path) -> Result<String> {
    let path: PathBuf = dir.join("probe.ll");
    Rust::for_arch(sh, arch, arch.target)?
        .cargo(sh, &[])
        .env("CARGO_TARGET_DIR", dir)
        .args([
            "rustc",
            "--release",
            "--manifest-path=tests/programs/probe/Cargo.toml",
            "--target",
            arch.target,
        ])
        .args([
            "--",
            "-Ccodegen-units=1",
            &format!("--emit=llvm-ir={}", path.display()),
        ])
        .text()?;
    Ok(sh.read_file(path)?)
}
