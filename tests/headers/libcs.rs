//! The structs that the POSIX archive fills: against each libc's headers, and against rawstat_posix.h.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, format};

use super::{check, compile_by, equal, lies_at, machine};
use crate::arch::{aarch64, arm, i386, loongarch64, mips, powerpc, riscv, s390x, x86_64};
use crate::c::libc::Libcs;
use crate::kernel::Member::*;
use crate::kernel::{Declaration, Declared, Order};

/// glibc's three, then musl's.
fn declarations() -> Option<[Declaration; 4]> {
    fn of<K: Libcs>() -> Option<[Declaration; 4]> {
        Some([K::Plain::DECLARATION, K::LargeFile::DECLARATION, K::LargeTime::DECLARATION, K::Musl::DECLARATION])
    }
    match machine().name {
        "x86_64" => of::<x86_64::X86_64>(),
        "i386" => of::<i386::I386>(),
        "aarch64" => of::<aarch64::Aarch64>(),
        "armv7" | "armv5" => of::<arm::Arm>(),
        "riscv64" => of::<riscv::Riscv64>(),
        "loongarch64" => of::<loongarch64::Loongarch64>(),
        "s390x" => of::<s390x::S390x>(),
        "powerpc" => of::<powerpc::Powerpc>(),
        "powerpc64" | "powerpc64le" => of::<powerpc::Powerpc64>(),
        "mips" | "mipsel" => of::<mips::Mips>(),
        "mips64el" => of::<mips::Mips64>(),
        _ => None,
    }
}

fn same_as_libcs(declaration: Declaration) -> String {
    let members = declaration.places.iter().filter(|place| place.member != __st_ino).map(|place| {
        let (name, offset, width) =
            (format!("{:?}", place.member), usize::from(place.offset), usize::from(place.width));
        if let Some((time, part)) = name.split_once("e32") {
            let part = if part.is_empty() { "tv_sec" } else { "tv_nsec" };
            return lies_at("struct stat", &format!("{time}32.{part}"), offset, width);
        }
        let Some(time) = name.strip_suffix("e_nsec") else { return lies_at("struct stat", &name, offset, width) };
        // The `long` is the low part of what we declare.
        let end = if machine().order == Order::Big { format!("+ sizeof(long) - {width}") } else { String::new() };
        equal(&format!("__builtin_offsetof(struct stat, {time}.tv_nsec) {end}"), offset)
    });
    equal("sizeof(struct stat)", declaration.size) + &String::from_iter(members)
}

#[test]
fn glibc_in_its_three_modes() {
    let modes = ["", "#define _FILE_OFFSET_BITS 64", "#define _FILE_OFFSET_BITS 64\n#define _TIME_BITS 64"];
    assert_eq!(declarations().is_none(), machine().name == "riscv32");
    for (macros, declaration) in modes.iter().zip(declarations().iter().flatten()) {
        check(&format!("{macros}\n#include <rawstat_posix.h>"), [same_as_libcs(*declaration)]);
    }
}

/// With musl's own headers where Debian has them, and always with the figures in our header.
#[test]
fn musl_and_the_check_header() {
    let Some(declarations) = declarations() else { return assert_eq!(machine().name, "riscv32") };
    if let Some(compiler) = env::var_os("RAWSTAT_MUSL_CC").filter(|path| !path.is_empty()) {
        let source = format!("#include <sys/stat.h>\n{}", same_as_libcs(declarations[3]));
        compile_by(&compiler, &["-fsyntax-only"], &source).unwrap_or_else(|complaints| panic!("{complaints}"));
    }
    let members = [
        st_dev, st_ino, st_mode, st_nlink, st_uid, st_gid, st_rdev, st_size, st_blksize, st_blocks, st_atime, st_mtime,
        st_ctime,
    ];
    for declaration in declarations {
        let offsets = members.map(|member| declaration.place(member).unwrap().offset);
        let widths =
            [st_dev, st_ino, st_nlink, st_size, st_mtime].map(|member| declaration.place(member).unwrap().width);
        let figures: Vec<String> = offsets.iter().chain(&widths).map(u8::to_string).collect();
        let row = format!("RAWSTAT_IS_(s, {}, {})", declaration.size, figures.join(", "));
        assert!(include_str!("../../src/c/rawstat_posix.h").contains(&row), "rawstat_posix.h lacks {row}");
    }
}
