//! Runs the command under test and GNU stat, in the same bare environment.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use crate::support::scratch::Scratch;
use crate::support::{output, require, target, tool};

/// The one that cargo built for the host.
pub const HOST: &str = env!("CARGO_BIN_EXE_rawstat");

pub const ZONES: &str = "/usr/share/zoneinfo";

/// The one in `target/dist` if xtask selects it.
pub fn program() -> PathBuf {
    std::env::var_os("RAWSTAT_DIST").map_or(HOST.into(), |_| target::dist().join("rawstat"))
}

pub fn bare(mut command: Command, scratch: &Scratch) -> Command {
    command
        .env_clear()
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

/// Whether `stat` is GNU's 9.1; if not, the test is skipped.
pub fn have_gnu() -> bool {
    static VERSION: LazyLock<Vec<u8>> = LazyLock::new(|| {
        Command::new("stat")
            .arg("--version")
            .output()
            .map(|output| output.stdout)
            .unwrap_or_default()
    });
    require(
        VERSION.starts_with(b"stat (GNU coreutils) 9.1\n"),
        "it needs GNU stat 9.1, as in Debian 12",
    )
}

/// strace, in `scratch`; if there is none, the test is skipped.
pub fn strace(scratch: &Scratch) -> Option<Command> {
    tool("strace").map(|program| bare(Command::new(program), scratch))
}

/// Whether the system has zone files; if not, the test is skipped.
pub fn have_zones() -> bool {
    require(
        Path::new(ZONES).join("Europe/London").exists(),
        "it needs the package tzdata",
    )
}

/// Asserts that GNU stat has the same standard output and exit status, and returns both programs'
/// outputs, ours first.
#[track_caller]
pub fn like_gnu_with(
    scratch: &Scratch,
    set_up: impl Fn(&mut Command) -> &mut Command,
) -> [Output; 2] {
    let (mut ours, mut gnu) = (rawstat(scratch), bare(Command::new("stat"), scratch));
    let (theirs, ours) = (output(set_up(&mut gnu)), output(set_up(&mut ours)));
    let lines = |output: &Output| -> Vec<String> {
        output
            .stdout
            .split(|&byte| byte == b'\n')
            .map(|line| line.escape_ascii().to_string())
            .collect()
    };
    let context = format!("{gnu:?}").chars().take(1000).collect::<String>();
    for (number, (ours, theirs)) in lines(&ours).iter().zip(lines(&theirs)).enumerate() {
        assert_eq!(*ours, theirs, "line {} of {context}", number + 1);
    }
    let summary = |output: &Output| (output.stdout.len(), output.status.code());
    assert_eq!(
        summary(&ours),
        summary(&theirs),
        "{context}\n{}",
        ours.stderr.escape_ascii()
    );
    [ours, theirs]
}

#[track_caller]
pub fn like_gnu<T: AsRef<OsStr>>(scratch: &Scratch, arguments: &[T]) {
    like_gnu_with(scratch, |command| command.args(arguments));
}
