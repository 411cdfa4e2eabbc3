//! Guards the public API. api.txt has its names and signatures.rs its types. Removing or changing
//! a line breaks somebody's program, so that needs a gain for users and a step in CHANGELOG.md.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{succeed, target};
use crate::{cargo, products, unpacked, user_crate};

/// The text between each `start` in `text` and the next quote.
fn quoted<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start)
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
}

#[test]
fn the_documentation_has_no_warnings_and_exactly_the_known_names() {
    let dir = products().join("documentation");
    let mut rustdoc = cargo(target::root());
    succeed(
        rustdoc
            .env("RUSTDOCFLAGS", "-Dwarnings")
            .args(["doc", "--no-deps", "--all-features", "--target-dir"])
            .arg(&dir),
    );
    let page = |name: &str| fs::read_to_string(dir.join("doc/rawstat").join(name)).unwrap();
    let mut names = BTreeSet::new();
    for file in quoted(&page("all.html"), "<li><a href=\"").filter(|file| file.ends_with(".html")) {
        let (item, text) = (file.split('.').nth(1).unwrap(), page(file));
        names.insert(item.to_owned());
        let own = text.split("id=\"trait-implementations\"").next().unwrap();
        for kind in ["method", "associatedconstant", "variant", "structfield"] {
            // A number follows the name wherever a trait's page repeats it, and a dot if it is a
            // variant's field.
            let start = format!(" id=\"{kind}.");
            names.extend(
                quoted(own, &start)
                    .filter(|it| !it.contains(['-', '.']))
                    .map(|member| format!("{item}::{member}")),
            );
        }
    }
    let mut known = BTreeSet::new();
    for mut words in include_str!("api.txt").lines().map(str::split_whitespace) {
        let prefix = words.next().unwrap().trim_start_matches("crate::");
        known.extend(words.map(|name| format!("{prefix}{name}")));
    }
    let gone: Vec<_> = known.difference(&names).collect();
    let new: Vec<_> = names.difference(&known).collect();
    assert!(
        gone.is_empty() && new.is_empty(),
        "gone from the crate: {gone:?}\nnot yet in api.txt: {new:?}"
    );
}

#[test]
fn a_program_written_against_every_signature_still_compiles() {
    let (_dir, package) = unpacked();
    let dir = user_crate(
        &package,
        "'std', 'layouts'",
        "",
        include_str!("signatures.rs"),
    );
    succeed(cargo(dir.path()).arg("check"));
}
