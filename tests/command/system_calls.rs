//! The system calls that the command makes. People write seccomp filters from the manual's list.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::freestanding::{traced, tracer};
use crate::run::{bare, ended, printed, program, rawstat};
use crate::support::scratch::Scratch;
use crate::support::seccomp::{KILL, filters, on_statx};
use crate::support::{fuse, output, statx_arguments, target, tool};

/// The words in backticks.
fn code_spans(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// The manual's name for a call, which is that of x86_64.
fn canonical(name: &str) -> &str {
    match name {
        "statfs64" => "statfs",
        "mmap2" => "mmap",
        "fstatat64" | "fstatat" => "newfstatat",
        other => other,
    }
}

#[test]
fn each_output_mode_makes_the_calls_that_the_manual_lists() {
    let scratch = require!(tracer());
    scratch.file("file", "");
    scratch.file("list", "d/link\0");
    scratch.dir("d");
    scratch.link("d/link", "../file");
    let manual = include_str!("../../docs/command.md");
    let table = manual
        .split_once("| Arguments | System calls |\n|---|---|\n")
        .unwrap()
        .1;
    let rows = Vec::from_iter(
        table
            .lines()
            .map_while(|row| row.strip_prefix('|')?.split_once('|')),
    );
    assert!(rows.len() > 8);
    for (modes, calls) in rows {
        let mut listed =
            BTreeSet::from_iter(code_spans(calls).chain(["write", "close", "exit_group"]));
        if target::statx_comes_first() && listed.remove("newfstatat") {
            listed.insert("statx");
        }
        if modes.contains("--compare") {
            listed.extend(target::has_fallback().then_some("newfstatat"));
            let without_at = [("newstat", "lstat"), ("oldstat", "oldlstat")]
                .into_iter()
                .filter(|_| target::is_32_bit());
            listed.extend(
                without_at
                    .filter(|it| target::abis().contains(&it.0))
                    .map(|it| it.1),
            );
        }
        for mode in code_spans(modes) {
            let mut arguments = Vec::from_iter(mode.split(' ').filter(|&word| word != "FILE"));
            arguments.extend((!mode.contains("--files0-from")).then_some("d/link"));
            let log = traced(&scratch, &arguments);
            // qemu-user starts each line with the process ID.
            let names = log
                .lines()
                .filter_map(|line| line.split_once('(')?.0.rsplit(' ').next());
            let made = BTreeSet::from_iter(names.filter(|&name| name != "execve").map(canonical));
            assert_eq!(made, listed, "{mode}\n{log}");
        }
    }
}

/// The mask with which each of some options calls statx.
struct Request {
    options: &'static [&'static str],
    mask: u32,
}

const REQUESTS: &[Request] = &[
    Request {
        options: &["-c%i,%u"],
        mask: libc::STATX_INO | libc::STATX_UID,
    },
    Request {
        options: &["-c%W", "-c%w"],
        mask: libc::STATX_BTIME,
    },
    Request {
        options: &["-c%a", "-c%d", "-c%D", "-c%t", "-c%T"],
        mask: libc::STATX_MODE,
    },
    Request {
        options: &["-c%A", "-c%f", "-c%m", "-c%N"],
        mask: libc::STATX_TYPE | libc::STATX_MODE,
    },
    Request {
        options: &["-c%F"],
        mask: libc::STATX_TYPE | libc::STATX_SIZE,
    },
    Request {
        options: &["-c%h"],
        mask: libc::STATX_NLINK,
    },
    Request {
        options: &["-c%U"],
        mask: libc::STATX_UID,
    },
    Request {
        options: &["-c%g", "-c%G"],
        mask: libc::STATX_GID,
    },
    Request {
        options: &["-c%X", "-c%x"],
        mask: libc::STATX_ATIME,
    },
    Request {
        options: &["-c%Y", "-c%y"],
        mask: libc::STATX_MTIME,
    },
    Request {
        options: &["-c%Z", "-c%z"],
        mask: libc::STATX_CTIME,
    },
    Request {
        options: &["-c%s"],
        mask: libc::STATX_SIZE,
    },
    Request {
        options: &["-c%b"],
        mask: libc::STATX_BLOCKS,
    },
    Request {
        options: &["-c%n"],
        mask: libc::STATX_TYPE,
    },
    Request {
        options: &["--report"],
        mask: libc::STATX_BASIC_STATS,
    },
];

#[test]
fn statx_is_asked_only_for_what_is_printed() {
    require!(tool("strace"));
    let scratch = Scratch::new();
    scratch.file("f", "");
    for &Request { options, mask } in REQUESTS {
        // The first two make any format use statx.
        let mut ways = vec!["--cached=never", "--abi=statx"];
        if target::statx_comes_first() || mask == libc::STATX_BTIME {
            ways.push("-L");
        }
        for option in options {
            for way in &ways {
                let asked = statx_arguments(rawstat(&scratch).args([way, option, "f"]), 3);
                assert_eq!(asked[0], format!("{mask:x}"), "{way} {option}");
            }
        }
    }
}

#[test]
fn short_formats_survive_a_filter_that_kills_on_statx() {
    let scratch = require!(filters().map(|()| Scratch::new()));
    scratch.file("f", "four");
    for letter in "aAbBdDfFgGhimnNorRstTuUxXyYzZ".chars() {
        let arguments = [format!("-c%{letter}"), "f".into()];
        let filtered = output(on_statx(rawstat(&scratch).args(&arguments), KILL));
        if target::statx_comes_first() {
            return assert!(!filtered.status.success(), "the filter has no effect");
        }
        assert_eq!(
            String::from_utf8_lossy(&filtered.stdout),
            printed(rawstat(&scratch).args(&arguments))
        );
    }
}

#[test]
#[ignore = "natively"]
fn a_short_format_describes_the_guests_file_under_proot_on_x86_64() {
    let proot = require!(tool("proot"));
    let scratch = Scratch::new();
    scratch.dir("etc");
    scratch.file("etc/passwd", "four");
    fs::copy(program(), scratch.path("rawstat")).unwrap();
    let mut command = bare(Command::new(proot), &scratch);
    command
        .arg("-r")
        .arg(scratch.root())
        .args(["-w", "/", "/rawstat", "-c%s", "/etc/passwd"]);
    assert_eq!(printed(&mut command), "4\n");
}

#[test]
fn a_dead_fuse_mount_is_an_error() {
    let scratch = require!(Scratch::as_root());
    drop(require!(fuse::mount_as(&scratch, 0)));
    for arguments in [&["--cached=never", "-c%n", "fuse"][..], &["-c%n", "fuse"]] {
        let (stdout, stderr, code) = ended(rawstat(&scratch).args(arguments));
        assert_eq!((&*stdout, code), ("", 1));
        assert!(
            stderr.starts_with("rawstat: cannot stat 'fuse'"),
            "{stderr}"
        );
    }
}

#[test]
#[ignore = "natively"]
fn a_long_operand_list_is_not_copied_on_x86_64() {
    let scratch = Scratch::new();
    let faults = |program: &std::path::Path, count: usize| {
        let mut command = bare(Command::new(program), &scratch);
        #[allow(clippy::zombie_processes, reason = "wait4 reaps it")]
        let child = command
            .arg("--printf=")
            .args(vec!["."; count])
            .spawn()
            .unwrap();
        // SAFETY: wait4 fills a struct of plain integers.
        unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            crate::support::ok(libc::wait4(child.id() as i32, &mut 0, 0, &mut usage));
            usage.ru_minflt
        }
    };
    let growth = |program: &std::path::Path| faults(program, 20_000) - faults(program, 1);
    // A copy of the pointers alone would take 39 pages.
    let (ours, kernels) = (growth(&program()), growth("/bin/true".as_ref()));
    assert!(
        ours < kernels + 30,
        "{ours} page faults, of which the kernel's own list takes {kernels}"
    );
}
