//! Using the crate from outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::features::FEATURES;
use crate::support::scratch::Scratch;
use crate::support::{elf, succeed, target};
use crate::{cargo, products, unpacked};

/// Runs `cargo install` in `dir`, and tries the result.
fn install(dir: &Path, source: &[&str]) {
    let root = dir.join("installed");
    let mut install = cargo(dir);
    succeed(
        install
            .env_remove("CARGO_TARGET_DIR")
            .arg("install")
            .args(source)
            .args(["--features", "cli", "--root"])
            .arg(&root),
    );
    let program = root.join("bin/rawstat");
    elf::assert_free_of_libc(&program);
    assert!(elf::read("--file-header", &program).contains("DYN"));
    fs::write(dir.join("five"), "12345").unwrap();
    assert_eq!(
        succeed(
            Command::new(program)
                .current_dir(dir)
                .args(["-c", "%n %s %F", "five"])
        ),
        "five 5 regular file\n"
    );
}

#[test]
fn the_package_has_every_source_and_both_licences() {
    let (_dir, package) = unpacked();
    for part in [
        "arch",
        "src",
        "docs",
        "build.rs",
        "Makefile",
        "README.md",
        "CHANGELOG.md",
        "CONTRIBUTING.md",
        "LICENSE-MIT",
        "LICENSE-APACHE",
    ] {
        succeed(
            Command::new("diff")
                .arg("-r")
                .args([target::root().join(part), package.join(part)]),
        );
    }
}

/// As a distribution's packager runs them.
#[test]
fn the_packages_tests_pass_with_no_feature_each_one_and_all() {
    let (_dir, package) = unpacked();
    let options = FEATURES[..8]
        .iter()
        .map(|name| format!("--features={name}"));
    for option in options.chain(["--all-features".into()]) {
        let mut test = cargo(&package);
        test.env("CARGO_TARGET_DIR", products().join("tests"));
        test.env("CARGO_PROFILE_TEST_OPT_LEVEL", "0");
        // No feature changes these, which take the longest.
        succeed(test.args(["test", &option, "--", "--skip=keeps_the_guarantees"]));
    }
}

#[test]
fn the_command_installs_from_the_package() {
    let (dir, package) = unpacked();
    install(dir.path(), &["--path", package.to_str().unwrap()]);
}

#[test]
fn the_command_installs_from_a_git_url() {
    let dir = tempfile::tempdir().unwrap();
    // A repository of the files as they are now, committed or not. cargo
    // keeps a copy for each URL, so this one is the same in every run.
    let repository = products().join("repository");
    let _ = fs::remove_dir_all(&repository);
    succeed(
        Command::new("git")
            .args(["init", "--quiet"])
            .arg(&repository),
    );
    for arguments in [
        &["add", "--all"][..],
        &[
            "-c",
            "user.name=test",
            "-c",
            "user.email=",
            "commit",
            "--no-gpg-sign",
            "-qnm",
            "Snapshot",
        ],
    ] {
        let mut git = Command::new("git");
        succeed(
            git.env("GIT_DIR", repository.join(".git"))
                .env("GIT_WORK_TREE", target::root())
                .args(arguments),
        );
    }
    install(
        dir.path(),
        &[
            "--git",
            &format!("file://{}", repository.display()),
            "rawstat",
        ],
    );
}

#[test]
fn an_outside_no_std_crate_builds_against_the_package() {
    let (dir, package) = unpacked();
    let outside = dir.path().join("outside");
    succeed(
        Command::new("cp")
            .arg("-r")
            .arg(target::root().join("examples/freestanding"))
            .arg(&outside),
    );
    let manifest = fs::read_to_string(outside.join("Cargo.toml")).unwrap();
    fs::write(
        outside.join("Cargo.toml"),
        manifest.replace("../..", package.to_str().unwrap()),
    )
    .unwrap();
    succeed(cargo(&outside).args(["build", "--release"]));
    let program = products().join("release/freestanding");
    elf::assert_free_of_libc(&program);
    assert_eq!(
        succeed(Command::new(&program).arg("/dev/null")),
        "crw-rw-rw- 0 bytes\n"
    );
}

#[test]
fn the_du_example_agrees_with_du() {
    let scratch = Scratch::new();
    scratch.dir("a/b");
    fs::hard_link(
        scratch.file("a/b/f", vec![1; 100_000]),
        scratch.path("again"),
    )
    .unwrap();
    scratch.file("a/g", "x");
    scratch.link("up", "/usr");
    let ours = succeed(
        cargo(target::root())
            .args(["run", "--example=du", "--features=std", "--"])
            .arg(scratch.root()),
    );
    assert_eq!(
        ours,
        succeed(Command::new("du").arg("-sk").arg(scratch.root()))
    );
}
