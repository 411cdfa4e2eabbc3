//! Lists of files as input; pipes, terminals and write errors on output.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;
use std::ptr;

use crate::fixtures;
use crate::run::{ended, fails, printed, rawstat};
use crate::support::scratch::Scratch;
use crate::support::{ok, output, target};

fn pipe(flags: i32) -> (File, File) {
    let mut ends = [0; 2];
    // SAFETY: there is room for two descriptors, which are then ours.
    unsafe {
        ok(libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC));
        ok(libc::fcntl(ends[1], libc::F_SETFL, flags));
        (File::from_raw_fd(ends[0]), File::from_raw_fd(ends[1]))
    }
}

#[test]
fn a_list_gives_what_arguments_give() {
    let (scratch, names) = (Scratch::new(), fixtures::awkward_names());
    names
        .iter()
        .for_each(|name| drop(scratch.file(name.as_bytes(), name.as_bytes())));
    // Long enough for names to cross the end of the buffer.
    let names: Vec<&OsStr> = names
        .iter()
        .map(|name| name.as_os_str())
        .cycle()
        .take(30_001)
        .collect();
    let expected: Vec<u8> = names
        .iter()
        .flat_map(|name| [name.as_bytes(), format!(" {}\n", name.len()).as_bytes()].concat())
        .collect();
    for ending in [&b""[..], b"\0"] {
        let list = scratch.file(
            "the list",
            [names.join(OsStr::new("\0")).as_bytes(), ending].concat(),
        );
        assert!(
            output(rawstat(&scratch).args(["-c%n %s", "--files0-from=the list"])).stdout
                == expected
        );
        assert!(
            output(
                rawstat(&scratch)
                    .args(["-c%n %s", "--files0-from", "-"])
                    .stdin(File::open(list).unwrap())
            )
            .stdout
                == expected
        );
    }
}

#[test]
fn bad_names_in_a_list_do_not_stop_the_others() {
    let scratch = Scratch::new();
    scratch.file("-", "dash");
    scratch.file(
        "list",
        format!(
            "\0-\0{}\0{}\0-\0{}",
            "x".repeat(4096),
            "y".repeat(200_000),
            "z".repeat(5000)
        ),
    );
    let (stdout, stderr, code) = ended(rawstat(&scratch).args(["-c%s", "--files0-from=list"]));
    assert_eq!(
        (stdout.as_str(), code, stderr.lines().count()),
        ("4\n4\n", 1, 4),
        "{stderr}"
    );
    assert_eq!(
        stderr
            .matches("File name too long (at most 4095 bytes")
            .count(),
        3,
        "{stderr}"
    );
    for (list, cause) in [
        (
            "missing",
            "cannot open 'missing': No such file or directory",
        ),
        (".", "cannot read '.': Is a directory"),
    ] {
        fails(rawstat(&scratch).args(["--files0-from", list]), "", cause);
    }
    assert_eq!(printed(rawstat(&scratch).arg("--files0-from=-")), "");
}

#[test]
fn a_list_is_streamed_in_constant_memory() {
    let scratch = Scratch::new();
    scratch.link("l", "a target");
    let mut child = rawstat(&scratch)
        .args(["-c%N %U %y %m", "--files0-from=-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut data_after = |rounds: usize| {
        for _ in 0..rounds {
            input.write_all(&b"l\0".repeat(100)).unwrap();
            assert!(
                lines
                    .by_ref()
                    .take(100)
                    .all(|line| line.unwrap().starts_with("'l' -> 'a target' "))
            );
        }
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status
            .lines()
            .find(|line| line.starts_with("VmData"))
            .unwrap()
            .to_owned()
    };
    // Each name borrows 4 KiB for the link, so a leak would show at once.
    assert_eq!(
        data_after(2),
        data_after(if target::is_emulated() { 10 } else { 100 })
    );
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_write_error_is_reported() {
    let scratch = Scratch::new();
    for argument in [".", "--help", "-c%100000s"] {
        let (mut command, full) = (rawstat(&scratch), File::create("/dev/full").unwrap());
        command.args([argument, "."]).stdout(full);
        fails(&mut command, "", "write error: No space left on device");
    }
}

#[test]
fn a_closed_standard_output_is_an_error_only_if_there_is_output() {
    let scratch = Scratch::new();
    let run = |format: &str| {
        let mut command = rawstat(&scratch);
        // SAFETY: it only makes a system call.
        unsafe { command.pre_exec(|| Ok(_ = libc::close(1))) };
        ended(command.args([format, "."])).2
    };
    assert_eq!([run("--printf="), run("--printf=x")], [0, 1]);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let scratch = Scratch::new();
    for (handler, ending) in [
        (libc::SIG_DFL, (None, Some(libc::SIGPIPE))),
        (libc::SIG_IGN, (Some(1), None)),
    ] {
        let mut command = rawstat(&scratch);
        // SAFETY: it only makes a system call.
        unsafe { command.pre_exec(move || Ok(_ = libc::signal(libc::SIGPIPE, handler))) };
        // More than a pipe holds: another test's child may have the reading end open for a moment.
        let writer = pipe(0).1;
        let output = output(command.args(["-c%1000000s", "."]).stdout(writer));
        assert_eq!(
            (
                (output.status.code(), output.status.signal()),
                output.stderr
            ),
            (ending, Vec::new())
        );
    }
}

#[test]
fn short_writes_to_a_full_non_blocking_pipe_lose_nothing() {
    let (scratch, (mut reader, writer)) = (Scratch::new(), pipe(libc::O_NONBLOCK));
    // SAFETY: it takes numbers.
    ok(unsafe { libc::fcntl(writer.as_raw_fd(), libc::F_SETPIPE_SZ, 4096) });
    let mut child = rawstat(&scratch)
        .args(["-c%0500000B", ".", "."])
        .stdout(writer)
        .spawn()
        .unwrap();
    let mut text = String::new();
    reader.read_to_string(&mut text).unwrap();
    assert!(
        child.wait().unwrap().success()
            && text == format!("{}512\n", "0".repeat(499_997)).repeat(2)
    );
}

#[test]
fn errors_keep_their_place_in_the_output() {
    let scratch = Scratch::new();
    let log = File::create(scratch.path("log")).unwrap();
    output(
        rawstat(&scratch)
            .args(["-c%n", ".", "%s", "/"])
            .stdout(log.try_clone().unwrap())
            .stderr(log),
    );
    assert_eq!(
        fs::read_to_string(scratch.path("log")).unwrap(),
        ".\nrawstat: cannot stat '%s': No such file or directory\n/\n"
    );
}

#[test]
fn built_in_layouts_send_no_control_characters_to_a_terminal() {
    let scratch = Scratch::new();
    scratch.file("\x1b[2J", "");
    scratch.link("l", "\x1b[2J");
    let on_terminal = |arguments: &[&str]| {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: it fills two descriptors, which are then ours.
        let (mut master, slave) = unsafe {
            ok(libc::openpty(
                &mut master,
                &mut slave,
                ptr::null_mut(),
                ptr::null(),
                ptr::null(),
            ));
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        output(
            rawstat(&scratch)
                .args(arguments)
                .stdout(slave.try_clone().unwrap()),
        );
        (&slave).write_all(b"\0").unwrap();
        let mut seen = Vec::new();
        BufReader::new(&mut master)
            .read_until(0, &mut seen)
            .unwrap();
        String::from_utf8(seen).unwrap()
    };
    for arguments in [
        &["l"][..],
        &["\x1b[2J"],
        &["-t", "\x1b[2J"],
        &["-f", "\x1b[2J"],
        &["--report", "l", "\x1b[2J"],
        &["--compare", "\x1b[2J"],
    ] {
        let seen = on_terminal(arguments);
        assert!(
            !seen.contains('\x1b') && seen.contains(r"''$'\033''[2J'"),
            "{seen:?}"
        );
    }
    assert_eq!(on_terminal(&["-c%n", "\x1b[2J"]), "\x1b[2J\r\n\0");
}
