//! The maintainers' tasks: testing and measuring rawstat on every architecture. Users need none of
//! them, because they build with Cargo and make.

// Each module uses only those above it.
mod shell;

mod arch;

mod fetch;

mod dist;

mod lint;
mod mutants;
mod test;

mod bench;

use std::env;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

const USAGE: &str = "\
Usage: cargo xtask TASK [ARGUMENT]...

On any Linux host:
  mutants [ARGUMENT]...
      check that the tests notice faults in the library, with cargo-mutants

On an x86_64 Debian host:
  test [--only=GROUP] [ARCH]...
                   run every test: natively, under qemu-user and on real kernels
  lint [ARCH]...   rustfmt, shellcheck, clippy and cargo check
  dist [ARCH]...   write the command and the C archives to target/dist/ARCH
  bench [PART]...  measure rawstat beside its peers

With no name these four do them all. They fetch missing compilers, emulators
and kernels, without root, into $RAWSTAT_CACHE, or else ~/.cache/rawstat.

GROUP is library, release, products, flags, miri or package.
PART is seccomp, calls, blocked, instructions, size, footprint or command.
ARCH is one of:";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let words = env::args_os()
        .skip(1)
        .map(|word| word.into_string().ok().context("an argument is not UTF-8"));
    let arguments: Vec<String> = words.collect::<Result<_>>()?;
    let wants_help = arguments.first().is_some_and(|word| word == "help")
        || arguments
            .iter()
            .any(|word| word == "--help" || word == "-h");
    let Some((task, rest)) = arguments.split_first().filter(|_| !wants_help) else {
        println!("{USAGE}\n{}", arch::names().join(" "));
        return Ok(());
    };
    match task.as_str() {
        "test" => match rest.first().and_then(|word| word.strip_prefix("--only=")) {
            Some(group) => test::run(&arch::select(&rest[1..])?, Some(group)),
            None => test::run(&arch::select(rest)?, None),
        },
        "lint" => lint::run(&arch::select(rest)?),
        "dist" => dist::run(&arch::select(rest)?),
        "mutants" => mutants::run(rest),
        "bench" => bench::run(rest),
        _ => bail!("no task is called '{task}'; `cargo xtask help` lists them"),
    }
}
