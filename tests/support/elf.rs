//! Looks into programs and archives of any architecture, with readelf.

use std::path::Path;
use std::process::Command;

pub struct Symbol {
    pub name: String,
    pub global: bool,
    pub weak: bool,
    pub hidden: bool,
    pub defined: bool,
}

pub fn read(option: &str, file: &Path) -> String {
    super::succeed(
        Command::new("readelf")
            .env("LC_ALL", "C")
            .args(["--wide", option])
            .arg(file),
    )
}

pub fn symbols(file: &Path) -> Vec<Symbol> {
    symbols_in("--syms", file)
}

/// The symbols in the table that readelf's `option` selects.
pub fn symbols_in(option: &str, file: &Path) -> Vec<Symbol> {
    let symbol = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [number, _, _, _, binding, visibility, .., section, name]
            if number != "Num:" && number.ends_with(':') =>
        {
            Some(Symbol {
                name: name.into(),
                global: binding != "LOCAL",
                weak: binding == "WEAK",
                hidden: visibility == "HIDDEN",
                defined: section != "UND",
            })
        }
        _ => None,
    };
    read(option, file).lines().filter_map(symbol).collect()
}

/// The bytes of code and data that `file` loads into memory.
pub fn loaded_size(file: &Path) -> u64 {
    let size = |line: &str| match line
        .split_once(']')?
        .1
        .split_whitespace()
        .collect::<Vec<_>>()[..]
    {
        [_, _, _, _, size, _, flags, _, _, _] if flags.contains('A') => {
            u64::from_str_radix(size, 16).ok()
        }
        _ => None,
    };
    read("--sections", file).lines().filter_map(size).sum()
}

/// The dynamic loader that `program` requests.
pub fn interpreter(program: &Path) -> Option<String> {
    Some(
        read("--segments", program)
            .split_once("interpreter: ")?
            .1
            .split_once(']')?
            .0
            .into(),
    )
}

/// No loader, no needed library, and nothing of glibc linked in.
#[track_caller]
pub fn assert_free_of_libc(program: &Path) {
    assert_eq!(interpreter(program), None);
    assert!(!read("--dynamic", program).contains("NEEDED"));
    // A static glibc always adds its ABI note, thread-local storage and these strings.
    assert!(!read("--sections", program).contains(".note.ABI-tag"));
    assert!(!read("--segments", program).contains(" TLS "));
    let bytes = std::fs::read(program).unwrap();
    for text in [&b"GLIBC_"[..], b"__libc_start"] {
        assert!(
            !bytes.windows(text.len()).any(|window| window == text),
            "{program:?} has {}",
            text.escape_ascii()
        );
    }
}
