//! The manual's shell examples, excerpts and references. Its Rust examples are doctests.

use std::fs;
use std::process::Command;

use crate::support::{succeed, target, tool};
use crate::{tree, unpacked};

fn page(name: &str) -> String {
    fs::read_to_string(target::root().join("docs").join(name)).unwrap()
}

/// The first code block of `page`, which must be in `language`.
fn opening_example<'a>(page: &'a str, language: &str) -> &'a str {
    let block = page.split("```").nth(1).unwrap();
    block.strip_prefix(language).unwrap().trim_start()
}

#[test]
fn the_shell_examples_work_in_an_empty_directory() {
    let Some(pkgconf) = tool("pkgconf") else {
        return;
    };
    let prefix = tempfile::tempdir().unwrap();
    tree::xtask(|it| it.args(["install", "--prefix"]).arg(prefix.path())).unwrap();
    std::os::unix::fs::symlink(pkgconf, prefix.path().join("bin/pkg-config")).unwrap();
    let prefix = prefix.path().display();
    for name in ["c.md", "command.md"] {
        let dir = tempfile::tempdir().unwrap();
        let example = format!("\n{}", opening_example(&page(name), "console").trim_end());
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
fn the_example_of_an_architecture_is_its_source() {
    let source = fs::read_to_string(target::root().join("arch/s390x/mod.rs")).unwrap();
    assert!(source.contains(opening_example(&page("porting.md"), "rs")));
}

#[test]
fn every_file_that_the_manual_names_is_packaged_or_said_to_be_in_the_repository() {
    let (_dir, package) = unpacked();
    let pages = fs::read_dir(package.join("docs")).unwrap();
    let pages = pages.map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for page in pages.chain([package.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap().replace('\n', " ");
        let is_path = |word: &&str| {
            let tops = ["arch/", "docs/", "examples/", "src/", "tests/", "xtask/"];
            tops.iter().any(|top| word.starts_with(top)) && !word.contains("NAME")
        };
        for path in text.split(['`', '(', ')', '#']).filter(is_path) {
            assert!(target::root().join(path).exists(), "{page:?}: {path}");
            assert!(
                package.join(path).exists() || text.contains("in the repository"),
                "{page:?}: {path}"
            );
            checked += 1;
        }
    }
    assert!(checked > 40);
}
