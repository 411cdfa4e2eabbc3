//! The one entry point for building, testing and measuring rawstat.

mod arch;
mod archive;
mod bench;
mod debian;
mod dist;
mod guest;
mod lint;
mod rust;
mod targets;
mod test;
mod tools;

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use xshell::Shell;

const USAGE: &str = "\
Usage: cargo xtask TASK [NAME]...

  test [ARCH]...   run every test: natively, under qemu-user and on real kernels
  lint [ARCH]...   rustfmt, clippy and cargo check
  dist [ARCH]...   write the command and the C archives to target/dist/ARCH
  bench [PART]...  measure rawstat beside its peers

ARCH is x86_64, i386, aarch64, armv7 or riscv64; PART is calls, instructions,
footprint or command. With no name a task does them all.

Missing compilers, emulators and kernels are fetched, without root, into
$RAWSTAT_CACHE, or else ~/.cache/rawstat.";

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[String]) -> Result<()> {
    let wants_help: bool = arguments.iter().any(|word| ["help", "--help", "-h"].contains(&word.as_str()));
    let Some((task, names)) = arguments.split_first().filter(|_| !wants_help) else {
        println!("{USAGE}");
        return Ok(());
    };
    ensure!(
        cfg!(all(target_os = "linux", target_arch = "x86_64")),
        "the tasks need an x86_64 Linux host; elsewhere on Linux, run: cargo test --features cli"
    );
    let sh: Shell = Shell::new()?;
    sh.change_dir(root());
    // The tasks look for what cargo writes, so they must know where that is.
    sh.set_var("CARGO_TARGET_DIR", root().join("target"));
    match task.as_str() {
        "test" => test::run(&sh, &arch::select(names)?),
        "lint" => lint::run(&sh, &arch::select(names)?),
        "dist" => arch::select(names)?.into_iter().try_for_each(|arch| dist::build(&sh, arch).map(drop)),
        "bench" => bench::run(&sh, names),
        _ => bail!("no task is called '{task}'\n\n{USAGE}"),
    }
}

/// The top of the checkout.
fn root() -> &'static Path {
    let xtask: &Path = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Where fetched tools are kept. It outlives a checkout.
fn cache() -> Result<PathBuf> {
    let set = |name: &str| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let usual = || Some(set("XDG_CACHE_HOME").or_else(|| Some(set("HOME")?.join(".cache")))?.join("rawstat"));
    let path: PathBuf = set("RAWSTAT_CACHE").or_else(usual).context("set HOME or RAWSTAT_CACHE, for fetched tools")?;
    Ok(std::path::absolute(path)?)
}

/// Shows progress.
fn step(what: &str) {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    eprintln!("==> [{:3} s] {what}", START.elapsed().as_secs());
}
