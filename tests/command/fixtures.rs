//! Files worth describing.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEAR_2200, set_times};

/// Makes two tests of each function in the list: one gets [`files`], and the other [`for_root`].
/// `$scratch` gives the directory, if the machine has what the functions need.
macro_rules! test_with_files {
    ($scratch:expr; $($check:ident),+) => {$(
        mod $check {
            use super::*;

            #[test]
            fn ordinary_files() {
                let scratch = require!($scratch);
                $check(&scratch, &fixtures::files(&scratch));
            }

            #[test]
            fn devices_and_owners() {
                let scratch = require!($scratch.and_then(|_| Scratch::as_root()));
                $check(&scratch, &fixtures::for_root(&scratch));
            }
        }
    )+};
}

/// The files that only root can make.
pub fn for_root(scratch: &Scratch) -> Vec<String> {
    scratch.node("char", libc::S_IFCHR, 179, 256);
    scratch.node("block", libc::S_IFBLK, 4095, 1_048_575);
    scratch.owned("stranger", 100_000, 4_294_967_294);
    scratch.owned("daemon", 1, 2);
    names(scratch)
}

/// Every file type and awkward value that any user can make, by relative name.
pub fn files(scratch: &Scratch) -> Vec<String> {
    set_times(
        &scratch.file("f", "hello\n"),
        (1_000_000_000, 5),
        (1_755_300_000, 123_456_789),
    );
    scratch.chmod(scratch.file("special", ""), 0o7654);
    scratch.chmod(scratch.dir("d"), 0o1777);
    scratch.node("fifo", libc::S_IFIFO, 0, 0);
    scratch.socket("socket");
    scratch.sparse("large", 5 << 30);
    for (name, seconds) in [
        ("1960", YEAR_1960),
        ("2040", YEAR_2040),
        ("2200", YEAR_2200),
    ] {
        scratch.dated(name, (seconds, 0));
    }
    for (name, target) in [
        ("l", "f"),
        ("to_dir", "d"),
        ("dangling", "it's gone"),
        ("loop", "loop"),
        ("out", "/dev/null"),
    ] {
        // Reading a link would change its access time between two runs, unless that is in the
        // future.
        set_times(&scratch.link(name, target), (YEAR_2040, 0), (0, 0));
    }
    names(scratch)
}

fn names(scratch: &Scratch) -> Vec<String> {
    let entries = scratch.root().read_dir().unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

/// Each byte in each position, and combinations that change the quoting style.
pub fn awkward_names() -> Vec<OsString> {
    let mut names: Vec<Vec<u8>> = Vec::new();
    for byte in (1..=255).filter(|&byte| byte != b'/') {
        names.extend([
            vec![byte],
            vec![b'a', byte],
            vec![byte, b'a'],
            vec![b'a', b'\'', byte, b'b'],
        ]);
    }
    let mixtures = [
        "é",
        "日本語",
        "a\u{200b}b",
        "a\u{85}b",
        "\u{2028}",
        "\u{10ffff}",
        "😀",
        "‘q’",
        "a\n\nb",
        "a'\n",
        "%s%n",
        "--",
        "a??/",
        "{}",
    ];
    names.extend(mixtures.map(|name| name.replace('/', "!").into_bytes()));
    names.extend(
        [
            &b"\xe2\x82"[..],
            b"\xed\xa0\x80",
            b"\xc0\x80",
            b"\xf4\x90\x80\x80",
            b"\xe2\x82a\xe2\x82\xac",
            &[b'n'; 255],
        ]
        .map(Vec::from),
    );
    names.retain(|name| ![&b"."[..], b"-"].contains(&&name[..]));
    names.sort();
    names.dedup();
    names.into_iter().map(OsString::from_vec).collect()
}
