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
    let folder = tempfile::tempdir().unwrap();
    let types = "typedef unsigned uint32_t; typedef unsigned long long uint64_t; typedef long long int64_t;";
    std::fs::write(
        folder.path().join("nolibc.h"),
        format!("#define NOLIBC\n{types} typedef long intptr_t;"),
    )
    .unwrap();
    let mut cc = target::cc();
    succeed(
        cc.args(STRICT)
            .arg("-include")
            .arg(folder.path().join("nolibc.h"))
            .arg("-xc")
            .arg(target::dist().join("rawstat.h")),
    );
}

/// What the compiler says of rawstat_posix.h when `<sys/stat.h>` is `text`.
fn complaints(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("sys")).unwrap();
    std::fs::write(folder.path().join("sys/stat.h"), text).unwrap();
    let said = output(
        target::cc()
            .args(["-fsyntax-only", "-I"])
            .arg(folder.path())
            .arg("-xc")
            .arg(target::dist().join("rawstat_posix.h")),
    );
    assert!(!said.status.success());
    String::from_utf8(said.stderr).unwrap()
}

#[test]
fn a_libc_with_other_structs_is_a_build_error() {
    if !target::has_libc() {
        return assert!(!target::dist().join("rawstat_posix.h").exists());
    }
    let said = complaints(include_str!("uclibc.h"));
    assert!(
        said.contains("has a struct stat that librawstat_posix.a does not fill"),
        "{said}"
    );
    assert!(
        said.contains("has a struct stat64 that librawstat_posix.a does not fill"),
        "{said}"
    );
}

#[test]
fn each_archive_is_held_to_its_own_libc() {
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
        // On mips64 the two libcs give one name to different structs.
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
