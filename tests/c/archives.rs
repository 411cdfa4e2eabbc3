//! What the archives export, need and weigh.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::{elf, succeed, target};
use crate::{NATIVE, POSIX, both, build};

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
        // What the members share, and what the linker itself supplies.
        let mut private = elf::symbols(&target::dist().join(archive));
        private.retain(|it| it.global && it.hidden && it.defined);
        for name in private.iter().map(|it| &it.name) {
            assert!(
                name.contains("rawstat")
                    || ["_ZN", "__x86.get_pc"]
                        .iter()
                        .any(|it| name.starts_with(it)),
                "{name}"
            );
        }
        symbols.retain(|it| it.global && private.iter().all(|own| own.name != it.name));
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
fn every_member_with_code_has_an_unwind_table() {
    for archive in both() {
        let sections = elf::read("--sections", &target::dist().join(archive));
        let members: Vec<&str> = sections.split("File: ").skip(1).collect();
        assert!(members.len() > 4, "{sections}");
        for it in members.iter().filter(|it| it.contains(" .text.")) {
            assert!(
                it.contains(" .eh_frame") || it.contains(" .ARM.exidx"),
                "{it}"
            );
        }
    }
}

/// Links `functions` from `archive` without a libc, after `source`.
fn link_only(archive: &str, functions: &[&String], source: &str) -> tempfile::TempPath {
    let first = functions[0];
    let start = format!("-Wl,-e,{first},--build-id=none,--defsym=__errno_location={first}");
    let wanted = Vec::from_iter(functions.iter().map(|name| format!("-Wl,-u,{name}")));
    let mut options = vec!["-nostdlib", "-static", &start, source];
    options.extend(wanted.iter().map(String::as_str));
    build("own.c", &[archive], &options).0
}

#[test]
fn one_call_pulls_in_little() {
    let mut sizes = BTreeMap::new();
    for archive in both() {
        // The layouts bring every architecture's tables, and new programs do not call `__xstat`.
        let is_usual = |name: &String| !name.contains("layout") && !name.contains("xstat");
        for function in promised(archive).into_iter().filter(is_usual) {
            let size = elf::loaded_size(&link_only(archive, &[&function], "-UOWN"));
            sizes.insert(function, size);
        }
    }
    let most = sizes.values().max().unwrap();
    println!(
        "\nfigures: rawstat_stat {}, the largest call {most}",
        sizes["rawstat_stat"]
    );
    // Each further ABI adds the emulation of `fstatat`, and each further struct a conversion.
    let limit = if target::abis().len() > 2 || target::is(&["mips64el"]) {
        9216
    } else {
        6656
    };
    assert!((1..limit).contains(most), "{sizes:?}");
}

#[test]
fn a_program_may_define_any_function_itself() {
    for archive in both() {
        let all = promised(archive);
        // These share a member.
        let shares = |name: &str| {
            name.contains("layout") || (name.contains("xstat") && !target::is_32_bit())
        };
        for own in all.iter().filter(|name| !shares(name)) {
            link_only(archive, &Vec::from_iter(&all), &format!("-DOWN={own}"));
        }
    }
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
    let library = target::dist().join("librawstat.so.1");
    let dynamic = elf::read("--dynamic", &library);
    assert!(
        dynamic.contains("soname: [librawstat.so.1]") && !dynamic.contains("NEEDED"),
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
