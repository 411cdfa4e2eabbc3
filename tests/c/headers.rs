//! The two headers, as compilers see them.

use std::process::Command;

use crate::support::{output, succeed, target};

const STRICT: [&str; 6] = [
    "-fsyntax-only",
    "-pedantic",
    "-Wall",
    "-Wextra",
    "-Wshadow",
    "-Werror",
];

#[test]
fn they_are_clean_c99_and_cxx() {
    let header = target::dist().join("rawstat.h");
    let text = std::fs::read_to_string(&header).unwrap();
    assert_eq!(
        text.lines()
            .filter(|line| line.starts_with("#include"))
            .collect::<Vec<_>>(),
        ["#include <stdint.h>"]
    );
    let posix = target::has_libc().then(|| target::dist().join("rawstat_posix.h"));
    succeed(
        target::cc()
            .args(STRICT)
            .args(["-ffreestanding", "-Wpadded", "-std=c99", "-xc"])
            .arg(&header),
    );
    posix.iter().for_each(|posix| {
        _ = succeed(
            target::cc()
                .args(STRICT)
                .args(["-std=c99", "-xc"])
                .arg(posix),
        )
    });
    for standard in ["-std=c++98", "-std=c++20"] {
        succeed(
            Command::new("g++")
                .args(STRICT)
                .args([standard, "-xc++"])
                .arg(&header)
                .args(&posix),
        );
    }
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
fn the_header_checks_each_archive_against_its_libc() {
    let compiles = |mut cc: Command, dist: &std::path::Path| {
        output(
            cc.args(["-fsyntax-only", "-D_GNU_SOURCE", "-xc"])
                .arg(dist.join("rawstat_posix.h")),
        )
        .status
        .success()
    };
    assert_eq!(compiles(target::cc(), &target::dist()), target::has_libc());
    if let Some((musl, for_musl)) = target::musl() {
        assert!(compiles(musl, &for_musl));
        // On mips64 the two libcs use one name for different structs.
        assert_eq!(
            compiles(target::musl().unwrap().0, &target::dist()),
            !target::is(&["mips64el"])
        );
        assert_eq!(
            compiles(target::cc(), &for_musl),
            for_musl == target::dist()
        );
    }
}
