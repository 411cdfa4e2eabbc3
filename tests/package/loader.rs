//! The installed archive, in a dynamic loader, which must relocate itself.

use std::process::Command;

use crate::make::prefix;
use crate::products;
use crate::support::{elf, succeed};

#[test]
fn a_loader_can_have_only_relative_relocations() {
    let (loader, mut cc) = (products().join("loader.so"), Command::new("cc"));
    cc.args([
        "-shared",
        "-nostdlib",
        "-Wl,-Bsymbolic,-z,defs,-u,rawstat_stat,-u,rawstat_statx",
    ]);
    cc.arg("-Wl,-z,nodynamic-undefined-weak")
        .arg(prefix().join("lib64/librawstat.a"));
    succeed(cc.arg("-o").arg(&loader));
    let relocations = elf::read("--relocs", &loader);
    let mut kinds = relocations
        .split(' ')
        .filter(|word| word.starts_with("R_X86_64"));
    assert!(
        kinds.all(|kind| kind.ends_with("RELATIVE")),
        "{relocations}"
    );
}
