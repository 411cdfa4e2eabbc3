//! Debian's own programs must do the same with the preload library as with plain glibc.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod tree;

use std::path::Path;
use std::process::Command;

use support::seccomp::{fail_with, on_statx};
use support::{output, target};

/// Each line is a program and its arguments, and runs in a new tree. dash expands its own patterns.
const COMMANDS: &[&[&str]] = &[
    &[
        "dash",
        "-c",
        "[ -e files/written-1960 ] || echo default >files/written-1960",
    ],
    &["dash", "-c", TESTS],
    &["ls", "-lRis", "--full-time", "files"],
    &["ls", "-lRu", "--full-time", "files"],
    &[
        "ls",
        "-lc",
        "--full-time",
        "fuse/1601",
        "fuse/1960",
        "fuse/2040",
        "fuse/2107",
    ],
    &[
        "cat",
        "files/read-1904",
        "files/written-1601",
        "files/written-2040",
        "files/link",
    ],
    &["cp", "-a", "files", "copy"],
    &[
        "mv",
        "files/written-1960",
        "files/read-2107",
        "files/directory-1904",
        "mount",
    ],
    &["rm", "-rf", "files"],
    &["du", "-ab", "--time", "files"],
    &["find", "files", "-printf", "%p %y %s %n %U %G %T@\n"],
    &["find", "files", "-newer", "files/written-1960"],
    &["tar", "-cSf", "archive", "files"],
    &["rsync", "-a", "--max-size=1M", "files/", "copy"],
];

/// Prints the options of `test` that hold for each file.
const TESTS: &str = r#"
for file in files/* fuse/1601 fuse/1960 fuse/2040 fuse/2107; do
    for option in -e -f -d -h -p -S -b -c -s -O; do
        test $option $file && echo $file $option
    done
    test $file -nt files/written-2020 && echo $file -nt
done"#;

#[derive(Clone, Copy)]
enum Way {
    Glibc,
    Preloaded,
    /// With the ABI before statx in `RAWSTAT_ABI`.
    Pinned,
}

/// The program `name` for the target: the host's own, or one that xtask has unpacked.
fn program(name: &str, way: Way) -> Command {
    let mut command = Command::new(name);
    if target::is(&["i386"]) {
        let root = target::from_xtask("RAWSTAT_I386_PROGRAMS");
        let places = ["bin", "usr/bin"].map(|place| Path::new(&root).join(place).join(name));
        command = Command::new(format!("{root}/lib/i386-linux-gnu/ld-linux.so.2"));
        command.arg("--library-path");
        command.arg(format!(
            "{root}/lib/i386-linux-gnu:{root}/usr/lib/i386-linux-gnu"
        ));
        command.arg(places.iter().find(|path| path.exists()).expect(name));
    }
    command.env("LC_ALL", "C").env("TZ", "UTC");
    if let Way::Preloaded | Way::Pinned = way {
        command.env("LD_PRELOAD", target::dist().join("librawstat_preload.so"));
    }
    if let Way::Pinned = way {
        command.env("RAWSTAT_ABI", target::abis()[1]);
    }
    command
}

/// The exit status and the output of `words`, and then the files that are left.
fn outcome(words: &[&str], way: Way, has_statx: bool) -> Vec<String> {
    let scratch = tree::new().unwrap();
    let mut command = program(words[0], way);
    command.args(&words[1..]).current_dir(scratch.root());
    if !has_statx {
        on_statx(&mut command, fail_with(libc::ENOSYS));
    }
    let ended = output(&mut command);
    // The loader's status for a program that it cannot start is 127.
    assert!(
        ended.status.code().is_some_and(|code| code < 127),
        "{ended:?}"
    );
    let printed = String::from_utf8([ended.stdout, ended.stderr].concat()).unwrap();
    let printed = printed.replace(scratch.root().to_str().unwrap(), ".");
    let mut lines = vec![ended.status.to_string()];
    lines.extend(printed.lines().map(String::from));
    lines.extend(tree::describe(scratch.root()));
    lines
}

/// Compares glibc, with or without statx, with the preload library.
fn compare(glibc_has_statx: bool, way: Way, has_statx: bool) {
    require!(tree::new());
    let mut differences = String::new();
    for words in COMMANDS {
        let glibc = outcome(words, Way::Glibc, glibc_has_statx);
        let ours = outcome(words, way, has_statx);
        if glibc != ours {
            let first = glibc.iter().zip(&ours).find(|(glibc, ours)| glibc != ours);
            differences += &format!("{words:?}: {first:#?}\n");
        }
    }
    assert!(differences.is_empty(), "glibc, then ours:\n{differences}");
}

#[test]
fn programs_see_no_difference_with_statx() {
    compare(true, Way::Preloaded, true);
}

#[test]
fn programs_see_no_difference_without_statx() {
    compare(false, Way::Preloaded, false);
}

#[test]
fn a_pin_is_to_programs_as_a_kernel_without_statx() {
    compare(false, Way::Pinned, true);
}
