//! The command needs next to nothing from the system around it.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::run::{bare, ended, is_from_dist, printed, program, rawstat, strace, with_strace};
use crate::support::scratch::{Scratch, c_path, mount};
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{Needed, elf, target, valgrind};

#[test]
fn it_is_free_of_libc() {
    elf::assert_free_of_libc(&program());
    let is_static = elf::interpreter(&std::env::current_exe().unwrap()).is_none();
    assert_eq!(
        is_static,
        cfg!(target_feature = "crt-static"),
        "a dynamic program must show"
    );
}

#[test]
fn it_is_position_independent_except_on_mips_and_arm() {
    let header = elf::read("--file-header", &program());
    let is_fixed = ["mips", "arm"]
        .iter()
        .any(|it| target::name().starts_with(it));
    assert_eq!(header.contains("DYN"), !is_fixed, "{header}");
}

/// aarch64 and powerpc kernels may have pages of 64 KiB.
#[test]
fn it_has_no_padding_and_loads_with_large_pages() {
    let hex = |word: &str| u64::from_str_radix(&word[2..], 16).unwrap();
    let listing = elf::read("--segments", &program());
    let loads = listing
        .lines()
        .filter(|line| line.trim().starts_with("LOAD"))
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    let mut end = 0;
    for words in loads {
        let [offset, address, size] = [1, 2, 4].map(|column| hex(words[column]));
        // Only make can turn RELRO off, whose alignment may add padding.
        let may_be_padded = size == 0 || !is_from_dist();
        assert!(may_be_padded || offset - end < 4096, "{listing}");
        let has_large_pages = target::is(&["aarch64", "powerpc64", "powerpc64le"]);
        assert!(
            !has_large_pages
                || (offset % 65536 == address % 65536 && words.last() == Some(&"0x10000")),
            "{listing}"
        );
        end = offset + size;
    }
    assert!(end > 0);
}

#[test]
fn it_works_in_an_empty_root() {
    let scratch = require!(Scratch::as_root());
    scratch.dated("f", (86400, 0));
    let mut command = if target::is_emulated() {
        // The emulator needs its libraries, so only what the command reads is taken away.
        assert!(
            ["/etc", "/usr/share/zoneinfo"]
                .iter()
                .all(|dir| mount("none", dir, "tmpfs", 0, ""))
        );
        rawstat(&scratch)
    } else {
        fs::copy(program(), scratch.path("stat")).unwrap();
        let mut command = bare(Command::new("/stat"), &scratch);
        let root = c_path(scratch.root());
        // SAFETY: it only makes a system call, with a C string.
        unsafe { command.pre_exec(move || Ok(_ = libc::chroot(root.as_ptr()))) };
        command
    };
    let expected = "UNKNOWN UNKNOWN 1970-01-02 00:00:00.000000000 +0000\n";
    assert_eq!(
        printed(command.env_remove("TZ").args(["-c%U %G %y", "f"])),
        expected
    );
}

#[test]
fn valgrind_reports_nothing() {
    let valgrind = require!(valgrind());
    for format in ["-c%s", "-c%w"] {
        for is_blocked in [false, true] {
            let mut command = valgrind();
            if is_blocked {
                on_statx(&mut command, fail_with(libc::ENOSYS));
            }
            let (_, errors, code) =
                ended(command.arg(program()).args([format, "/nonexistent", "/"]));
            assert_eq!((errors.lines().count(), code), (1, 1), "{errors}");
        }
    }
}

/// For [`traced`].
pub fn tracer() -> Needed<Scratch> {
    with_strace().or_else(|why| target::is_emulated().then(Scratch::new).ok_or(why))
}

/// The command's own system calls, one a line: by the emulator's log, or by strace.
pub fn traced(scratch: &Scratch, arguments: &[&str]) -> String {
    let mut command = rawstat(scratch);
    if !target::is_emulated() {
        command = strace(scratch);
        command.arg(program());
    }
    command
        .args(arguments)
        .envs([("TZ", "Europe/London"), ("QEMU_STRACE", "1")]);
    let (_, calls, code) = ended(&mut command);
    // `%C` fails without SELinux.
    assert!(code == 0 || arguments.contains(&"%C"), "{calls}");
    calls
}

#[test]
fn it_reads_only_what_the_format_needs_and_once() {
    let scratch = require!(tracer());
    let cases: [(&str, &[&str]); 4] = [
        ("%a %s %Y %m", &[]),
        ("%U %U", &["/etc/passwd"]),
        ("%G", &["/etc/group"]),
        ("%x %y", &["/usr/share/zoneinfo/Europe/London"]),
    ];
    for (format, expected) in cases {
        let calls = traced(&scratch, &["-c", format, ".", "/", "."]);
        let opened: Vec<&str> = calls
            .lines()
            .filter(|line| line.contains("open"))
            .filter_map(|line| line.split('"').nth(1))
            .collect();
        assert_eq!(opened, expected, "{calls}");
    }
}

#[test]
#[ignore = "natively"]
fn it_enters_the_kernel_through_the_vdso_on_i386() {
    let scratch = require!(with_strace());
    let mut command = strace(&scratch);
    command.args(["-i", "-estatx,write"]).arg(program());
    let (_, calls, _) = ended(command.args(["-c%s", "."]));
    let calls = Vec::from_iter(calls.lines().filter(|line| line.contains('(')));
    // Each line starts with an address. Inline instructions would each have their own.
    assert!(
        calls.len() == 2 && calls[0][..10] == calls[1][..10],
        "{calls:?}"
    );
}
