//! Features, dependencies and the oldest compiler.

use std::path::Path;
use std::process::Command;

use crate::support::{elf, output, succeed, target};
use crate::{cargo, products, unpacked, user_crate};

/// None, each alone, and all.
pub const FEATURES: [&str; 9] = [
    "",
    "alloc",
    "std",
    "serde",
    "layouts",
    "cli",
    "c",
    "c-posix",
    "std,serde,layouts,cli,c,c-posix",
];

fn build_each(set_up: impl Fn(&mut Command) -> &mut Command, dir: &Path) {
    for features in FEATURES {
        let mut build = cargo(target::root());
        succeed(
            set_up(&mut build)
                .env("RUSTFLAGS", "-Dwarnings")
                .args(["build", "--features", features, "--target-dir"])
                .arg(dir),
        );
        if features.contains("cli") {
            assert_eq!(
                succeed(Command::new(dir.join("debug/rawstat")).args(["-c%F", "/"])),
                "directory\n"
            );
        }
        let symbols = succeed(Command::new("nm").arg(dir.join("debug/librawstat.rlib")));
        assert_eq!(
            symbols.contains(" rawstat_"),
            features
                .split(',')
                .any(|name| name == "c" || name == "c-posix"),
            "{features}"
        );
        // Even then, a Rust program keeps libc's own functions.
        assert!(!symbols.contains(" T stat\n"));
        if features == "cli" {
            elf::assert_free_of_libc(&dir.join("debug/rawstat"));
        }
    }
}

#[test]
fn every_feature_builds_alone_and_with_the_others() {
    build_each(|cargo| cargo, &products().join("features"));
}

#[test]
fn so_they_do_with_the_stated_rust_version() {
    let rustc = target::from_xtask("RAWSTAT_OLDEST_RUSTC");
    let version = succeed(Command::new(&rustc).arg("--version"));
    assert!(
        version.starts_with(concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"), ".")),
        "{version}"
    );
    let dir = products().join("oldest");
    build_each(|cargo| cargo.env("RUSTC", &rustc), &dir);

    let build = |triple: &str, features: &str| {
        let mut build = cargo(target::root());
        // Linking is no matter of the compiler's version.
        build
            .env("RUSTC", &rustc)
            .env("RUSTFLAGS", "-Dwarnings -Clinker=true")
            .env_remove("RUSTC_BOOTSTRAP");
        build
            .args([
                "build",
                "--color=never",
                "--target",
                triple,
                "--features",
                features,
                "--target-dir",
            ])
            .arg(&dir);
        build
    };
    for triple in [
        "i686-unknown-linux-gnu",
        "aarch64-unknown-linux-gnu",
        "armv7-unknown-linux-gnueabihf",
        "riscv64gc-unknown-linux-gnu",
        "s390x-unknown-linux-gnu",
    ] {
        succeed(&mut build(triple, "cli,c,c-posix,layouts"));
    }
    for (triple, error) in [
        ("wasm32-unknown-unknown", "supports Linux"),
        ("powerpc64le-unknown-linux-gnu", "needs Rust 1.95"),
    ] {
        for features in ["", "std"] {
            let printed = String::from_utf8(output(&mut build(triple, features)).stderr).unwrap();
            assert!(
                printed.contains(&format!("error: rawstat {error}"))
                    && printed.ends_with("due to 1 previous error\n"),
                "{printed}"
            );
        }
        succeed(&mut build(triple, "layouts"));
    }
}

/// A member's own profiles are ignored, so there panics unwind.
#[test]
fn in_another_workspace_the_first_error_says_what_to_do() {
    let (dir, package) = unpacked();
    let workspace = format!("workspace.members = [{:?}]\n", package.file_name().unwrap());
    let build = |manifest: &str, features: &str| {
        std::fs::write(dir.path().join("Cargo.toml"), manifest).unwrap();
        output(cargo(dir.path()).args(["build", "--color=never", "--features", features]))
    };
    let printed = String::from_utf8(build(&workspace, "cli").stderr).unwrap();
    let first = printed.lines().find(|line| line.starts_with("error"));
    assert!(
        first.is_some_and(|line| line.contains("`std`") && line.contains("panic = \"abort\"")),
        "{printed}"
    );
    let aborting = format!("{workspace}profile.dev.panic = \"abort\"");
    for (manifest, features) in [(&workspace, "cli,std"), (&aborting, "cli")] {
        let ended = build(manifest, features);
        assert!(ended.status.success(), "{ended:?}");
    }
}

#[test]
fn the_library_has_three_dependencies() {
    let tree = succeed(cargo(target::root()).args([
        "tree",
        "--features=std,layouts,c,c-posix",
        "--edges=normal,build",
        "--prefix=none",
    ]));
    let names: Vec<&str> = tree
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(names, ["rawstat", "cfg-if", "sc", "static_assertions"]);
}

#[test]
fn a_missing_feature_is_named() {
    for (call, error) in [
        (r#"stat(std::path::Path::new("/"))"#, "as a path"),
        ("fstat(&std::io::stdin())", "as a file descriptor"),
    ] {
        let source = format!("pub fn call() {{ let _ = rawstat::{call}; }}");
        let dir = user_crate(target::root(), "", "", &source);
        let printed = String::from_utf8(output(cargo(dir.path()).arg("check")).stderr).unwrap();
        assert!(
            printed.contains(error)
                && printed.contains("cargo add rawstat --features std")
                && !printed.contains("Sealed"),
            "{printed}"
        );
    }
}

#[test]
fn asking_cargo_for_an_archive_says_what_to_run() {
    let ended = output(cargo(target::root()).args([
        "rustc",
        "--lib",
        "--crate-type=staticlib",
        "--features=c",
    ]));
    assert!(
        !ended.status.success()
            && String::from_utf8_lossy(&ended.stderr).contains("make CARGO_BUILD_TARGET="),
        "{ended:?}"
    );
    let user = user_crate(target::root(), "'c-posix'", "", "");
    let ended = output(cargo(user.path()).arg("check"));
    assert!(ended.status.success() && !String::from_utf8_lossy(&ended.stderr).contains("warning"));
}

#[test]
fn the_oldest_dependencies_that_the_manifest_allows_compile() {
    let (_dir, package) = unpacked();
    let dir = user_crate(&package, "'serde', 'layouts'", "", "");
    succeed(
        cargo(dir.path())
            .env("RUSTC_BOOTSTRAP", "1")
            .args(["check", "-Zminimal-versions"]),
    );
}
