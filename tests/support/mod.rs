//! What the suites share.

#![allow(
    dead_code,
    unused_imports,
    unused_macros,
    reason = "no suite uses all of it"
)]

pub mod abis;
mod bpf;
pub mod elf;
pub mod fuse;
pub mod scratch;
pub mod seccomp;
mod settings;
#[macro_use]
pub mod skip;
pub mod target;

use std::path::PathBuf;
use std::process::{Command, Output};

pub use skip::{Needed, needs, note, only};

/// One of the `choices`.
pub fn pick(random: &mut fastrand::Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// The same numbers in every run.
pub fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(0x57a7)
}

/// Where `program` is on this process's `PATH`.
pub fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|dir| dir.join(program))
        .find(|path| path.is_file())
}

/// The same, for a test that cannot run without it.
pub fn tool(program: &str) -> Needed<PathBuf> {
    let found = on_path(program);
    needs(found.is_some(), program).map(|()| found.unwrap())
}

/// Makes commands that run a program under Valgrind, which exits with 9 if it reports anything.
pub fn valgrind() -> Needed<impl Fn() -> Command> {
    only(!target::is_emulated(), "native programs")?;
    let program = tool("valgrind")?;
    Ok(move || {
        let mut command = Command::new(&program);
        command.args(["-q", "--error-exitcode=9"]);
        command
    })
}

/// The argument at `index` of each statx call that `command` makes for the file `f`, in hex.
pub fn statx_arguments(command: &Command, index: usize) -> Vec<String> {
    let mut strace = Command::new("strace");
    strace.args(["-etrace=statx", "-eraw=statx", "-Pf", "-o/dev/stdout"]);
    strace.arg(command.get_program()).args(command.get_args());
    let log = succeed(strace.current_dir(command.get_current_dir().unwrap()));
    let calls = log
        .lines()
        .filter_map(|line| line.split_once("statx(")?.1.split(", ").nth(index));
    calls.map(|it| it.trim_start_matches("0x").into()).collect()
}

/// A path for a program, which is removed again.
#[cfg(not(rawstat_cross))]
pub fn temporary_program() -> tempfile::TempPath {
    tempfile::NamedTempFile::new_in(env!("CARGO_TARGET_TMPDIR"))
        .unwrap()
        .into_temp_path()
}

/// Writes a script. If this process did so, another thread's child could still have it open.
pub fn write_script(path: &std::path::Path, lines: &str) {
    let write = "printf '#!/bin/sh\\n%s\\n' \"$1\" >\"$0\" && chmod +x \"$0\"";
    succeed(Command::new("sh").args(["-c", write]).arg(path).arg(lines));
}

/// Runs `command` to its end.
#[track_caller]
pub fn output(command: &mut Command) -> Output {
    command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

/// The standard output of `command`, which must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = output(command);
    let stdout = String::from_utf8_lossy(&output.stdout);
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?}: {}\n{stdout}{stderr}",
        output.status
    );
    stdout.into_owned()
}

/// Asserts that a libc call did not return -1.
#[track_caller]
pub fn ok<T: PartialEq + From<i8>>(returned: T) -> T {
    assert!(
        returned != T::from(-1),
        "{}",
        std::io::Error::last_os_error()
    );
    returned
}
