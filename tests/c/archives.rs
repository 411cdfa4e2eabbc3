//! What the archives export, need and weigh; and the header.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{elf, succeed, target};
use crate::{NATIVE, POSIX};

/// The functions that `archive` must have.
fn promised(archive: &str) -> BTreeSet<String> {
    let applies = |row: &Vec<&str>| row[0] == archive && (row[1] == "any" || target::is_32_bit());
    let rows = include_str!("symbols.txt").lines().map(|line| line.split(' ').collect()).filter(applies);
    rows.flat_map(|row| row.into_iter().skip(2).map(String::from)).collect()
}

#[test]
fn they_export_their_functions_and_need_only_the_errno_hook() {
    for (archive, hook) in [(NATIVE, None), (POSIX, Some("__errno_location"))] {
        let mut symbols = elf::symbols(&target::dist().join(archive));
        // The members' shared state, which can clash with nothing; and what the linker itself supplies.
        symbols
            .retain(|it| it.global && !(it.name.starts_with("rawstat_private_") && it.weak && it.hidden && it.defined));
        symbols.retain(|it| it.name != "_GLOBAL_OFFSET_TABLE_");
        let names = |keep: fn(&&elf::Symbol) -> bool| {
            symbols.iter().filter(keep).map(|it| it.name.clone()).collect::<BTreeSet<_>>()
        };
        assert_eq!(names(|it| it.defined), promised(archive));
        assert_eq!(names(|it| !it.defined && !it.weak), hook.map(String::from).into_iter().collect());
    }
}

#[test]
fn one_call_pulls_in_under_2_kib() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("program");
    for archive in [NATIVE, POSIX] {
        for function in promised(archive) {
            let link = format!("-Wl,-e,{function},-u,{function},--build-id=none,--defsym=__errno_location={function}");
            succeed(
                target::cc()
                    .args(["-nostdlib", "-static", &link])
                    .arg(target::dist().join(archive))
                    .arg("-o")
                    .arg(&program),
            );
            let size = elf::loaded_size(&program);
            assert!((1..2048).contains(&size), "{function}: {size} bytes");
        }
    }
}

#[test]
fn they_link_into_a_shared_library() {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("both.so");
    let mut cc = target::cc();
    cc.args(["-shared", "-nostdlib", "-Wl,-z,text,--fatal-warnings,--whole-archive"]);
    succeed(cc.args([NATIVE, POSIX].map(|name| target::dist().join(name))).arg("-o").arg(&library));
    let exported = elf::read("--dyn-syms", &library);
    assert!(exported.contains("rawstat_stat") && !exported.contains("rawstat_private"), "{exported}");
}

#[test]
fn the_header_is_clean_c99_and_cxx() {
    let header = target::dist().join("rawstat.h");
    let text = std::fs::read_to_string(&header).unwrap();
    assert_eq!(text.lines().filter(|line| line.starts_with("#include")).collect::<Vec<_>>(), ["#include <stdint.h>"]);
    assert!(promised(NATIVE).iter().all(|function| text.contains(&format!(" {function}("))));
    let strict = ["-fsyntax-only", "-ffreestanding", "-pedantic", "-Wall", "-Wextra", "-Wpadded", "-Werror"];
    succeed(target::cc().args(strict).args(["-std=c99", "-xc"]).arg(&header));
    for standard in ["-std=c++98", "-std=c++20"] {
        succeed(Command::new("g++").args(strict).args([standard, "-xc++"]).arg(&header));
    }
}
