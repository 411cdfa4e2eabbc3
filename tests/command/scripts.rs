//! How real scripts and minimal images use the command.

use std::ffi::CString;
use std::os::unix::process::CommandExt;

use crate::reference::{like_gnu_with, with_gnu};
use crate::run::{ended, printed, prints, rawstat};
use crate::support::fuse;
use crate::support::scratch::{Scratch, mount};

#[test]
fn the_version_sends_a_portable_script_down_its_gnu_branch() {
    let version = printed(rawstat(&Scratch::new()).args(["missing", "--version"]));
    assert!(version.starts_with(concat!("rawstat ", env!("CARGO_PKG_VERSION"), " ")));
    assert!(
        version.contains("GNU") && version.contains("coreutils") && version.lines().count() == 1
    );
}

#[test]
fn another_users_fuse_mount_gives_the_same_results_as_gnu() {
    let scratch = require!(with_gnu().and(Scratch::as_root()));
    require!(fuse::serve(&scratch, 1234, &[]));
    prints(&scratch, &["-c%n", "fuse"], "fuse\n");
    assert_eq!(ended(rawstat(&scratch).args(["-c%s", "fuse"])).2, 1);
    let directives = [
        "a", "A", "b", "B", "d", "D", "Hd", "Ld", "f", "F", "g", "G", "h", "i", "n", "N", "o", "r",
        "R", "Hr", "Lr", "s", "t", "T", "u", "U", "w", "W", "x", "X", "y", "Y", "z", "Z",
    ];
    for directive in directives {
        like_gnu_with(&scratch, |command| {
            command.args([&format!("-c%{directive}"), "fuse"])
        });
    }
}

#[test]
fn the_mount_point_at_any_depth() {
    let scratch = Scratch::new();
    let shallow = printed(rawstat(&scratch).args(["-c%m", "."]));
    let name = CString::new("d".repeat(200)).unwrap();
    let mut command = rawstat(&scratch);
    // SAFETY: it only makes system calls, with a C string.
    unsafe {
        command.pre_exec(move || {
            for _ in 0..50 {
                libc::mkdir(name.as_ptr(), 0o755);
                libc::chdir(name.as_ptr());
            }
            Ok(())
        })
    };
    assert_eq!(
        printed(command.args(["-c%m", ".", "../.."])),
        shallow.repeat(2)
    );
    assert!(scratch.path("d".repeat(200)).join("d".repeat(200)).exists());
}

#[test]
fn the_rule_in_etc_tz() {
    let scratch = require!(Scratch::as_root());
    scratch.dated("f", (1_755_300_000, 0));
    assert!(mount("none", "/etc", "tmpfs", 0, ""));
    std::fs::write("/etc/TZ", "CET-1CEST,M3.5.0,M10.5.0/3\n").unwrap();
    assert_eq!(
        printed(rawstat(&scratch).env_remove("TZ").args(["-c%y", "f"])),
        "2025-08-16 01:20:00.000000000 +0200\n"
    );
    prints(
        &scratch,
        &["-c%y", "f"],
        "2025-08-15 23:20:00.000000000 +0000\n",
    );
    std::fs::write("/etc/TZ", "?").unwrap();
    assert!(
        ended(rawstat(&scratch).env_remove("TZ").args(["-c%y", "f"]))
            .1
            .contains("damaged time zone file '/etc/TZ'")
    );
}

#[test]
fn a_list_of_lines_or_with_a_byte_order_mark_gets_a_hint() {
    let scratch = Scratch::new();
    for (list, hint) in [
        (".\n/\n".into(), "must end with NUL"),
        (".\n".repeat(3000), "must end with NUL"),
        ("\u{feff}list\0".into(), "byte order mark"),
    ] {
        scratch.file("list", list);
        let (stdout, stderr, code) = ended(rawstat(&scratch).arg("--files0-from=list"));
        assert!(
            stdout.is_empty() && stderr.contains(hint) && code == 1,
            "{stderr}"
        );
    }
}

#[test]
fn bsds_format_option_gets_gnus_result_and_a_hint() {
    let scratch = require!(with_gnu());
    for arguments in [&["-f", "%z", "/proc"][..], &["-f%z", "/proc"]] {
        let [ours, _] = like_gnu_with(&scratch, |command| command.args(arguments));
        assert!(
            String::from_utf8_lossy(&ours.stderr).contains("the option for a format is -c"),
            "{ours:?}"
        );
    }
}

#[test]
fn a_backslash_at_the_end_has_its_own_message() {
    let expected = (
        "a\\".into(),
        "rawstat: warning: backslash at end of format\n".into(),
        0,
    );
    assert_eq!(
        ended(rawstat(&Scratch::new()).args(["--printf", "a\\", "."])),
        expected
    );
}
