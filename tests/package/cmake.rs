//! Programs that are built with the installed files for CMake.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::make::{LIBDIRS, other_libc, prefix, staged};
use crate::outside::{BUILDS, outside, works};
use crate::products;
use crate::support::{output, succeed};

/// Configures outside.c in `dir`, with the packages under `prefixes`.
fn cmake(dir: &Path, cc: &str, prefixes: &[PathBuf]) -> Command {
    let mut command = Command::new("cmake");
    command
        .env("CMAKE_PREFIX_PATH", std::env::join_paths(prefixes).unwrap())
        .envs([("CC", cc), ("LDFLAGS", "-static")]);
    command.arg("-S").arg(outside()).arg("-B").arg(dir);
    command
}

fn builds_through_cmake(cc: &str, prefixes: &[PathBuf]) {
    let dir = tempfile::tempdir_in(products()).unwrap();
    succeed(&mut cmake(dir.path(), cc, prefixes));
    succeed(Command::new("cmake").arg("--build").arg(dir.path()));
    works(&dir.path().join("outside"));
}

#[test]
fn cmake_takes_the_libraries_for_the_programs_word_size() {
    for (cc, _) in BUILDS {
        builds_through_cmake(cc, &LIBDIRS.map(|it| prefix().join(it).join("cmake")));
    }
}

#[test]
fn cmake_finds_a_staged_tree_through_a_link_to_usr_lib() {
    let root = staged(&["prefix=/usr"]);
    std::os::unix::fs::symlink("usr/lib", root.path().join("lib")).unwrap();
    builds_through_cmake("cc", &[root.path().into()]);
}

#[test]
fn cmake_rejects_a_libc_that_does_not_suit() {
    let dir = tempfile::tempdir_in(products()).unwrap();
    let mut command = cmake(dir.path(), "cc", &[prefix().join("lib64/cmake")]);
    let rejected = output(command.env("CFLAGS", other_libc(dir.path())));
    let printed = String::from_utf8_lossy(&rejected.stderr);
    let printed = Vec::from_iter(printed.split_whitespace()).join(" ");
    assert!(
        !rejected.status.success() && printed.contains("librawstat_posix.a does not fill"),
        "{printed}"
    );
}
