//! What the command needs from the system around it, which is next to nothing.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::run::{bare, ended, have_gnu, like_gnu, printed, program, rawstat};
use crate::support::scratch::{Scratch, c_path, mount};
use crate::support::seccomp::{KILL, fail_with, on_statx};
use crate::support::{require, target};

/// With the `std` feature it is an ordinary program.
#[cfg(not(feature = "std"))]
#[test]
fn it_is_free_of_libc() {
    use crate::support::elf;
    elf::assert_free_of_libc(&program());
    assert!(elf::interpreter(&std::env::current_exe().unwrap()).is_some(), "this test is dynamic, and that must show");
}

#[cfg(not(feature = "std"))]
#[test]
fn it_works_in_an_empty_root() {
    let Some(scratch) = Scratch::as_root() else { return };
    scratch.dated("f", (86400, 0));
    let mut command = if target::emulator().is_some() {
        // The emulator needs its libraries, so only what the command reads is taken away.
        assert!(["/etc", "/usr/share/zoneinfo"].iter().all(|folder| mount("none", folder, "tmpfs", 0, "")));
        rawstat(&scratch)
    } else {
        fs::copy(program(), scratch.path("stat")).unwrap();
        let (mut command, root) = (bare(Command::new("/stat"), &scratch), c_path(scratch.root()));
        // SAFETY: it only makes a system call, with a C string.
        unsafe { command.pre_exec(move || Ok(_ = libc::chroot(root.as_ptr()))) };
        command
    };
    let expected = "UNKNOWN UNKNOWN 1970-01-02 00:00:00.000000000 +0000\n";
    assert_eq!(printed(command.env_remove("TZ").args(["-c%U %G %y", "f"])), expected);
}

#[test]
fn it_works_where_statx_is_refused() {
    let scratch = Scratch::new();
    scratch.dated("f", (-5, 6));
    let basic = printed(rawstat(&scratch).args(["-c%d %i %f %.9Y %.9Z", "f"]));
    for errno in [libc::EPERM, libc::EINVAL, libc::EACCES] {
        let refused = |arguments: &[&str]| printed(on_statx(rawstat(&scratch).args(arguments), fail_with(errno)));
        assert_eq!(refused(&["-c%d %i %f %.9Y %.9Z", "f"]), basic);
        assert!(refused(&["--cached=never", "f"]).ends_with(" Birth: -\n"));
    }
    let (table, _, code) = ended(on_statx(rawstat(&scratch).args(["--compare", "f"]), fail_with(libc::EPERM)));
    assert!(
        code == 0 && table.lines().nth(2).unwrap().split_whitespace().take(3).eq(["result", "EPERM", "ok"]),
        "{table}"
    );
    let pinned = ["--abi", target::generations()[1], "-c%Y %w", "f"];
    assert_eq!(printed(on_statx(rawstat(&scratch).args(pinned), KILL)), "-5 -\n");
}

/// The command's own system calls, one a line: by the emulator's log, or by strace.
fn traced(scratch: &Scratch, arguments: &[&str]) -> Option<String> {
    let mut command = match target::emulator() {
        Some(emulator) => bare(Command::new(emulator), scratch),
        None => bare(Command::new("strace"), scratch),
    };
    command.args(target::emulator().map(|_| "-strace")).arg(program()).args(arguments).env("TZ", "Europe/London");
    let output = command.output().ok().filter(|output| output.status.success());
    require(output.is_some(), "it needs strace").then(|| String::from_utf8(output.unwrap().stderr).unwrap())
}

#[cfg(not(feature = "std"))]
#[test]
fn it_reads_only_what_the_format_needs_and_once() {
    let scratch = Scratch::new();
    let cases: [(&str, &[&str]); 4] = [
        ("%a %s %Y %m", &[]),
        ("%U %U", &["/etc/passwd"]),
        ("%G", &["/etc/group"]),
        ("%x %y", &["/usr/share/zoneinfo/Europe/London"]),
    ];
    for (format, expected) in cases {
        let Some(calls) = traced(&scratch, &["-c", format, ".", "/", "."]) else { return };
        let opened: Vec<&str> =
            calls.lines().filter(|line| line.contains("open")).filter_map(|line| line.split('"').nth(1)).collect();
        assert_eq!(opened, expected, "{calls}");
    }
}

#[test]
fn interrupted_calls_are_made_again() {
    let scratch = Scratch::new();
    scratch.file("list", "list\0");
    let mut strace = bare(Command::new("strace"), &scratch);
    // qemu-user hands on what its own calls return.
    strace.args([
        "-o",
        "log",
        "-P",
        "list",
        "-P",
        "out",
        "-einject=write,read,openat,statx,newfstatat:error=EINTR:when=1..2",
    ]);
    strace.args(target::emulator()).arg(program()).args(["-c%s", "--files0-from=list"]);
    let status =
        strace.stdout(fs::File::create(scratch.path("out")).unwrap()).stderr(std::process::Stdio::null()).status();
    if require(status.is_ok(), "it needs strace") {
        let log = fs::read_to_string(scratch.path("log")).unwrap();
        assert_eq!(
            (status.unwrap().code(), &*fs::read_to_string(scratch.path("out")).unwrap()),
            (Some(0), "5\n"),
            "{log}"
        );
        assert_eq!(log.matches("(INJECTED)").count(), 8, "{log}");
    }
}

#[test]
fn damaged_and_huge_account_files() {
    let Some(scratch) = Scratch::as_root().filter(|_| have_gnu()) else { return };
    let odd = "# comment:x:1:1:::\n\nfirst:x:2:2:::\nsecond:x:2:2:::\ncrlf:x:3:3:::/bin/sh\r\n:::::\nbroken\nwords:x:four:4:::\n\
        \tindented:x:5:5:::\nminus:x:-6:6:::\nlarge:x:4294967294:7:::\ntrailing:x:8x:8:::\n+nis:x:9:9:::\n%s:x:10:10:::\n";
    let many: String =
        (0..100_000).rev().map(|index| format!("user{index}:x:{0}:{0}::/:/bin/sh\n", 1000 + index)).collect();
    let users = [odd.as_bytes(), b"bytes\xff:x:11:11:::\n", many.as_bytes(), b"last:x:12:12:::"].concat();
    scratch.cover("/etc/passwd", &users);
    scratch.cover("/etc/group", "#no:x:1:\none:x:2:a,b\r\nshort:x:3\nhuge:x:4294967294:\nend:x:12:");
    scratch.cover("/etc/nsswitch.conf", "passwd: files\ngroup: files\n");
    let ids = (0..14).chain([1000, 51_000, 100_999, 101_000, 4_294_967_294]);
    let files: Vec<_> = ids.map(|id| scratch.owned(&format!("f{id}"), id, id).into_os_string()).collect();
    like_gnu(&scratch, &[&["-c%u %U %G".into()], &files[..]].concat());
    assert_eq!(printed(rawstat(&scratch).args(["-c%U", "f100999", "f12"])), "user99999\nlast\n");
}

#[test]
#[ignore = "only for i386, natively"]
fn it_enters_the_kernel_through_the_vdso() {
    let mut strace = bare(Command::new("strace"), &Scratch::new());
    let (_, calls, _) = ended(strace.current_dir("/").args(["-i", "-estatx,write"]).arg(program()).args(["-c%s", "."]));
    let addresses: Vec<&str> = calls.lines().filter(|line| line.contains('(')).map(|line| &line[1..9]).collect();
    // The program lies low in memory, and the vDSO at the top.
    assert!(addresses.len() == 2 && addresses.iter().all(|address| *address >= "b0000000"), "{calls}");
}
