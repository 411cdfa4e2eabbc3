//! The manual's shell examples. Its Rust examples are doctests.

use std::fs;
use std::process::Command;

use crate::support::{succeed, target, tool};
use crate::{cargo, make, user_crate};

pub fn page(name: &str) -> String {
    fs::read_to_string(target::root().join("docs").join(name)).unwrap()
}

/// The first code block of `page` that is in `language`.
fn example<'a>(page: &'a str, language: &str) -> &'a str {
    let mut blocks = page.split("```").skip(1).step_by(2);
    blocks
        .find_map(|it| it.strip_prefix(language))
        .unwrap()
        .trim_start()
}

#[test]
fn the_shell_examples_work_in_an_empty_directory() {
    let pkgconf = require!(tool("pkgconf"));
    let prefix = tempfile::tempdir().unwrap();
    make::native(&["install", &format!("prefix={}", prefix.path().display())]);
    std::os::unix::fs::symlink(pkgconf, prefix.path().join("bin/pkg-config")).unwrap();
    let prefix = prefix.path().display();
    for name in ["c.md", "command.md"] {
        let dir = tempfile::tempdir().unwrap();
        let example = format!("\n{}", example(&page(name), "console").trim_end());
        for step in example.split("\n$ ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            // `cat` shows a file that the reader is to create.
            if let Some(file) = command.strip_prefix("cat ") {
                fs::write(dir.path().join(file), expected).unwrap();
            }
            let printed = succeed(
                Command::new("sh")
                    .arg("-c")
                    .arg(format!("PATH={prefix}/bin:$PATH; {command}"))
                    .env("PKG_CONFIG_PATH", format!("{prefix}/lib/pkgconfig"))
                    .current_dir(&dir),
            );
            assert_eq!(printed.trim_end(), expected, "{name}: {command}");
        }
    }
}

#[test]
fn a_users_crate_is_tested_under_qemu_as_shown() {
    let source = r#"
        /// ```
        /// assert!(rawstat::stat("/dev").is_ok());
        /// ```
        pub fn documented() {}

        #[test]
        fn every_call_sees_one_file_system() {
            assert!(cfg!(target_arch = "aarch64"));
            for path in ["/", "/lib"] {
                let by_statx = rawstat::Abi::Statx.stat(path).unwrap();
                assert!(rawstat::stat(path).unwrap().is_same_file(&by_statx));
            }
        }
    "#;
    let dir = user_crate(target::root(), "", "", source);
    let page = page("qemu.md");
    let script = example(&page, "sh");
    let printed = succeed(Command::new("sh").args(["-ec", script]).current_dir(&dir));
    assert_eq!(printed.matches(" 1 passed").count(), 2, "{printed}");
}

/// These need other crates or features, so they are not doctests. libc's struct varies on i686.
#[test]
fn the_recipes_work_in_an_outside_crate() {
    let page = page("recipes.md");
    let blocks = page.split("```rs\n").skip(1);
    let blocks = Vec::from_iter(blocks.map(|it| it.split("```").next().unwrap()));
    let time64 = r#"--cfg=libc_unstable_gnu_time_bits="64""#;
    for (blocks, features, triple, flags) in [
        (&blocks[..1], "", "x86_64-unknown-linux-gnu", ""),
        (
            &blocks[1..4],
            "'std', 'layouts'",
            "x86_64-unknown-linux-gnu",
            "",
        ),
        (&blocks[2..3], "", "i686-unknown-linux-gnu", time64),
        (&blocks[2..3], "", "i686-unknown-linux-musl", ""),
    ] {
        let dependencies = "libc = '0.2'\n\
            rustix = { version = '1.1', default-features = false, features = ['fs'] }";
        let test = format!("#[test] fn all() {{ {{ {} }} }}", blocks.join("} {"));
        let dir = user_crate(target::root(), features, dependencies, &test);
        let linker = if triple.starts_with("i686") {
            make::I386
        } else {
            "cc"
        };
        let flags = format!("{flags} -Clinker={linker} -Ctarget-feature=+crt-static");
        let mut test = cargo(dir.path());
        test.env("RUSTFLAGS", flags)
            .args(["test", "--lib", "--target", triple]);
        assert!(succeed(&mut test).contains(" 1 passed"));
    }
}

/// The test's own libc stands in for the rest of such a libc.
#[test]
fn a_libc_written_in_rust_forwards_its_functions_as_shown() {
    let page = page("recipes.md");
    let recipe = example(page.split_once("## In a libc").unwrap().1, "rs");
    let source = format!("{recipe}\n{}", include_str!("forwarded.rs"));
    for (triple, flags) in [
        ("x86_64-unknown-linux-gnu", String::new()),
        (
            "i686-unknown-linux-gnu",
            format!("-Clinker={} -Ctarget-feature=+crt-static", make::I386),
        ),
    ] {
        let dir = user_crate(target::root(), "'c-posix'", "libc = '0.2'", &source);
        let mut test = cargo(dir.path());
        test.env("RUSTFLAGS", flags);
        assert!(succeed(test.args(["test", "--lib", "--target", triple])).contains(" 1 passed"));
    }
}

#[test]
fn it_builds_without_cargo_as_shown() {
    let dir = tempfile::tempdir().unwrap();
    let options = [
        "metadata",
        "--format-version=1",
        "--filter-platform=x86_64-unknown-linux-gnu",
    ];
    let metadata = succeed(cargo(target::root()).args(options));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let source = std::path::Path::new(package["manifest_path"].as_str().unwrap()).parent();
        // Some of the tests' dependencies come in two versions.
        _ = std::os::unix::fs::symlink(
            source.unwrap(),
            dir.path().join(package["name"].as_str().unwrap()),
        );
    }
    fs::write(
        dir.path().join("user.rs"),
        r#"fn main() { assert!(rawstat::stat("/").unwrap().is_dir()) }"#,
    )
    .unwrap();
    let script = example(&page("recipes.md"), "sh").to_owned()
        + "rustc --edition=2024 -L. --extern=rawstat user.rs; ./user";
    succeed(Command::new("sh").args(["-ec", &script]).current_dir(&dir));
}
