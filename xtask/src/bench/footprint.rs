//! Stack use, the size of the C functions, and build time.

use std::time::Instant;

use anyhow::Result;
use xshell::Shell;

use super::{interleaved, median, ratio, size};
use crate::arch::HOST;
use crate::test;

const CRATES: [&str; 2] = ["rawstat", "rustix"];

pub fn run(sh: &Shell) -> Result<()> {
    println!("\nStack for a &CStr call (target: under 1,024 bytes)");
    test::figures(sh, "programs", "bytes_of_stack")?;
    println!("\nCode, data and unwind tables that a C call pulls in");
    test::figures(sh, "c", "one_call_pulls_in")?;
    println!(
        "\nWhat a dynamic C program gains from stat, from all four, from stat with pkg-config's"
    );
    println!("flags, and from one call of each archive; and the size of librawstat_preload.so");
    test::figures(sh, "c", "a_dynamic_program_gains")?;
    clean_builds(sh)
}

fn clean_builds(sh: &Shell) -> Result<()> {
    let times: Vec<Vec<f64>> = interleaved(CRATES.len(), 7, |index| {
        let (dir, start) = (sh.create_temp_dir()?, Instant::now());
        let cfgs: String = format!("sites=1 path=cstr peer={}", CRATES[index]);
        size::rust_program(sh, dir.path(), HOST, "release", &cfgs)?;
        Ok(start.elapsed().as_secs_f64())
    })?;
    println!(
        "\nClean release build of a minimal program (target: a third of rustix with fs, or less)"
    );
    println!(
        "  {:.2} s, {} of rustix's {:.2} s",
        median(&times[0]),
        ratio(&times[0], &times[1]),
        median(&times[1])
    );
    Ok(())
}
