//! What the suites share.

#![allow(dead_code, unused_imports, reason = "no suite uses all of it")]

pub mod elf;
pub mod fuse;
pub mod scratch;
pub mod seccomp;
mod settings;
mod skip;
pub mod target;

use std::path::PathBuf;
use std::process::{Command, Output};

pub use skip::{note, require};

/// The same `cases` in every run.
#[cfg(not(rawstat_cross))]
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x57a7),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The same numbers in every run. The library's suite is built many times, and this builds at once.
pub fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(0x57a7)
}

/// Where `program` is on this process's `PATH`.
pub fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|dir| dir.join(program))
        .find(|path| path.is_file())
}

/// The same; if it is nowhere, the test is skipped.
pub fn tool(program: &str) -> Option<PathBuf> {
    let found = on_path(program);
    require(found.is_some(), &format!("it needs {program}"));
    found
}

/// Makes commands that run a program under Valgrind, which exits with 9 if it reports anything.
/// `None` where programs run under qemu-user, or if the test is skipped.
pub fn valgrind() -> Option<impl Fn() -> Command> {
    let program = (!target::is_emulated()).then(|| tool("valgrind"))??;
    Some(move || {
        let mut command = Command::new(&program);
        command.args(["-q", "--error-exitcode=9"]);
        command
    })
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
    let (stdout, stderr) = (
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    );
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
