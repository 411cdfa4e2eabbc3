//! The command under seccomp filters and with unusual account files.

use std::process::{Command, Stdio};

use crate::reference::{like_gnu, with_gnu};
use crate::run::{bare, ended, printed, prints, program, rawstat};
use crate::support::scratch::Scratch;
use crate::support::seccomp::{KILL, fail_with, filters, on_statx};
use crate::support::{target, tool};

#[test]
fn it_works_where_statx_is_blocked() {
    require!(filters());
    if !target::has_fallback() {
        let printed = ended(on_statx(
            rawstat(&Scratch::new()).arg("."),
            fail_with(libc::EPERM),
        ));
        return assert!(
            printed.1.starts_with("rawstat: cannot stat '.': ") && printed.2 == 1,
            "{printed:?}"
        );
    }
    let scratch = Scratch::new();
    scratch.dated("f", (-5, 6));
    let basic = printed(rawstat(&scratch).args(["-c%d %i %f %.9Y %.9Z", "f"]));
    for errno in [libc::EPERM, libc::EINVAL, libc::EACCES] {
        let blocked = |arguments: &[&str]| {
            printed(on_statx(
                rawstat(&scratch).args(arguments),
                fail_with(errno),
            ))
        };
        assert_eq!(blocked(&["-c%d %i %f %.9Y %.9Z", "f"]), basic);
        assert!(blocked(&["--cached=never", "f"]).ends_with(" Birth: -\n"));
    }
    let (table, _, code) = ended(on_statx(
        rawstat(&scratch).args(["--compare", "f"]),
        fail_with(libc::EPERM),
    ));
    assert!(
        code == 0
            && table
                .lines()
                .nth(2)
                .unwrap()
                .split_whitespace()
                .take(3)
                .eq(["result", "EPERM", "ok"]),
        "{table}"
    );
    let pinned = ["--abi", target::abis()[1], "-c%Y %w", "f"];
    assert_eq!(
        printed(on_statx(rawstat(&scratch).args(pinned), KILL)),
        "-5 -\n"
    );
}

#[test]
#[ignore = "natively"]
fn it_works_under_gvisor_on_x86_64() {
    let runsc = require!(tool("runsc"));
    let scratch = require!(Scratch::as_root());
    let size = std::fs::metadata(program()).unwrap().len();
    let cases: [(&[&str], String); 4] = [
        (&[], format!("  Size: {size} ")),
        (&["--json"], format!("\"st_size\":{size},")),
        (&["--cached=always", "-c<%s>"], format!("<{size}>")),
        (&["--cached=never", "-c<%s %w>"], format!("<{size} ->")),
    ];
    for (options, expected) in cases {
        let mut command = bare(Command::new(&runsc), &scratch);
        // runsc changes the owner of its standard input, so that must not be /dev/null.
        command.stdin(Stdio::piped());
        command.arg("--root").arg(scratch.root()).args([
            "--network=none",
            "--ignore-cgroups",
            "--platform=ptrace",
            "do",
            "-cwd",
            "/",
        ]);
        let printed = ended(command.arg(program()).args(options).arg(program()));
        assert!(
            printed.0.contains(&expected) && printed.2 == 0,
            "{printed:?}"
        );
    }
}

#[test]
fn damaged_and_huge_account_files() {
    let scratch = require!(with_gnu().and(Scratch::as_root()));
    let odd = [
        "# comment:x:1:1:::\n",
        "\n",
        "first:x:2:2:::\n",
        "second:x:2:2:::\n",
        "crlf:x:3:3:::/bin/sh\r\n",
        ":::::\n",
        "broken\n",
        "words:x:four:4:::\n",
        "\tindented:x:5:5:::\n",
        "minus:x:-6:6:::\n",
        "large:x:4294967294:7:::\n",
        "trailing:x:8x:8:::\n",
        "+nis:x:9:9:::\n",
        "%s:x:10:10:::\n",
    ]
    .concat();
    let many: String = (0..100_000)
        .rev()
        .map(|index| format!("user{index}:x:{0}:{0}::/:/bin/sh\n", 1000 + index))
        .collect();
    let users = [
        odd.as_bytes(),
        b"bytes\xff:x:11:11:::\n",
        many.as_bytes(),
        b"last:x:12:12:::",
    ]
    .concat();
    scratch.cover("/etc/passwd", &users);
    scratch.cover(
        "/etc/group",
        "#no:x:1:\none:x:2:a,b\r\nshort:x:3\nhuge:x:4294967294:\nend:x:12:",
    );
    scratch.cover("/etc/nsswitch.conf", "passwd: files\ngroup: files\n");
    let ids = (0..14).chain([1000, 51_000, 100_999, 101_000, 4_294_967_294]);
    let files: Vec<_> = ids
        .map(|id| scratch.owned(&format!("f{id}"), id, id).into_os_string())
        .collect();
    like_gnu(&scratch, &[&["-c%u %U %G".into()], &files[..]].concat());
    prints(&scratch, &["-c%U", "f100999", "f12"], "user99999\nlast\n");
}
