//! The tables in docs/layouts.md.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::Abi;
use crate::arch::MACHINES;
use crate::kernel::Member::*;

#[track_caller]
fn has(rows: &str) {
    assert!(
        include_str!("../../docs/layouts.md").contains(&format!("--|\n{rows}\n")),
        "it must have these rows:\n{rows}"
    );
}

#[test]
fn the_older_structs() {
    let members = [
        st_dev,
        st_ino,
        st_mode,
        st_nlink,
        st_uid,
        st_gid,
        st_rdev,
        st_size,
        st_blksize,
        st_blocks,
        st_atime,
        st_atime_nsec,
        st_mtime,
        st_mtime_nsec,
        st_ctime,
        st_ctime_nsec,
        __st_ino,
    ];
    let mut rows: Vec<(Vec<&str>, String)> = Vec::new();
    for machine in &MACHINES {
        for &abi in &machine.abis[1..] {
            let declaration = machine.declaration(abi);
            let cell =
                |member| declaration.place(member).map_or(" |".into(), |it| format!(" {}:{} |", it.offset, it.width));
            let rest = format!("{abi} | {} |{}", declaration.size, members.map(cell).concat());
            match rows.iter_mut().find(|row| row.1 == rest) {
                Some(row) => row.0.push(machine.name),
                None => rows.push(([machine.name].into(), rest)),
            }
        }
    }
    has(&String::from_iter(rows.iter().map(|(names, rest)| format!("| {} | {rest}\n", names.join(", ")))));
}

#[test]
fn statx() {
    let cells = |places: &[crate::kernel::Place]| -> String {
        places.iter().map(|it| format!(" `{:?}` | {}:{} |", it.member, it.offset, it.width)).collect()
    };
    has(&String::from_iter(
        MACHINES[0].declaration(Abi::Statx).places.chunks(2).map(|pair| format!("|{}\n", cells(pair))),
    ));
}
