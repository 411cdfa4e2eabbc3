//! The kernel's structs, call numbers and errnos.

use std::collections::BTreeSet;
use std::format;

use super::{c_member, c_struct, check, compile, equal, machine, macros, same_struct, structs};
use crate::Abi;
use crate::kernel::{ByteOrder, statx};

#[test]
fn a_wrong_offset_is_noticed() {
    let wrong = same_struct("struct statx", statx::SIZE, &[("stx_uid", statx::stx_blksize)]);
    let source = format!("#include <linux/stat.h>\n{wrong}");
    assert!(compile(&["-fsyntax-only"], &source).unwrap_err().contains("stx_uid): we say 4"));
}

#[test]
fn structs_byte_order_and_pointer_width() {
    for (abi, size, members) in structs() {
        let (header, c_type) = c_struct(abi);
        check(header, [same_struct(c_type, size, &members)]);
    }
    check("", [equal("__BYTE_ORDER__", if machine().order == ByteOrder::Big { 4321 } else { 1234 })]);
    check("", [equal("8 * sizeof(void *)", machine().kernel.pointer_bits)]);
}

/// linux-raw-sys is generated from newer headers than the compiler has.
#[test]
fn the_newest_members_of_statx() {
    macro_rules! offsets {
        ($($member:ident)*) => { [$((stringify!($member), core::mem::offset_of!(linux_raw_sys::general::statx, $member))),*] };
    }
    let theirs = offsets!(stx_subvol stx_atomic_write_unit_min stx_atomic_write_unit_max
        stx_atomic_write_segments_max stx_dio_read_offset_align stx_atomic_write_unit_max_opt);
    let ours = statx::MEMBERS.iter().filter(|(name, _)| c_member(name).is_none());
    assert!(ours.map(|(name, member)| (*name, usize::from(member.offset))).eq(theirs));
}

#[test]
fn numbers_of_the_stat_calls() {
    let known = macros("asm/unistd.h");
    let mut assertions = equal("__NR_statx", machine().kernel.statx);
    for it in machine().kernel.older {
        let names = match it.abi {
            Abi::Stat64 => ["stat64", "lstat64", "fstat64", "fstatat64"],
            Abi::Newstat => ["stat", "lstat", "fstat", "newfstatat"],
            _ => ["oldstat", "oldlstat", "oldfstat", "oldfstatat"],
        };
        for (name, number) in
            names.map(|name| format!("__NR_{name}")).iter().zip([it.stat, it.lstat, it.fstat, it.fstatat])
        {
            // asm-generic's names are macros for others that may not exist.
            let exists = known.contains(name)
                && compile(&["-fsyntax-only"], &format!("#include <asm/unistd.h>\nint n = {name};")).is_ok();
            assert_eq!(exists, number.is_some(), "{name}");
            assertions.extend(number.map(|number| equal(name, number)));
        }
    }
    check("#include <asm/unistd.h>", [assertions]);
}

#[cfg(feature = "layouts")]
#[test]
fn errnos() {
    use crate::types::errno::Name;

    let mut theirs = macros("linux/errno.h");
    // mips and sparc reserve all but the last, which is another name for EAGAIN.
    theirs.retain(|name| {
        name.starts_with('E')
            && !["EINIT", "EREMDEV", "EMAXERRNO", "EPROCLIM", "ERREMOTE", "EWOULDBLOCK"].contains(&&**name)
    });
    assert_eq!(BTreeSet::from_iter(Name::ALL.iter().map(|name| format!("{name:?}"))), theirs);
    check(
        "#include <linux/errno.h>",
        Name::ALL.iter().map(|&name| equal(&format!("{name:?}"), machine().kernel.errnos.number(name))),
    );
}
