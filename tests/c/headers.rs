//! The two headers, as compilers see them.

use std::path::Path;
use std::process::Command;

use crate::support::{only, output, succeed, target};

const STRICT: [&str; 6] = [
    "-fsyntax-only",
    "-pedantic",
    "-Wall",
    "-Wextra",
    "-Wshadow",
    "-Werror",
];

const C: [&str; 5] = ["-std=c99", "-std=c11", "-std=c17", "-std=c2x", "-std=gnu17"];
const CXX: [&str; 3] = ["-std=c++98", "-std=c++11", "-std=c++20"];

#[test]
fn rawstat_h_is_clean_c99_and_cxx() {
    let header = target::dist().join("rawstat.h");
    succeed(
        target::cc()
            .args(STRICT)
            .args(["-ffreestanding", "-Wpadded", "-std=c99", "-xc"])
            .arg(&header),
    );
    for standard in CXX {
        succeed(
            Command::new("g++")
                .args(STRICT)
                .args([standard, "-xc++"])
                .arg(&header),
        );
    }
}

/// Compiles the POSIX header in `dist` as `language`, with every standard and feature test macro.
fn check_posix_header(cc: impl Fn() -> Command, dist: &Path, language: &str, standards: &[&str]) {
    let large = ["-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64"];
    for gnu in ["-U_GNU_SOURCE", "-D_GNU_SOURCE="] {
        for (count, standard) in
            (0..3).flat_map(|count| standards.iter().map(move |it| (count, it)))
        {
            let options = [
                &STRICT[..],
                &[language, standard, "-U_GNU_SOURCE", gnu],
                &large[..count],
            ];
            succeed(
                cc().args(options.concat())
                    .arg(dist.join("rawstat_posix.h")),
            );
        }
    }
}

#[test]
fn the_posix_header_accepts_glibc() {
    require!(only(target::has_libc(), "targets with a libc"));
    check_posix_header(target::cc, &target::dist(), "-xc", &C);
}

#[test]
fn the_posix_header_accepts_musl() {
    let (musl, dist) = require!(target::musl());
    check_posix_header(musl, &dist, "-xc", &C);
}

/// There is no cross compiler for C++, but the host's can use the headers for i386.
#[test]
fn the_posix_header_accepts_cxx() {
    require!(only(target::is(&["x86_64", "i386"]), "x86"));
    let cxx = || {
        let mut cxx = Command::new("g++");
        if target::is(&["i386"]) {
            let include =
                target::compilers_file(target::cc(), "libc.a").with_file_name("../include");
            cxx.args(["-m32", "-isystem"]).arg(include);
        }
        cxx
    };
    check_posix_header(cxx, &target::dist(), "-xc++", &CXX);
}

/// nolibc spells the types that clash with stdint.h's so.
#[test]
fn rawstat_h_compiles_after_the_kernels_nolibc() {
    let dir = tempfile::tempdir().unwrap();
    let types = "typedef unsigned uint32_t; typedef unsigned long long uint64_t; typedef long long int64_t;";
    std::fs::write(
        dir.path().join("nolibc.h"),
        format!("#define NOLIBC\n{types} typedef long intptr_t;"),
    )
    .unwrap();
    let mut cc = target::cc();
    succeed(
        cc.args(STRICT)
            .arg("-include")
            .arg(dir.path().join("nolibc.h"))
            .arg("-xc")
            .arg(target::dist().join("rawstat.h")),
    );
}

/// The compiler's diagnostics for rawstat_posix.h when `<sys/stat.h>` is `text`.
fn complaints(text: &str) -> String {
    let dir = tempfile::tempdir().unwrap();
    std::fs::create_dir(dir.path().join("sys")).unwrap();
    std::fs::write(dir.path().join("sys/stat.h"), text).unwrap();
    let printed = output(
        target::cc()
            .args(["-fsyntax-only", "-I"])
            .arg(dir.path())
            .arg("-xc")
            .arg(target::dist().join("rawstat_posix.h")),
    );
    assert!(!printed.status.success());
    String::from_utf8(printed.stderr).unwrap()
}

#[test]
fn a_libc_with_other_structs_is_a_build_error() {
    if !target::has_libc() {
        return assert!(!target::dist().join("rawstat_posix.h").exists());
    }
    let printed = complaints(include_str!("uclibc.h"));
    assert!(
        printed.contains("has a struct stat that librawstat_posix.a does not fill"),
        "{printed}"
    );
    assert!(
        printed.contains("has a struct stat64 that librawstat_posix.a does not fill"),
        "{printed}"
    );
}

#[test]
fn the_header_checks_an_archive_against_the_other_libc() {
    let (musl, for_musl) = require!(target::musl());
    let compiles = |mut cc: Command, dist: &Path| {
        cc.args(["-fsyntax-only", "-D_GNU_SOURCE", "-xc"]);
        output(cc.arg(dist.join("rawstat_posix.h")))
            .status
            .success()
    };
    assert!(compiles(musl(), &target::dist()));
    // An archive built for a 32-bit musl lacks glibc's names.
    let has_the_names = for_musl == target::dist() || !target::is_32_bit();
    assert_eq!(compiles(target::cc(), &for_musl), has_the_names);
}
