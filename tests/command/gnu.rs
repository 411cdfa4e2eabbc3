//! The same output and exit status as GNU stat.

use std::ffi::OsString;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;

use crate::fixtures;
use crate::reference::{Case, differs, like_gnu, like_gnu_with, with_gnu};
use crate::support::scratch::Scratch;
use crate::support::{Needed, pick, random};

test_with_files!(with_gnu(); built_in_layouts, every_directive, generated_formats);

fn set_up() -> Needed<Scratch> {
    with_gnu().inspect(|scratch| drop(fixtures::files(scratch)))
}

fn awkward_names() -> Vec<OsString> {
    let mut names = fixtures::awkward_names();
    names.retain(|name| !differs(Case::Name(name.as_bytes())));
    names
}

/// Every letter but `except`, under each kind of flag, width and precision.
fn all_directives(except: &str) -> String {
    let letters = ('!'..='~')
        .filter(|letter| !"%#'+-.I0123456789".contains(*letter) && !except.contains(*letter));
    let letters: Vec<String> = letters
        .map(String::from)
        .chain(["Hd", "Ld", "Hr", "Lr"].map(String::from))
        .collect();
    let specs = [
        "", "12", "-12", "012", "+", " ", "#", "#014", "'I", ".", ".0", ".3", ".12", "25.3",
        "-25.9", "025.6", "+05.1", "1.20",
    ];
    letters
        .iter()
        .flat_map(|letter| specs.map(|spec| format!("{spec}{letter}")))
        .filter(|directive| !differs(Case::Directive(directive)))
        .map(|directive| format!("{directive}=%{directive}|\n"))
        .collect()
}

fn built_in_layouts(scratch: &Scratch, files: &[String]) {
    for options in [
        &[][..],
        &["-t"],
        &["-Lt"],
        &["-L"],
        &["--cached=always"],
        &["--cached=never", "-t"],
    ] {
        // /dev/null is behind a link, and others may touch it.
        let files = files
            .iter()
            .filter(|name| *name != "out" || !options.concat().contains('L'));
        like_gnu_with(scratch, |command| {
            command.args(options).args(files.clone()).arg("missing")
        });
    }
}

fn every_directive(scratch: &Scratch, files: &[String]) {
    // GNU prints a stray 's' after a link's target when %N has a flag that strings do not take.
    let format = all_directives("N") + "%N|%12N|%-12N|%.3N";
    let elsewhere = ["/", "/proc/version", "/dev/null", "/dev/shm/.", "../"];
    for options in [["-c", &format], ["-Lc", "%N %F %m %i %C"]] {
        like_gnu_with(scratch, |command| command.args(options).args(files));
    }
    like_gnu(
        scratch,
        &["-c%n %m %w %W", "d/..", "to_dir/", "/proc/version"],
    );
    // Any of these may have a birth time of zero, which GNU's `%w` prints as a date.
    like_gnu(scratch, &[&["-c%n %m %W"], &elsewhere[..]].concat());
}

fn file_systems_of(scratch: &Scratch, files: &[&str]) {
    for options in [&["-f"][..], &["-ft"], &["-f", "-c", &all_directives("")]] {
        like_gnu(scratch, &[options, files].concat());
    }
}

/// Only a private mount has counts that are not 0 and do not change between two runs.
#[test]
fn file_systems_with_counts() {
    let scratch = require!(with_gnu().and_then(|_| Scratch::as_root()));
    scratch.link("l", scratch.file("f", "hello").to_str().unwrap());
    file_systems_of(&scratch, &["l"]);
}

#[test]
fn file_systems() {
    let scratch = require!(with_gnu());
    file_systems_of(
        &scratch,
        &["/proc", "/sys", "/proc/version", "missing", "-"],
    );
    let mounts = std::fs::read_to_string("/proc/thread-self/mounts").unwrap();
    let points = mounts
        .lines()
        .filter(|line| !differs(Case::FileSystem(line.split(' ').nth(2).unwrap())))
        .map(|line| line.split(' ').nth(1).unwrap())
        .filter(|point| !point.starts_with("/dev/shm/"));
    like_gnu_with(&scratch, |command| {
        command
            .args(["-f", "-c", "%n %T %t %l %S %i"])
            .args(points.clone())
    });
}

#[test]
fn awkward_names_in_every_quoting_style() {
    let scratch = require!(with_gnu());
    let names = awkward_names();
    names
        .iter()
        .for_each(|name| drop(scratch.file(name.as_bytes(), "")));
    let styles = [
        "literal",
        "shell",
        "shell-always",
        "shell-escape",
        "shell-escape-always",
        "c",
        "c-maybe",
        "escape",
        "locale",
        "clocale",
        "lit",
        "no such",
    ];
    for locale in ["C.UTF-8", "C"] {
        like_gnu_with(&scratch, |command| {
            command.env("LC_ALL", locale).arg("--").args(&names)
        });
        like_gnu_with(&scratch, |command| {
            command
                .env("LC_ALL", locale)
                .args(["-c", "%N|%n|%-9N|%.2N", "--"])
                .args(&names)
        });
        for style in styles {
            like_gnu_with(&scratch, |command| {
                command
                    .env("LC_ALL", locale)
                    .env("QUOTING_STYLE", style)
                    .args(["-c%N", "--"])
                    .args(&names)
            });
        }
    }
}

#[test]
fn error_messages_quote_names_alike() {
    let scratch = require!(with_gnu());
    let names: Vec<OsString> = awkward_names().into_iter().chain(["".into()]).collect();
    for locale in ["C.UTF-8", "C"] {
        let [ours, theirs] = like_gnu_with(&scratch, |command| {
            command.env("LC_ALL", locale).arg("--").args(&names)
        });
        let theirs = String::from_utf8(theirs.stderr)
            .unwrap()
            .replace("cannot statx ", "cannot stat ")
            .replace("stat: cannot stat ", "rawstat: cannot stat ");
        assert_eq!(String::from_utf8(ours.stderr).unwrap(), theirs);
    }
}

#[test]
fn getopts_habits() {
    let scratch = require!(set_up());
    scratch.file("-L", "");
    let lines: &[&[&str]] = &[
        &["-Ltc%s", "l"],
        &["-c", "%s", "-L", "l"],
        &["l", "-L", "-c%s"],
        &["-c%s", "--", "-L"],
        &["-c", "-L", "l"],
        &["--format=%s", "f"],
        &["--format", "%s", "f"],
        &["--form=%i", "--deref", "l"],
        &["--p", "%s", "f"],
        &["--printf=", "f"],
        &["--format=", "f"],
        &["-c%s", "-c%i", "f"],
        &["--printf=%s", "-c%i", "f"],
        &["-c%i", "--printf=%s", "f"],
        &["-t", "-c%s", "f"],
        &["--t", "f"],
        &["--d", "--file", "-c%T", "l"],
        &["--fi", "-c%T", "f"],
        &["--c=a", "-c%s", "f"],
        &["--cached", "n", "-c%s", "f"],
        &["--cached=default", "-c%s", "f"],
        &["--f", "f"],
        &["--cached=", "f"],
        &["--cached=x", "f"],
        &["--cached"],
        &["-c"],
        &["-x", "f"],
        &["--nope", "f"],
        &["--terse=1", "f"],
        &["-Lx", "f"],
        &[],
        &["-L"],
        &["--"],
        &["---"],
        &["--=x", "f"],
        &["-c%s", "f", "missing", "f"],
    ];
    for arguments in lines {
        like_gnu(&scratch, arguments);
    }
    like_gnu_with(&scratch, |command| {
        command
            .env("POSIXLY_CORRECT", "")
            .args(["-c%n", "l", "-L", "--", "f"])
    });
}

#[test]
fn standard_input() {
    let scratch = require!(set_up());
    for name in ["f", "d"] {
        for options in [&["-"][..], &["-t", "-", "-"], &["-Lc%n %N %F %m", "-"]] {
            like_gnu_with(&scratch, |command| {
                command
                    .args(options)
                    .stdin(File::open(scratch.path(name)).unwrap())
            });
        }
    }
}

#[test]
fn every_escape() {
    let scratch = require!(set_up());
    let escapes: String = (' '..='~').map(|letter| format!("\\{letter}s|")).collect();
    for format in [
        &escapes,
        r"\0\18\101\1011\400\777\x\xg\x4\x41\x414\xFf",
        r"end\",
        r"\%s",
        r"%\n",
        r"\é",
    ] {
        like_gnu(&scratch, &["--printf", format, "f"]);
        like_gnu(&scratch, &["--format", format, "f"]);
    }
}

/// A directive, or less often some text. A choice that is repeated is more likely.
fn piece(random: &mut fastrand::Rng) -> String {
    let texts = [
        " ", "x", "€", "%%", r"\n", r"\t", r"\\", r"\101", r"\x2c", r"\q", "9", ".",
    ];
    let flags = ["-", "0", "+", " ", "#", "'", "I"];
    let widths = ["", "", "", "1", "5", "11", "14", "21", "40"];
    let precisions = ["", "", "", "", ".", ".0", ".1", ".4", ".9", ".10", ".25"];
    let letters = [
        "a", "A", "b", "B", "d", "D", "f", "F", "g", "G", "h", "i", "m", "n", "o", "r", "R", "s",
        "t", "T", "u", "U", "w", "W", "x", "X", "y", "Y", "z", "Z", "Hd", "Ld", "Hr", "Lr", "H",
        "L", "c", "l", "S", "q", "é",
    ];
    if random.u8(..5) == 0 {
        return pick(random, &texts).into();
    }
    let flags = String::from_iter((0..random.u8(..4)).map(|_| pick(random, &flags)));
    let width = pick(random, &widths);
    let precision = pick(random, &precisions);
    let letter = pick(random, &letters);
    format!("%{flags}{width}{precision}{letter}")
}

fn generated_formats(scratch: &Scratch, files: &[String]) {
    let mut random = random();
    let files = Vec::from_iter(files.iter().map(String::as_str));
    for _ in 0..60 {
        let mut pieces = Vec::from_iter((0..random.u8(1..60)).map(|_| piece(&mut random)));
        pieces.retain(|piece| !differs(Case::Directive(piece)));
        let endings = ["", "", "", "", "", "%", "%5", "%.", "%-", "%5%", r"\"];
        let format = pieces.join("|") + pick(&mut random, &endings);
        match pick(&mut random, &["-c", "--printf", "-f"]) {
            "-f" => like_gnu(scratch, &["-f", "--printf", &format, "/proc"]),
            option => like_gnu(scratch, &[&[option, &format], &files[..]].concat()),
        }
    }
}
