//! The installed preload library, in the host's programs.

use std::fs;
use std::process::Command;

use crate::make;
use crate::support::scratch::Scratch;
use crate::support::seccomp::{KILL, fail_with, on_statx};
use crate::support::{elf, output, succeed};

/// Go builds such programs.
#[test]
fn preloading_lets_a_dynamic_program_without_libc_start() {
    let dir = tempfile::tempdir().unwrap();
    let (source, program) = (dir.path().join("exit.s"), dir.path().join("exit"));
    let text = ".globl _start; _start: mov $7, %edi; mov $231, %eax; syscall\n";
    fs::write(&source, text).unwrap();
    succeed(
        Command::new("cc")
            .args(["-nostdlib", "-pie", "-o"])
            .args([&program, &source]),
    );
    assert!(elf::interpreter(&program).is_some());
    for abi in ["", "newstat", "x"] {
        let ended = output(make::preloading(&mut Command::new(&program)).env("RAWSTAT_ABI", abi));
        assert_eq!((ended.status.code(), ended.stderr), (Some(7), vec![]));
    }
}

#[test]
fn preloading_repairs_the_systems_stat_and_ls() {
    let scratch = Scratch::new();
    scratch.dated("f", (-5, 6));
    for line in [&["stat", "-c%s %i %.9Y %F", "f"][..], &["ls", "-lis"]] {
        let command = || {
            let mut command = Command::new(line[0]);
            command.args(&line[1..]).current_dir(scratch.root());
            command
        };
        assert!(
            !output(on_statx(&mut command(), fail_with(libc::EPERM)))
                .status
                .success(),
            "{line:?} needs no repair"
        );
        for (action, abi) in [(fail_with(libc::EPERM), ""), (KILL, "newstat")] {
            let mut repaired = command();
            make::preloading(&mut repaired).env("RAWSTAT_ABI", abi);
            assert_eq!(
                succeed(on_statx(&mut repaired, action)),
                succeed(&mut command())
            );
        }
    }
}

/// Debian 12's `make` was built against a glibc that had no `stat` symbol.
#[test]
fn preloading_reaches_a_program_that_calls_xstat() {
    let scratch = Scratch::new();
    scratch.file("Makefile", "old new: source\n\t@echo $@\n");
    [("old", 1), ("source", 2), ("new", 3)]
        .iter()
        .for_each(|&(name, seconds)| _ = scratch.dated(name, (seconds, 0)));
    let mut make = Command::new("make");
    make.args(["-s", "old", "new"])
        .current_dir(scratch.root())
        .env("LD_DEBUG", "bindings")
        .env("LD_BIND_NOW", "1");
    let ended = output(make::preloading(&mut make));
    assert_eq!(
        (ended.status.code(), &ended.stdout[..]),
        (Some(0), &b"old\n"[..])
    );
    let bindings = String::from_utf8_lossy(&ended.stderr);
    for symbol in ["`__xstat'", "`__lxstat'", "`__fxstat'"] {
        let binding = bindings
            .lines()
            .find(|line| line.contains("file make ") && line.contains(symbol));
        assert!(
            binding.is_some_and(|line| line.contains("librawstat_preload.so")),
            "{symbol}: {binding:?}"
        );
    }
}
