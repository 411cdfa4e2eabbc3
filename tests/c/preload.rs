//! `RAWSTAT_ABI`, which only the preload library reads.

use std::fs::File;
use std::os::unix::fs::chown;
use std::process::{Command, Stdio};

use crate::support::scratch::Scratch;
use crate::support::{output, succeed, target, tool};
use crate::{POSIX, build, build_by, loaded};

/// Checks what pinned.c and the library print with each value of the variable.
fn obeys_the_variable(command: impl Fn() -> Command) {
    let names = target::abis().join(", ");
    for (value, stdout, is_valid) in [
        ("", "statx", true),
        ("statx", "statx", true),
        (target::abis()[1], "older", true),
        ("stat", "statx", false),
        ("statx\n", "statx", false),
        ("oldstat", "statx", false),
    ] {
        if is_valid || !target::abis().contains(&value) {
            let ended = output(command().env("RAWSTAT_ABI", value).env("RAWSTAT_ABIS", "x"));
            let stderr = String::from_utf8(ended.stderr).unwrap();
            assert_eq!(
                (ended.stdout, stderr.lines().count()),
                (stdout.into(), (!is_valid).into())
            );
            assert!(
                is_valid || stderr.ends_with(&format!(" {names}\n")),
                "{stderr}"
            );
        }
    }
}

const PINNED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/c/pinned.c");

fn preload() -> String {
    format!("{}/librawstat_preload.so", target::dist().display())
}

#[test]
fn the_pin_comes_before_another_librarys_constructor() {
    // libpthread has `-z initfirst` before glibc 2.34. Its constructor runs before libc's own.
    for order in ["-Wl,-z,now", "-Wl,-z,initfirst"] {
        let (library, _) = build("pinned.c", &[], &["-shared", "-fPIC", order]);
        let options = ["-Wl,--no-as-needed", library.to_str().unwrap()];
        let (program, _) = build("gain.c", &[], &options);
        obeys_the_variable(|| loaded(&program, &["--preload", &preload()]));
    }
}

/// Threads that warned in their calls would race for the disposition of `SIGPIPE`.
#[test]
fn only_the_constructor_warns() {
    let (library, _) = build("early.c", &[], &["-shared", "-fPIC"]);
    let options = ["-Wl,--no-as-needed", library.to_str().unwrap()];
    let (program, _) = build("gain.c", &[], &options);
    let mut command = loaded(&program, &["--preload", &preload()]);
    let stderr = String::from_utf8(output(command.env("RAWSTAT_ABI", "invalid")).stderr).unwrap();
    let lines = Vec::from_iter(stderr.lines());
    assert!(
        matches!(lines[..], ["called", warning] if warning.contains("RAWSTAT_ABI")),
        "{stderr}"
    );
}

#[test]
fn a_warning_that_cannot_be_written_leaves_no_trace() {
    let (program, _) = build("untouched.c", &[], &[]);
    let mut closed_pipe = Command::new("true").stdin(Stdio::piped()).spawn().unwrap();
    let pipe = closed_pipe.stdin.take().unwrap();
    closed_pipe.wait().unwrap();
    let read_only = File::open("/dev/null").unwrap();
    for stderr in [Stdio::from(pipe), Stdio::from(read_only)] {
        let mut command = loaded(&program, &["--preload", &preload()]);
        succeed(command.env("RAWSTAT_ABI", "invalid").stderr(stderr));
    }
}

#[test]
#[ignore = "natively"]
fn it_works_where_no_libc_is_visible_on_x86_64() {
    // The linker warns of `dlopen` in a static program.
    for options in [&[][..], &["-DSTATIC", "-static", "-Wl,--no-warnings"]] {
        let (program, _) = build("opened.c", &[], options);
        for abi in ["", "newstat", "invalid"] {
            succeed(
                Command::new(&program)
                    .arg(preload())
                    .env("RAWSTAT_ABI", abi),
            );
        }
    }
}

#[test]
fn the_archive_ignores_the_variable() {
    let (program, _) = build("gain.c", &[POSIX], &[PINNED, "-Wl,-u,statx"]);
    let ended = output(loaded(&program, &[]).env("RAWSTAT_ABI", target::abis()[1]));
    assert_eq!((ended.stdout, ended.stderr), (b"statx".into(), vec![]));
}

#[test]
#[ignore = "natively"]
fn a_musl_program_obeys_it_on_x86_64() {
    let cc = require!(tool("musl-gcc"));
    let (program, _) = build_by(Command::new(cc), &target::dist(), "gain.c", &[], &[PINNED]);
    obeys_the_variable(|| {
        let mut command = Command::new(&program);
        command.env("LD_PRELOAD", preload());
        command
    });
}

#[test]
#[ignore = "natively"]
fn secure_execution_ignores_it_on_x86_64() {
    let scratch = require!(Scratch::as_root());
    // There the loader ignores LD_PRELOAD, but not a library that the program needs.
    let needed = format!("-Wl,-rpath,{}", target::dist().display());
    let (built, _) = build("gain.c", &["librawstat_preload.so"], &[PINNED, &needed]);
    let program = scratch.file("program", std::fs::read(built).unwrap());
    chown(&program, None, Some(1)).unwrap();
    for (mode, expected) in [(0o755, "older"), (0o2755, "statx")] {
        let mut command = Command::new(scratch.chmod(program.clone(), mode));
        assert_eq!(succeed(command.env("RAWSTAT_ABI", "newstat")), expected);
    }
}
