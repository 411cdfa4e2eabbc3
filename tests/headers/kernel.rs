//! The kernel's structs, call numbers and errnos.

use std::collections::BTreeSet;
use std::format;
use std::string::String;

use super::{c_member, c_struct, check, compile, equal, machine, same_struct};
use crate::Abi;
use crate::kernel::statx::KernelStatx;
use crate::kernel::{Declaration, Declared, Member, Order, Place};

/// The macros that `header` defines, by name.
fn macros(header: &str) -> BTreeSet<String> {
    let listing = compile(&["-E", "-dM"], &format!("#include <{header}>")).unwrap();
    listing.lines().filter_map(|line| line.split(' ').nth(1)).map(String::from).collect()
}

#[test]
fn a_wrong_offset_is_noticed() {
    let wrong =
        Declaration { places: &[Place { member: Member::stx_uid, offset: 4, width: 4 }], ..KernelStatx::DECLARATION };
    let source = format!("#include <linux/stat.h>\n{}", same_struct("struct statx", wrong));
    assert!(compile(&["-fsyntax-only"], &source).unwrap_err().contains("stx_uid): we say 4"));
}

#[test]
fn structs_and_byte_order() {
    for &abi in machine().abis {
        let (header, c_type) = c_struct(abi);
        check(header, [same_struct(c_type, machine().declaration(abi))]);
    }
    check("", [equal("__BYTE_ORDER__", if machine().order == Order::Big { 4321 } else { 1234 })]);
}

/// linux-raw-sys is generated from newer headers than the compiler has.
#[test]
fn the_newest_members_of_statx() {
    macro_rules! offsets {
        ($($member:ident)*) => { [$((Member::$member, core::mem::offset_of!(linux_raw_sys::general::statx, $member))),*] };
    }
    let theirs = offsets!(stx_subvol stx_atomic_write_unit_min stx_atomic_write_unit_max
        stx_atomic_write_segments_max stx_dio_read_offset_align stx_atomic_write_unit_max_opt);
    let ours = KernelStatx::DECLARATION.places.iter().filter(|place| c_member(place.member).is_none());
    assert!(ours.map(|place| (place.member, usize::from(place.offset))).eq(theirs));
}

#[test]
fn numbers_of_the_stat_calls() {
    let known = macros("asm/unistd.h");
    let mut assertions = equal("__NR_statx", machine().statx);
    for it in machine().older {
        let names = match it.abi {
            Abi::Stat64 => ["stat64", "lstat64", "fstat64", "fstatat64"],
            Abi::Newstat => ["stat", "lstat", "fstat", "newfstatat"],
            _ => ["oldstat", "oldlstat", "oldfstat", "oldfstatat"],
        };
        for (name, number) in
            names.map(|name| format!("__NR_{name}")).iter().zip([it.stat, it.lstat, Some(it.fstat), it.fstatat])
        {
            assert_eq!(known.contains(name), number.is_some(), "{name}");
            assertions.extend(number.map(|number| equal(name, number)));
        }
    }
    check("#include <asm/unistd.h>", [assertions]);
}

#[test]
fn the_commands_calls() {
    let (system, statfs) = machine().command;
    let known = macros("asm/unistd.h");
    let first = |names: [&'static str; 2]| names[usize::from(!known.contains(&format!("__NR_{}", names[0])))];
    let numbers = [
        ("close", system.close),
        ("exit_group", system.exit_group),
        ("getcwd", system.getcwd),
        ("getdents64", system.getdents64),
        ("getxattr", system.getxattr),
        ("ioctl", system.ioctl),
        ("lgetxattr", system.lgetxattr),
        (first(["mmap2", "mmap"]), system.mmap),
        ("openat", system.openat),
        (first(["ppoll", "ppoll_time64"]), system.ppoll),
        ("read", system.read),
        ("readlinkat", system.readlinkat),
        (if system.statfs_takes_size { "statfs64" } else { "statfs" }, system.statfs),
        ("write", system.write),
    ];
    check("#include <asm/unistd.h>", numbers.map(|(name, number)| equal(&format!("__NR_{name}"), number)));
    check("#include <asm/statfs.h>", [same_struct(statfs.c_type, statfs)]);
    let constants = [
        ("sizeof(long) == 8 ? 0 : O_LARGEFILE", system.o_largefile),
        ("O_NOCTTY", system.o_noctty),
        ("O_NONBLOCK", system.o_nonblock),
        ("O_PATH", 0o10000000),
        ("MAP_ANONYMOUS", system.map_anonymous),
        ("TCGETS", system.tcgets),
    ];
    let headers =
        "#include <linux/fcntl.h>\n#include <linux/mman.h>\n#include <asm/termbits.h>\n#include <asm/ioctls.h>";
    check(headers, constants.map(|(name, value)| equal(name, value)));
}

#[cfg(feature = "layouts")]
#[test]
fn errnos() {
    use crate::types::errno::Name;

    let mut theirs = macros("linux/errno.h");
    // mips reserves the first three, and the last is another name for EAGAIN.
    theirs.retain(|name| name.starts_with('E') && !["EINIT", "EREMDEV", "EMAXERRNO", "EWOULDBLOCK"].contains(&&**name));
    assert_eq!(BTreeSet::from_iter(Name::ALL.iter().map(|name| format!("{name:?}"))), theirs);
    check(
        "#include <linux/errno.h>",
        Name::ALL.iter().map(|&name| equal(&format!("{name:?}"), machine().errnos.number(name))),
    );
}
