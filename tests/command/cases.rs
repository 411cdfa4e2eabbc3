//! Inputs that broke other implementations, with results that need no GNU stat at hand.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use crate::run::{bare, ended, fails, printed, prints, program, rawstat, with_zones};
use crate::support::fuse::{self, entry};
use crate::support::scratch::{Scratch, mount};
use crate::support::{needs, only, target};

#[test]
fn quoted_names() {
    let scratch = Scratch::new();
    scratch.link("l", "f");
    prints(&scratch, &["-c%N", "l"], "'l' -> 'f'\n");
    prints(&scratch, &["-c%N|%#N", "l"], "'l' -> 'f'|'l' -> 'f'\n");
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
fn the_quoting_style_is_read_only_for_a_quoted_name() {
    let scratch = Scratch::new();
    let run = |format| {
        ended(
            rawstat(&scratch)
                .env("QUOTING_STYLE", "?")
                .args([format, "."]),
        )
    };
    assert_eq!(run("-c%%N"), ("%N\n".into(), String::new(), 0));
    assert!(run("-c%N").1.contains("QUOTING_STYLE"));
}

#[test]
fn a_field_that_a_fuse_servers_statx_omits_is_asked_for_again() {
    let scratch = require!(Scratch::as_root());
    let omitting = |name, statx_omits| fuse::Entry {
        statx_omits,
        ..entry(name, 7, 8, 0)
    };
    let entries = [
        omitting("size", libc::STATX_SIZE),
        omitting("group", libc::STATX_GID),
        omitting("atime", libc::STATX_ATIME),
    ];
    let point = require!(fuse::serve(&scratch, 0, &entries));
    let run = |arguments: [&str; 2]| printed(rawstat(&scratch).current_dir(&point).args(arguments));
    require!(needs(
        run(["-c%W", "size"]) != "0\n",
        "Linux 6.6, for FUSE's statx"
    ));
    for fuse::Entry { name, .. } in entries {
        let expected = [fuse::SIZE, fuse::GROUP.into(), fuse::ATIME, fuse::BTIME];
        let numbers = expected.map(|it| it.to_string()).join(" ");
        assert_eq!(run(["-c%s %g %X %W", name]), numbers + "\n");
        let json: serde_json::Value = serde_json::from_str(&run(["--json", name])).unwrap();
        let values = ["/st_size", "/st_gid", "/st_atim/tv_sec", "/st_btim/tv_sec"];
        assert_eq!(
            values.map(|key| json.pointer(key).unwrap().as_u64().unwrap()),
            expected
        );
        assert!(run(["-L", name]).contains(&format!("Size: {} ", fuse::SIZE)));
    }
}

/// For a descriptor, fstatat would return what the file system has cached.
#[test]
fn without_statx_standard_input_cannot_bypass_the_cache() {
    require!(only(target::has_fallback(), "targets with an older ABI"));
    let scratch = Scratch::new();
    scratch.file("f", "four");
    let older = ["--abi", target::abis()[1], "--cached=never", "-c%s"];
    let mut command = rawstat(&scratch);
    fails(
        command.args(older).args(["-", "f"]),
        "4\n",
        "cannot stat '-': Invalid argument",
    );
}

#[test]
fn device_numbers() {
    let scratch = require!(Scratch::as_root());
    scratch.node("d", libc::S_IFCHR, 179, 256);
    prints(
        &scratch,
        &["-c", "%r %t %T %Hr %Lr", "d"],
        "1094400 b3 100 179 256\n",
    );
}

#[test]
fn times() {
    let scratch = require!(with_zones());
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
    prints(&scratch, &["-c", "%w %W", "/proc/version"], "- 0\n");
}

#[test]
fn numbers_of_every_length() {
    // tmpfs keeps any 64-bit time.
    let scratch = require!(Scratch::as_root());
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
        let complaint = format!("'{directive}': invalid directive");
        fails(
            rawstat(&scratch).args(["-c", format, "f", "f"]),
            before,
            &complaint,
        );
    }
}

#[test]
fn escapes_and_widths() {
    let scratch = Scratch::new();
    prints(&scratch, &["--printf", r"\400", "."], "\0");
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
        let complaint = format!("'{format}': width and precision may be at most 10000000");
        fails(rawstat(&scratch).args(["-c", format, "."]), "", &complaint);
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
    prints(&scratch, &["-fc%T", "/proc", "."], "proc\ntmpfs\n");
}

#[test]
fn the_name_of_cgroup2() {
    let scratch = require!(Scratch::as_root());
    require!(needs(
        mount("none", scratch.dir("groups"), "cgroup2", 0, ""),
        "cgroup2"
    ));
    prints(&scratch, &["-fc%T", "groups"], "cgroup2fs\n");
}

#[test]
fn huge_inode_numbers_and_one_files_eperm() {
    let scratch = require!(Scratch::as_root());
    let entries = [
        entry("a", (1 << 32) + 5, 1 << 40, 0),
        entry("b", (1 << 63) + 5, 0, 0),
        entry("denied", 0, 0, libc::EPERM),
    ];
    let point = require!(fuse::serve(&scratch, 0, &entries));
    fails(
        rawstat(&scratch)
            .current_dir(point)
            .args(["-c%i %b %W", "denied", "a", "b"]),
        "4294967301 1099511627776 0\n9223372036854775813 0 0\n",
        "cannot stat 'denied': Operation not permitted",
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
