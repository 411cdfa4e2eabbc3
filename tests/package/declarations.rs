//! Mistakes in the description of an architecture must not compile.

use std::fs;

use crate::support::{output, succeed};
use crate::{cargo, unpacked};

#[test]
fn a_wrong_declaration_is_a_compile_error() {
    let (_dir, package) = unpacked();
    let file = package.join("arch/x86_64/mod.rs");
    let original = fs::read_to_string(&file).unwrap();
    let check = || {
        let mut check = cargo(&package);
        check.args(["check", "--color=never"]);
        check
    };
    succeed(&mut check());
    let blocks = [
        ("64 st_block: u64", "no field named `st_block`"),
        ("64 stx_blocks: u64", "no field named `stx_blocks`"),
        ("64 (st_blocks: 8)", "missing field `st_blocks`"),
        ("64 st_size: u64", "specified more than once"),
        ("60 st_blocks: u64", "offset_of!"),
        ("64 st_blocks: u32, 68 (gap: 4)", "`prefers_statx` must be"),
    ];
    let odd = "24 (gap: 1), 25 st_mode: u16, 27 (end: 1)";
    let others = [
        ("prefers_statx: false,", "", "missing field `prefers_statx`"),
        ("24 st_mode: u32", odd, "offsets must be even"),
    ];
    let blocks = blocks.map(|(wrong, error)| ("64 st_blocks: u64", wrong, error));
    for (right, wrong, error) in blocks.into_iter().chain(others) {
        assert!(original.contains(right), "{right}");
        fs::write(&file, original.replace(right, wrong)).unwrap();
        let ended = output(&mut check());
        let printed = String::from_utf8_lossy(&ended.stderr);
        assert!(
            !ended.status.success() && printed.contains(error),
            "{wrong}:\n{printed}"
        );
    }
}
