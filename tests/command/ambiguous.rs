//! Files with a time that only statx can report, when statx is blocked or another ABI is chosen.

use std::process::Command;

use crate::run::{ended, fails, printed, rawstat};
use crate::support::fuse::{self, entry};
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, set_times};
use crate::support::seccomp::{fail_with, filters, on_statx};
use crate::support::{needs, only, target};

fn check(command: impl Fn(&Scratch) -> Command) {
    let scratch = Scratch::new();
    scratch.dir("d");
    for path in [scratch.file("d/f", "four"), scratch.path("d")] {
        set_times(&path, (5, 0), (YEAR_1960, 0));
    }
    let run = |argument| ended(command(&scratch).args([argument, "d/f"]));

    let unaffected = "-c%s %X %F %N %m";
    let expected = printed(rawstat(&scratch).args([unaffected, "d/f"]));
    assert_eq!(run(unaffected), (expected, String::new(), 0));

    if !target::truncates_seconds() {
        return assert_eq!(run("-c%Y"), (format!("{YEAR_1960}\n"), String::new(), 0));
    }
    for argument in ["-c%Y", "-c%y", "-t", "-L", "--json", "--report"] {
        let (stdout, stderr, code) = run(argument);
        assert_eq!((&*stdout, code), ("", 1), "{argument}");
        assert!(
            stderr.contains("'d/f': Value too large") && stderr.contains("2038"),
            "{stderr}"
        );
    }
}

#[test]
fn with_an_older_abi_only_a_format_that_needs_the_time_fails() {
    require!(only(target::has_fallback(), "targets with an older ABI"));
    check(|scratch| {
        let mut command = rawstat(scratch);
        command.args(["--abi", target::abis()[1]]);
        command
    });
}

#[test]
fn with_statx_blocked_only_a_format_that_needs_the_time_fails() {
    require!(only(target::has_fallback(), "targets with an older ABI").and(filters()));
    check(|scratch| {
        let mut command = rawstat(scratch);
        on_statx(&mut command, fail_with(libc::EPERM));
        command
    });
}

/// erofs and exFAT make such copies too.
#[test]
fn a_ctime_that_is_a_copy_of_the_mtime_settles_nothing() {
    require!(only(
        target::has_fallback() && target::truncates_seconds(),
        "targets with 32-bit seconds"
    ));
    let scratch = require!(Scratch::as_root());
    let dated = |name, seconds| fuse::Entry {
        times: [(seconds, 500_000_000); 2],
        ..entry(name, 7, 8, 0)
    };
    let entries = [dated("1960", YEAR_1960), dated("2040", YEAR_2040)];
    let point = require!(fuse::serve(&scratch, 0, &entries));
    for fuse::Entry { name, times, .. } in entries {
        let mut command = rawstat(&scratch);
        command.current_dir(&point).args(["-c%Y %Z", name]);
        assert_eq!(printed(&mut command), format!("{0} {0}\n", times[0].0));
        let (stdout, stderr, code) = ended(on_statx(&mut command, fail_with(libc::EPERM)));
        assert_eq!((&*stdout, code), ("", 1));
        assert!(stderr.contains("Value too large"), "{stderr}");
    }
}

#[test]
fn a_file_systems_own_eoverflow_is_not_blamed_on_a_time() {
    let scratch = require!(Scratch::as_root());
    let failing = fuse::Entry {
        statx_errno: libc::EOVERFLOW,
        ..entry("f", 7, 8, 0)
    };
    let mut command = rawstat(&scratch);
    command.current_dir(require!(fuse::serve(&scratch, 0, &[failing])));
    command.args(["-c%W %Y", "f"]);
    require!(needs(
        ended(&mut command).2 != 0,
        "Linux 6.6, for FUSE's statx"
    ));
    fails(
        &mut command,
        "",
        "cannot stat 'f': Value too large for defined data type",
    );
}
