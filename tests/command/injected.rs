//! Answers that no file system here gives, put in the kernel's mouth by strace.
//! Under qemu-user they go to the emulator, which hands them on.

use std::fs;
use std::process::Command;

use crate::run::{bare, have_gnu, have_strace, printed, program};
use crate::support::scratch::Scratch;
use crate::support::target;

/// strace with `options`, logging into `scratch`.
fn strace(scratch: &Scratch, options: &[&str]) -> Command {
    let mut strace = bare(Command::new("strace"), scratch);
    strace.args(["-o", "log", "--quiet=path-resolution"]).args(options);
    strace
}

fn ours(mut strace: Command) -> Command {
    strace.args(target::emulator()).arg(program());
    strace
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn interrupted_calls_are_made_again() {
    let Some(scratch) = have_strace().then(Scratch::new) else { return };
    scratch.file("list", "list\0");
    let interrupt = "-einject=write,read,openat,statx,newfstatat:error=EINTR:when=1..2";
    let strace = strace(&scratch, &["-P", "list", "-P", "out", interrupt]);
    printed(ours(strace).args(["-c%s", "--files0-from=list"]).stdout(fs::File::create(scratch.path("out")).unwrap()));
    let [out, log] = ["out", "log"].map(|name| fs::read_to_string(scratch.path(name)).unwrap());
    assert_eq!((out.as_str(), log.matches("(INJECTED)").count()), ("5\n", 8), "{log}");
}

#[test]
fn surplus_nanoseconds_carry_into_the_seconds() {
    let Some(scratch) = have_strace().then(Scratch::new) else { return };
    for (seconds, expected) in [
        (0, "1970-01-01 00:00:04.294967295 +0000 4.294\n"),
        (i64::MAX, "9223372036854775807.294967295 9223372036854775807.294\n"),
    ] {
        // A struct statx up to its four times, with every field filled.
        let time = [&seconds.to_le_bytes()[..], &u32::MAX.to_le_bytes(), &[0; 4]].concat();
        let poke =
            format!("-einject=statx:poke_exit=@arg5={}", hex(&[&[0xff, 0x0f][..], &[0; 62], &time.repeat(4)].concat()));
        let run = |layout: &str| printed(ours(strace(&scratch, &[&poke])).args(["--abi=statx", layout, "."]));
        assert_eq!(run("-c%y %.3W"), expected);
        assert!(run("--json").contains("\"tv_nsec\":4294967295}"));
        assert_eq!(run("--report").lines().count(), 12);
    }
}

#[test]
fn file_system_types_have_gnus_names() {
    let Some(scratch) = (have_gnu() && have_strace()).then(Scratch::new) else { return };
    let table = include_str!("../../src/bin/rawstat/file_system_types.rs").split(" 0x").skip(1);
    let known = table.map(|rest| u32::from_str_radix(rest.split(' ').next().unwrap(), 16).unwrap());
    for magic in
        [0, 0x1234, u32::MAX].into_iter().chain(known.step_by(if target::emulator().is_some() { 10 } else { 1 }))
    {
        let pokes = [("statfs", 2), ("statfs64", 3)]
            .map(|(call, place)| format!("-einject={call}:poke_exit=@arg{place}={}", hex(&magic.to_le_bytes())));
        let theirs = printed(strace(&scratch, &[&pokes[0]]).args(["stat", "-fc%t %T", "/proc"]));
        assert!(theirs.starts_with(&format!("{magic:x} ")));
        assert_eq!(printed(ours(strace(&scratch, &[&pokes[0], &pokes[1]])).args(["-fc%t %T", "/proc"])), theirs);
    }
}
