//! Inputs that broke other implementations, with results that need no GNU stat at hand.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use crate::run::{bare, ended, have_zones, printed, program, rawstat};
use crate::support::fuse::{self, Entry};
use crate::support::scratch::{Scratch, mount};
use crate::support::{require, target};

#[test]
fn quoted_names() {
    let scratch = Scratch::new();
    scratch.link("l", "f");
    assert_eq!(
        printed(rawstat(&scratch).args(["-c%N", "l"])),
        "'l' -> 'f'\n"
    );
    assert_eq!(
        printed(rawstat(&scratch).args(["-c%N|%#N", "l"])),
        "'l' -> 'f'|'l' -> 'f'\n"
    );
    let cases: [(&[u8], &str); 4] = [
        (b"a\nb", r"'a'$'\n''b'"),
        (b"\xc3", r"''$'\303'"),
        (b"it's", "\"it's\""),
        (b"\n'\n", r"''$'\n'\'''$'\n'"),
    ];
    for (name, quoted) in cases {
        scratch.file(name, "");
        assert_eq!(
            printed(rawstat(&scratch).arg("-c%N").arg(OsStr::from_bytes(name))),
            format!("{quoted}\n")
        );
    }
}

#[test]
fn device_numbers() {
    let Some(scratch) = Scratch::as_root() else {
        return;
    };
    scratch.node("d", libc::S_IFCHR, 179, 256);
    assert_eq!(
        printed(rawstat(&scratch).args(["-c", "%r %t %T %Hr %Lr", "d"])),
        "1094400 b3 100 179 256\n"
    );
}

#[test]
fn times() {
    let Some(scratch) = have_zones().then(Scratch::new) else {
        return;
    };
    let cases = [
        (
            (1_755_300_000, 123_456_789),
            "%.9Y %.3Y",
            "1755300000.123456789 1755300000.123",
        ),
        ((-2, 999_500_000), "%.9Y %.3Y %Y", "-1.000500000 -1.000 -2"),
        ((-1, 500_000_000), "%.1Y", "-0.5"),
        ((0, 0), "%y", "1970-01-01 01:00:00.000000000 +0100"),
    ];
    for (time, format, expected) in cases {
        scratch.dated("f", time);
        assert_eq!(
            printed(
                rawstat(&scratch)
                    .env("TZ", "Europe/London")
                    .args(["-c", format, "f"])
            ),
            format!("{expected}\n")
        );
    }
    assert_eq!(
        printed(rawstat(&scratch).args(["-c", "%w %W", "/proc/version"])),
        "- 0\n"
    );
}

#[test]
fn numbers_of_every_length() {
    // tmpfs keeps any 64-bit time.
    let Some(scratch) = Scratch::as_root() else {
        return;
    };
    let near_powers = (0..19).flat_map(|power| [-1, 0, 1].map(|step| 10i64.pow(power) + step));
    let numbers: Vec<i64> = near_powers.flat_map(|number| [number, -number]).collect();
    let names: Vec<String> = numbers.iter().map(|number| format!("f{number}")).collect();
    names
        .iter()
        .zip(&numbers)
        .for_each(|(name, &number)| _ = scratch.dated(name, (number, 0)));
    // Enough to cross the end of the output buffer many times, inside a number too.
    let expected: String = numbers
        .iter()
        .map(|number| format!("{number},{number:+},").repeat(100) + "\n")
        .collect();
    assert!(
        printed(
            rawstat(&scratch)
                .args(["-c", &"%Y,%+Y,".repeat(100)])
                .args(&names)
        ) == expected
    );
}

#[test]
fn a_bad_directive_ends_the_run_where_it_stands() {
    let scratch = Scratch::new();
    scratch.file("f", "");
    for (format, before, directive) in [
        ("A%sB%.3", "A0B", "%.3"),
        ("€%-", "€", "%-"),
        ("%5%", "", "%5%"),
    ] {
        let complaint = format!("rawstat: '{directive}': invalid directive\n");
        assert_eq!(
            ended(rawstat(&scratch).args(["-c", format, "f", "f"])),
            (before.into(), complaint, 1)
        );
    }
}

#[test]
fn escapes_and_widths() {
    let scratch = Scratch::new();
    assert_eq!(
        printed(rawstat(&scratch).args(["--printf", r"\400", "."])),
        "\0"
    );
    let wide = printed(rawstat(&scratch).args(["-c", "%111111.1d", "."]));
    assert_eq!(
        (wide.len(), wide.trim_start()),
        (111_112, &*printed(rawstat(&scratch).args(["-c%d", "."])))
    );
    assert_eq!(
        printed(rawstat(&scratch).args(["-c", "%10000000s", "."])).len(),
        10_000_001
    );
    for format in ["%10000001s", "%.10000001Y", "%99999999999999999999999n"] {
        let complaint =
            format!("rawstat: '{format}': width and precision may be at most 10000000\n");
        assert_eq!(
            ended(rawstat(&scratch).args(["-c", format, "."])),
            (String::new(), complaint, 1)
        );
    }
}

#[test]
fn a_pipe_as_standard_input() {
    assert_eq!(
        printed(
            rawstat(&Scratch::new())
                .args(["-c%F", "-"])
                .stdin(Stdio::piped())
        ),
        "fifo\n"
    );
}

#[test]
fn names_of_file_systems() {
    let scratch = Scratch::new();
    assert_eq!(
        printed(rawstat(&scratch).args(["-fc%T", "/proc", "."])),
        "proc\ntmpfs\n"
    );
    if require(
        scratch.private && mount("none", scratch.dir("groups"), "cgroup2", 0, ""),
        "it needs root, to mount cgroup2",
    ) {
        assert_eq!(
            printed(rawstat(&scratch).args(["-fc%T", "groups"])),
            "cgroup2fs\n"
        );
    }
}

#[test]
fn huge_inode_numbers_and_one_files_eperm() {
    let Some(scratch) = Scratch::as_root() else {
        return;
    };
    let entries = [
        Entry {
            name: "a",
            inode: (1 << 32) + 5,
            blocks: 1 << 40,
            errno: 0,
        },
        Entry {
            name: "b",
            inode: (1 << 63) + 5,
            blocks: 0,
            errno: 0,
        },
        Entry {
            name: "denied",
            errno: libc::EPERM,
            ..Entry::default()
        },
    ];
    let Some(point) = fuse::serve(&scratch, &entries) else {
        return;
    };
    let (stdout, stderr, code) =
        ended(
            rawstat(&scratch)
                .current_dir(point)
                .args(["-c%i %b %W", "denied", "a", "b"]),
        );
    assert_eq!(
        stdout,
        "4294967301 1099511627776 0\n9223372036854775813 0 0\n"
    );
    assert_eq!(
        (stderr.as_str(), code),
        (
            "rawstat: cannot stat 'denied': Operation not permitted\n",
            1
        )
    );
}

#[test]
fn linked_as_stat() {
    let scratch = Scratch::new();
    let link = scratch.link("stat", program().as_os_str().as_bytes());
    let expected = (
        "directory\n".into(),
        "stat: cannot stat 'missing': No such file or directory\n".into(),
        1,
    );
    assert_eq!(
        ended(bare(target::run(link), &scratch).args(["-c%F", "missing", "."])),
        expected
    );
}

#[test]
fn a_bad_command_line_names_its_mistake() {
    let scratch = Scratch::new();
    let abis = format!(
        "'new' for --abi; choose from {}\n",
        target::abis().join(", ")
    );
    let cases = [
        ("", "missing operand"),
        ("-Lq .", "'q'"),
        ("--nope .", "'--nope'"),
        ("--f .", "'--f' is ambiguous"),
        ("--json=1 .", "'--json' takes no value"),
        (". -c", "'-c' needs a value"),
        (
            "--cached=x .",
            "'x' for --cached; choose from always, never, default",
        ),
        ("--abi new .", &abis),
        (
            "--json --report .",
            "--json cannot be combined with --report",
        ),
        ("--json -c%s .", "--json cannot be combined with --format"),
        (
            "--compare --abi statx .",
            "--compare cannot be combined with --abi",
        ),
        (
            "--files0-from=- x",
            "'x' cannot be combined with --files0-from",
        ),
        ("--\x1b[2J", r"$'\033'"),
    ];
    for (line, mistake) in cases {
        let (stdout, stderr, code) =
            ended(rawstat(&scratch).args(line.split(' ').filter(|word| !word.is_empty())));
        assert!(
            stdout.is_empty() && stderr.contains(mistake) && code == 1,
            "{line}: {stderr}"
        );
    }
}
