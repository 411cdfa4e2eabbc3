//! The C archives in `target/dist`, with the architecture's real C compiler.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod archives;
mod hardening;
mod headers;
mod hosted;
mod old_glibc;
mod preload;
mod programs;
mod times;

use std::path::{Path, PathBuf};
use std::process::Command;

use support::scratch::Scratch;
use support::target;

const NATIVE: &str = "librawstat.a";
const POSIX: &str = "librawstat_posix.a";

/// Those that were built: with no libc, or with `POSIX=no`, there is no POSIX one.
fn both() -> &'static [&'static str] {
    &[NATIVE, POSIX][..1 + usize::from(target::dist().join(POSIX).exists())]
}

/// Builds `source` from this directory, and returns the program and the linker's output.
fn build(source: &str, archives: &[&str], options: &[&str]) -> (tempfile::TempPath, String) {
    build_by(target::cc(), &target::dist(), source, archives, options)
}

/// The same by `cc`, with the archives in `dist`.
fn build_by(
    mut cc: Command,
    dist: &Path,
    source: &str,
    archives: &[&str],
    options: &[&str],
) -> (tempfile::TempPath, String) {
    let program = crate::support::temporary_program();
    let archives: Vec<PathBuf> = archives.iter().map(|name| dist.join(name)).collect();
    cc.args(["-O2", "-Wall", "-Wextra", "-Werror", "-I"])
        .arg(dist)
        .args(options);
    let output = support::output(
        cc.arg(target::root().join("tests/c").join(source))
            .args(archives)
            .arg("-o")
            .arg(&program),
    );
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success() && !printed.contains("warning"),
        "{cc:?}\n{printed}"
    );
    (program, printed)
}

/// Runs `program` in `scratch`.
fn start(program: &Path, scratch: &Scratch) -> Command {
    let mut command = loaded(program, &[]);
    command.current_dir(scratch.root());
    command
}

/// Runs `program`; a dynamic one through the loader that came with the compiler, with `options`.
fn loaded(program: &Path, options: &[&str]) -> Command {
    let Some(loader) = support::elf::interpreter(program) else {
        return target::run(program);
    };
    // `..`, because on mips64el the loader's directory is not one that the compiler searches.
    let names = [loader.rsplit('/').next().unwrap(), &format!("..{loader}")];
    let found = names.map(|name| target::compilers_file(target::cc(), name));
    let mut command = target::run(found.iter().find(|path| path.is_absolute()).unwrap());
    let libc = target::compilers_file(target::cc(), "libc.so.6");
    command.arg("--library-path").arg(libc.parent().unwrap());
    command.args(options).arg(program);
    command
}
