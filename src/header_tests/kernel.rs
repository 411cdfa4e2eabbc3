//! The kernel's structs, call numbers and errnos.

use std::collections::BTreeSet;
use std::{format, vec};

use super::{
    c_member, c_struct, check, compile, compiler, equal, facts, lies_at, machine, macros,
    same_struct, structs,
};
use crate::Abi;
use crate::kernel::{ByteOrder, statx};

#[test]
fn a_wrong_offset_is_noticed() {
    require!(compiler());
    let wrong = same_struct(
        "struct statx",
        statx::SIZE,
        &[("stx_uid", statx::stx_blksize)],
    );
    let source = format!("#include <linux/stat.h>\n{wrong}");
    assert!(
        compile(&["-fsyntax-only"], &source)
            .unwrap_err()
            .contains("stx_uid): we say 4")
    );
}

#[test]
fn structs_byte_order_and_pointer_width() {
    require!(compiler());
    for (abi, size, members) in structs() {
        let (header, c_type) = c_struct(abi);
        check(header, [same_struct(c_type, size, &members)]);
    }
    check(
        "",
        [equal(
            "__BYTE_ORDER__",
            if machine().order == ByteOrder::Big {
                4321
            } else {
                1234
            },
        )],
    );
    check(
        "",
        [equal("8 * sizeof(void *)", machine().kernel.pointer_bits)],
    );
}

/// The compile-time check of each architecture's policy relies on this.
#[test]
fn narrow_seconds_or_ids_are_not_lossless() {
    use crate::arch::{i386, mips, x86_64};
    let layouts = [x86_64::NEWSTAT, mips::STAT64, i386::OLDSTAT];
    assert_eq!(layouts.map(|it| it.is_lossless()), [true, false, false]);
}

/// linux-raw-sys is generated from newer headers than the compiler has.
#[test]
fn the_newest_members_of_statx() {
    macro_rules! offsets {
        ($($member:ident)*) => {[$((
            stringify!($member),
            core::mem::offset_of!(linux_raw_sys::general::statx, $member),
        )),*]};
    }
    let theirs = offsets!(stx_subvol stx_atomic_write_unit_min stx_atomic_write_unit_max
        stx_atomic_write_segments_max stx_dio_read_offset_align stx_atomic_write_unit_max_opt);
    let ours = statx::MEMBERS
        .iter()
        .filter(|(name, _)| c_member(name).is_none());
    assert!(
        ours.map(|(name, member)| (*name, usize::from(member.offset)))
            .eq(theirs)
    );
}

/// The names of an ABI's `stat`, `lstat`, `fstat` and `fstatat`.
fn call_names(abi: Abi) -> [&'static str; 4] {
    match abi {
        Abi::Statx => ["", "", "", "statx"],
        Abi::Stat64 => ["stat64", "lstat64", "fstat64", "fstatat64"],
        Abi::Newstat => ["stat", "lstat", "fstat", "newfstatat"],
        Abi::Oldstat => ["oldstat", "oldlstat", "oldfstat", "oldfstatat"],
    }
}

/// That file has one byte order of each architecture.
#[test]
fn the_facts_of_the_simulated_kernel() {
    require!(compiler());
    let rows = facts::of(machine().name);
    require!(super::only(
        !rows.is_empty(),
        "the architectures in kernels.txt"
    ));
    for row in rows {
        let (header, c_type) = c_struct(row.abi.parse().unwrap());
        let numbers = call_names(row.abi.parse().unwrap())
            .into_iter()
            .zip(row.numbers);
        let numbers = numbers.filter_map(|(name, it)| Some(equal(&format!("__NR_{name}"), it?)));
        let members = facts::MEMBERS.split(' ').zip(row.members);
        let members =
            members.filter_map(|(name, it)| it.map(|it| lies_at(c_type, name, it.0, it.1)));
        let size = equal(&format!("sizeof({c_type})"), row.size);
        check(
            &format!("{header}\n#include <asm/unistd.h>"),
            numbers.chain(members).chain([size]),
        );
    }
}

#[test]
fn numbers_of_the_stat_calls() {
    require!(compiler());
    let mut ours = vec![("statx", machine().kernel.statx)];
    for it in machine().kernel.older {
        // sparc64's `oldlstat` is its `lstat` under a second number.
        let names = call_names(it.fstat.map_or(Abi::Oldstat, |_| it.abi));
        let numbers = names
            .into_iter()
            .zip([it.stat, it.lstat, it.fstat, it.fstatat]);
        ours.extend(numbers.filter_map(|(name, number)| Some((name, number?))));
    }
    check(
        "#include <asm/unistd.h>",
        ours.iter()
            .map(|(name, number)| equal(&format!("__NR_{name}"), number)),
    );

    // None is left out. powerpc64's headers number the oldest calls, but its kernel lacks them.
    let is_stat_call = |name: &&str| {
        let stem = name
            .trim_start_matches("old")
            .trim_start_matches("new")
            .trim_end_matches("64");
        ["stat", "lstat", "fstat", "fstatat", "statx"].contains(&stem)
            && !(name.starts_with("old") && machine().name.starts_with("powerpc64"))
    };
    // asm-generic defines some names in terms of others that may not exist.
    let has_number = |name: &&str| {
        compile(
            &["-fsyntax-only"],
            &format!("#include <asm/unistd.h>\nint n = __NR_{name};"),
        )
        .is_ok()
    };
    let known = macros("asm/unistd.h");
    let theirs = known
        .iter()
        .filter_map(|name| name.strip_prefix("__NR_"))
        .filter(is_stat_call)
        .filter(has_number);
    assert_eq!(
        BTreeSet::from_iter(ours.iter().map(|(name, _)| *name)),
        BTreeSet::from_iter(theirs)
    );
}

#[cfg(feature = "layouts")]
#[test]
fn errnos() {
    require!(compiler());
    use std::string::String;
    use std::vec::Vec;

    use crate::types::errno::Name;

    // The headers may lack our newest name, and may have newer ones. They must not have an older
    // errno that we lack, except those that mips and sparc reserve.
    let errnos = machine().kernel.errnos;
    let mut theirs = macros("linux/errno.h");
    let reserved = ["EINIT", "EREMDEV", "EMAXERRNO", "EPROCLIM", "ERREMOTE"];
    theirs.retain(|name| name.starts_with('E') && !reserved.contains(&&**name));
    let mut assertions = Vec::new();
    for &name in Name::ALL {
        if theirs.remove(&format!("{name:?}")) || !matches!(name, Name::EFTYPE) {
            assertions.push(equal(&format!("{name:?}"), errnos.number(name)));
        }
    }
    let known = Name::ALL
        .iter()
        .map(|&it| format!(" || NAME == {}", errnos.number(it)));
    let is_allowed = format!(
        "NAME > {}{}",
        errnos.number(Name::EFTYPE),
        String::from_iter(known)
    );
    assertions.extend(
        theirs
            .iter()
            .map(|name| equal(&is_allowed.replace("NAME", name), 1)),
    );
    check("#include <linux/errno.h>", assertions);
}
