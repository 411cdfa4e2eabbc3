//! What the archives export, need and weigh.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::{elf, succeed, target};
use crate::{NATIVE, POSIX, both};

/// The functions that `archive` must have.
fn promised(archive: &str) -> BTreeSet<String> {
    let applies = |row: &Vec<&str>| row[0] == archive && (row[1] == "any" || target::is_32_bit());
    let rows = include_str!("symbols.txt")
        .lines()
        .map(|line| line.split(' ').collect())
        .filter(applies);
    rows.flat_map(|row| row.into_iter().skip(2).map(String::from))
        .collect()
}

#[test]
fn they_export_their_functions_and_need_only_the_errno_hook() {
    assert_eq!(target::dist().join(POSIX).exists(), target::has_libc());
    for (archive, hook) in both().iter().zip([None, Some("__errno_location")]) {
        let mut symbols = elf::symbols(&target::dist().join(archive));
        // What the members share, which can clash with nothing; and what the linker itself
        // supplies.
        symbols.retain(|it| {
            it.global
                && !(it.name.starts_with("rawstat_private_") && it.weak && it.hidden && it.defined)
        });
        symbols.retain(|it| !["_GLOBAL_OFFSET_TABLE_", ".TOC.", "_gp_disp"].contains(&&*it.name));
        let names = |keep: fn(&&elf::Symbol) -> bool| {
            symbols
                .iter()
                .filter(keep)
                .map(|it| it.name.clone())
                .collect::<BTreeSet<_>>()
        };
        assert_eq!(names(|it| it.defined), promised(archive));
        assert_eq!(
            names(|it| !it.defined && !it.weak),
            hook.map(String::from).into_iter().collect()
        );
    }
}

#[test]
fn every_member_has_an_unwind_table() {
    for archive in both() {
        let sections = elf::read("--sections", &target::dist().join(archive));
        let members: Vec<&str> = sections.split("File: ").skip(1).collect();
        assert!(members.len() > 4, "{sections}");
        members.iter().for_each(|it| {
            assert!(
                it.contains(" .eh_frame") || it.contains(" .ARM.exidx"),
                "{it}"
            )
        });
    }
}

#[test]
fn one_call_pulls_in_little() {
    let dir = tempfile::tempdir().unwrap();
    let program = dir.path().join("program");
    let mut sizes = BTreeMap::new();
    for archive in both() {
        // The layouts bring every architecture's tables, and new programs do not call `__xstat`.
        for function in promised(archive)
            .into_iter()
            .filter(|name| !name.contains("layout") && !name.contains("xstat"))
        {
            let link = format!(
                "-Wl,-e,{function},-u,{function},--build-id=none,--defsym=__errno_location={function}"
            );
            succeed(
                target::cc()
                    .args(["-nostdlib", "-static", &link])
                    .arg(target::dist().join(archive))
                    .arg("-o")
                    .arg(&program),
            );
            sizes.insert(function, elf::loaded_size(&program));
        }
    }
    let most = sizes.values().max().unwrap();
    println!(
        "\nfigures: rawstat_stat {}, the largest call {most}",
        sizes["rawstat_stat"]
    );
    // Each further ABI adds a conversion, and the emulation of `fstatat`. On mips64 each function
    // has the code for both glibc and musl.
    let limit = if target::abis().len() > 2 || target::is(&["mips64el"]) {
        6656
    } else if target::is(&["powerpc64"]) {
        // Each function also has a descriptor.
        4352
    } else {
        4096
    };
    assert!((1..limit).contains(most), "{sizes:?}");
}

#[test]
fn they_link_into_a_shared_library() {
    let dir = tempfile::tempdir().unwrap();
    let library = dir.path().join("both.so");
    let mut cc = target::cc();
    cc.args([
        "-shared",
        "-nostdlib",
        "-Wl,-z,text,--fatal-warnings,--whole-archive",
    ]);
    succeed(
        cc.args(both().iter().map(|name| target::dist().join(name)))
            .arg("-o")
            .arg(&library),
    );
    let exported = elf::read("--dyn-syms", &library);
    assert!(
        exported.contains("rawstat_stat") && !exported.contains("rawstat_private"),
        "{exported}"
    );
}

#[test]
fn the_shared_library_has_a_soname_and_exports_only_the_functions() {
    let library = target::dist().join("librawstat.so.0");
    let dynamic = elf::read("--dynamic", &library);
    assert!(
        dynamic.contains("soname: [librawstat.so.0]") && !dynamic.contains("NEEDED"),
        "{dynamic}"
    );
    let exported = elf::symbols_in("--dyn-syms", &library)
        .into_iter()
        .filter(|it| it.global && it.defined);
    assert_eq!(
        BTreeSet::from_iter(exported.map(|it| it.name)),
        promised(NATIVE)
    );
}
