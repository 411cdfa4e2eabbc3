//! The GNU stat on the `PATH`, which the command is compared with: version 9.1 or later.

use std::ffi::OsStr;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::LazyLock;

use crate::run::{bare, rawstat};
use crate::support::scratch::Scratch;
use crate::support::seccomp::{fail_with, filters, on_statx};
use crate::support::{Needed, needs, note, on_path, output};

pub struct Gnu {
    pub program: PathBuf,
    version: (u32, u32),
    /// conda-forge's is built without it, and so knows no birth time.
    pub has_statx: bool,
}

fn find() -> Option<Gnu> {
    let program = on_path("stat")?;
    let printed = output(Command::new(&program).arg("--version")).stdout;
    let line = String::from_utf8_lossy(&printed).lines().next()?.to_owned();
    let mut numbers = line
        .strip_prefix("stat (GNU coreutils) ")?
        .split(['.', '-']);
    let version = (numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?);
    let mut missing = Command::new(&program);
    let message = output(missing.env("LC_ALL", "C").arg("")).stderr;
    let has_statx = String::from_utf8_lossy(&message).contains("statx");
    (version >= (9, 1)).then_some(Gnu {
        program,
        version,
        has_statx,
    })
}

static GNU: LazyLock<Option<Gnu>> = LazyLock::new(find);

pub fn with_gnu() -> Needed<Scratch> {
    needs(GNU.is_some(), "GNU stat 9.1 or later")?;
    if !found().has_statx {
        filters()?;
    }
    Ok(Scratch::new())
}

pub fn found() -> &'static Gnu {
    GNU.as_ref().unwrap()
}

/// GNU stat, in `scratch`.
pub fn gnu(scratch: &Scratch) -> Command {
    let mut command = Command::new(&found().program);
    command.arg0("stat");
    bare(command, scratch)
}

/// The cases in which a later GNU stat differs from 9.1, which the command follows.
#[derive(Clone, Copy)]
pub enum Case<'a> {
    /// A directive such as `%+5s`.
    Directive(&'a str),
    /// A file name, to be quoted.
    Name(&'a [u8]),
    /// The type of a file system, by its name in `/proc/mounts` or in GNU stat.
    FileSystem(&'a str),
}

/// Whether this version is known to differ for `case`. If so, the test leaves that out.
pub fn differs(case: Case) -> bool {
    let (last_equal, difference) = match case {
        Case::Directive(it) if it.ends_with('s') && it.contains(['+', ' ']) => {
            ((9, 1), "prints no sign for `%+s` and `% s`")
        }
        Case::Name(b"a'\n") => ((9, 5), "omits a needless '' before one quoted name"),
        Case::FileSystem(it) if it.starts_with("fuse") && it != "fusectl" => {
            ((9, 5), "calls fuseblk fuse")
        }
        _ => return false,
    };
    if found().version > last_equal {
        note(&format!("not compared: a newer GNU stat {difference}"));
    }
    found().version > last_equal
}

/// Asserts that GNU stat has the same standard output and exit status, and returns both programs'
/// outputs, ours first.
#[track_caller]
pub fn like_gnu_with(
    scratch: &Scratch,
    set_up: impl Fn(&mut Command) -> &mut Command,
) -> [Output; 2] {
    let (mut ours, mut gnu) = (rawstat(scratch), gnu(scratch));
    if !found().has_statx {
        note("this GNU stat does not use statx, so statx is blocked for the comparison");
        on_statx(&mut ours, fail_with(libc::ENOSYS));
    }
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
