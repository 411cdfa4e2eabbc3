//! Features, dependencies and the oldest compiler.

use std::path::Path;
use std::process::Command;

use crate::support::{elf, succeed, target};
use crate::{cargo, products};

/// None, each alone, and all.
const FEATURES: [&str; 6] = ["", "std", "cli", "c", "c-posix", "std,cli,c,c-posix"];

fn build_each(set_up: impl Fn(&mut Command) -> &mut Command, folder: &Path) {
    for features in FEATURES {
        let mut build = cargo(target::root());
        succeed(
            set_up(&mut build)
                .env("RUSTFLAGS", "-Dwarnings")
                .args(["build", "--features", features, "--target-dir"])
                .arg(folder),
        );
        if features.contains("cli") {
            assert_eq!(succeed(Command::new(folder.join("debug/rawstat")).args(["-c%F", "/"])), "directory\n");
        }
        let symbols = succeed(Command::new("nm").arg(folder.join("debug/librawstat.rlib")));
        assert_eq!(
            symbols.contains(" rawstat_"),
            features.split(',').any(|name| name == "c" || name == "c-posix"),
            "{features}"
        );
        // Even then, a Rust program keeps libc's own functions.
        assert!(!symbols.contains(" T stat\n"));
        if features == "cli" {
            elf::assert_free_of_libc(&folder.join("debug/rawstat"));
        }
    }
}

#[test]
fn every_feature_builds_alone_and_with_the_others() {
    build_each(|cargo| cargo, &products().join("features"));
}

#[test]
fn so_they_do_with_the_stated_rust_version() {
    let rustc = std::env::var_os("RAWSTAT_OLDEST_RUSTC").expect("run this suite with `cargo xtask test`");
    let version = succeed(Command::new(&rustc).arg("--version"));
    assert!(version.starts_with(concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"), ".")), "{version}");
    build_each(|cargo| cargo.env("RUSTC", &rustc), &products().join("oldest"));
}

/// With `crt-static` rustc asks for a static PIE, as it does on musl targets.
#[test]
fn the_command_links_as_asked_whatever_the_flags() {
    let folder = products().join("static");
    let mut build = cargo(target::root());
    build.env("RUSTFLAGS", "-Ctarget-feature=+crt-static").args([
        "build",
        "--features=cli",
        "--target=x86_64-unknown-linux-gnu",
    ]);
    succeed(build.arg("--target-dir").arg(&folder));
    let program = folder.join("x86_64-unknown-linux-gnu/debug/rawstat");
    elf::assert_free_of_libc(&program);
    assert_eq!(succeed(Command::new(program).args(["-c%F", "/"])), "directory\n");
}

#[test]
fn there_are_three_dependencies() {
    let tree = succeed(cargo(target::root()).args(["tree", "--all-features", "--edges=normal,build", "--prefix=none"]));
    let names: Vec<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["rawstat", "cfg-if", "sc", "static_assertions"]);
}
