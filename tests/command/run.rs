//! Runs the command under test, in a bare environment.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use crate::support::scratch::Scratch;
use crate::support::{Needed, needs, output, succeed, target, tool};

/// The one that cargo built with the tests. With the `std` feature it links libc.
pub fn built_with_the_tests() -> Command {
    let is_for_target = target::triple() == env!("RAWSTAT_COMPILED_FOR");
    let start = if is_for_target {
        target::run
    } else {
        Command::new
    };
    start(env!("CARGO_BIN_EXE_rawstat"))
}

pub const ZONES: &str = "/usr/share/zoneinfo";

/// The static one that users install: from `target/dist` if xtask selects that, and otherwise
/// built here as `cargo install` builds it.
pub fn program() -> PathBuf {
    static BUILT: LazyLock<PathBuf> = LazyLock::new(|| {
        let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("static");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--offline",
            "--release",
            "--features=cli",
            "--target-dir",
        ]);
        cargo.arg(&dir).args(["--target", &target::triple()]);
        succeed(cargo.current_dir(target::root()));
        dir.join(target::triple()).join("release/rawstat")
    });
    if is_from_dist() {
        target::dist().join("rawstat")
    } else {
        BUILT.clone()
    }
}

pub fn is_from_dist() -> bool {
    std::env::var_os("RAWSTAT_DIST").is_some()
}

pub fn bare(mut command: Command, scratch: &Scratch) -> Command {
    command
        .env_clear()
        // An emulator may need these.
        .envs(
            std::env::vars()
                .filter(|(name, _)| name.starts_with("QEMU_") || name == "LD_LIBRARY_PATH"),
        )
        .env("PATH", "/usr/bin:/bin")
        .env("LC_ALL", "C.UTF-8")
        .env("TZ", "UTC");
    command.current_dir(scratch.root()).stdin(Stdio::null());
    command
}

/// The command, in `scratch`.
pub fn rawstat(scratch: &Scratch) -> Command {
    bare(target::run(program()), scratch)
}

/// Standard output, standard error and exit status.
#[track_caller]
pub fn ended(command: &mut Command) -> (String, String, i32) {
    let Output {
        status,
        stdout,
        stderr,
    } = output(command);
    let code = status
        .code()
        .unwrap_or_else(|| panic!("{command:?}: {status}"));
    (
        String::from_utf8_lossy(&stdout).into(),
        String::from_utf8_lossy(&stderr).into(),
        code,
    )
}

/// The standard output of a run that must succeed with an empty standard error.
#[track_caller]
pub fn printed(command: &mut Command) -> String {
    let (stdout, stderr, code) = ended(command);
    assert_eq!((stderr.as_str(), code), ("", 0), "{command:?}");
    stdout
}

/// Asserts what the command prints with `arguments`, and that it succeeds.
#[track_caller]
pub fn prints(scratch: &Scratch, arguments: &[&str], expected: &str) {
    assert_eq!(printed(rawstat(scratch).args(arguments)), expected);
}

/// Asserts that `command` prints `stdout`, and fails with `message`.
#[track_caller]
pub fn fails(command: &mut Command, stdout: &str, message: &str) {
    assert_eq!(
        ended(command),
        (stdout.into(), format!("rawstat: {message}\n"), 1)
    );
}

pub fn strace(scratch: &Scratch) -> Command {
    bare(Command::new(tool("strace").unwrap()), scratch)
}

pub fn with_strace() -> Needed<Scratch> {
    tool("strace").map(|_| Scratch::new())
}

pub fn with_zones() -> Needed<Scratch> {
    let is_there = Path::new(ZONES).join("Europe/London").exists();
    needs(is_there, "the package tzdata").map(|()| Scratch::new())
}
