//! The structs that the POSIX archive fills: against each libc's headers, and against
//! rawstat_posix.h.

use std::format;
use std::string::String;
use std::vec::Vec;

use super::{
    Needed, check, compile_by, compiler, equal, lies_at, machine, macros, only, present, settings,
};
use crate::arch::MACHINES;
use crate::c::libc::{self, Libcs};
use crate::kernel::{ByteOrder, StatStruct};

fn libcs() -> Needed<Libcs> {
    let libcs = libcs_of(machine().name);
    only(libcs.is_some(), "targets with the POSIX archive")
        .and(compiler())
        .map(|()| libcs.unwrap())
}

fn libcs_of(name: &str) -> Option<Libcs> {
    Some(match name {
        "x86_64" => libc::X86_64,
        "i386" => libc::I386,
        "aarch64" | "riscv64" | "loongarch64" => libc::GENERIC,
        "armv7" | "armv5" => libc::ARM,
        "s390x" => libc::S390X,
        "powerpc" => libc::POWERPC,
        "powerpc64" | "powerpc64le" => libc::POWERPC64,
        "mips" | "mipsel" => libc::MIPS,
        "mips64el" => libc::MIPS64,
        _ => return None,
    })
}

fn is_musl() -> bool {
    macros("sys/stat.h").contains("__DEFINED_dev_t")
}

/// The struct for 32-bit `time_t` is the first part of musl's.
fn same_as_musls_first_part(layout: &StatStruct) -> String {
    let member = |name: &str| match name.split_once("time") {
        Some((start, "")) => format!("__{start}tim32.tv_sec"),
        Some((start, _)) => format!("__{start}tim32.tv_nsec"),
        None => name.into(),
    };
    let members = present(layout)
        .into_iter()
        .filter(|(name, _)| *name != "__st_ino");
    let offsets = members.map(|(name, it)| {
        lies_at(
            "struct stat",
            &member(name),
            it.offset.into(),
            it.width.into(),
        )
    });
    equal("__builtin_offsetof(struct stat, st_atim)", layout.size) + &String::from_iter(offsets)
}

fn same_as_libcs(declaration: StatStruct) -> String {
    let members = present(&declaration)
        .into_iter()
        .filter(|(name, _)| *name != "__st_ino")
        .map(|(name, member)| {
            let (offset, width) = (usize::from(member.offset), usize::from(member.width));
            let Some(time) = name.strip_suffix("e_nsec") else {
                return lies_at("struct stat", name, offset, width);
            };
            // The `long` is the low part of what we declare.
            let end = if machine().order == ByteOrder::Big {
                format!("+ sizeof(long) - {width}")
            } else {
                String::new()
            };
            equal(
                &format!("__builtin_offsetof(struct stat, {time}.tv_nsec) {end}"),
                offset,
            )
        });
    equal("sizeof(struct stat)", declaration.size) + &String::from_iter(members)
}

#[test]
fn glibc_in_its_three_modes() {
    let it = require!(libcs());
    require!(only(!is_musl(), "glibc"));
    let modes = [
        "",
        "#define _FILE_OFFSET_BITS 64",
        "#define _FILE_OFFSET_BITS 64\n#define _TIME_BITS 64",
    ];
    for (macros, declaration) in modes.iter().zip([it.plain, it.large_file, it.large_time]) {
        check(
            &format!("{macros}\n#include <rawstat_posix.h>"),
            [same_as_libcs(declaration)],
        );
    }
}

#[test]
fn musl() {
    let it = require!(libcs());
    let compiler = settings::variable("RAWSTAT_MUSL_CC").or(is_musl().then(settings::linker));
    let compiler = require!(compiler.ok_or("it needs musl's compiler in RAWSTAT_MUSL_CC"));
    let mut source = format!("#include <sys/stat.h>\n{}", same_as_libcs(it.musl));
    if machine().kernel.pointer_bits == 32 {
        source += &same_as_musls_first_part(&it.musl_plain);
    }
    compile_by(&compiler, &["-fsyntax-only"], &source).unwrap_or_else(|said| panic!("{said}"));
}

/// The arguments of `RAWSTAT_IS_` for a struct.
fn figures(it: StatStruct) -> String {
    let members = present(&it).into_iter();
    let members = members.filter(|(name, _)| !name.ends_with("_nsec") && *name != "__st_ino");
    let widths = [it.st_dev, it.st_ino, it.st_nlink, it.st_size, it.st_mtime].map(|it| it.width);
    let figures = members.map(|(_, member)| member.offset).chain(widths);
    format!(
        "{}{}",
        it.size,
        String::from_iter(figures.map(|it| format!(", {it}")))
    )
}

/// One preprocessor reads the header as each architecture's would. xtask compiles it with
/// their real headers.
#[test]
fn every_architectures_structs_are_those_in_rawstat_posix_h() {
    require!(compiler());
    let dir = tempfile::tempdir().unwrap();
    std::fs::create_dir(dir.path().join("sys")).unwrap();
    std::fs::write(dir.path().join("sys/stat.h"), "").unwrap();
    let options = [
        "-E",
        "-P",
        "-undef",
        "-nostdinc",
        "-I",
        dir.path().to_str().unwrap(),
    ];
    for (name, macros) in [
        ("x86_64", "__x86_64__ __LP64__"),
        ("aarch64", "__aarch64__ __LP64__"),
        ("s390x", "__s390x__ __LP64__"),
        ("powerpc64", "__powerpc64__ __LP64__"),
        ("mips64el", "__mips__ __mips64 __LP64__"),
        ("i386", "__i386__"),
        ("armv7", "__arm__"),
        ("powerpc", "__powerpc__"),
        ("mips", "__mips__"),
    ] {
        let source = String::from_iter(macros.split(' ').map(|it| format!("#define {it} 1\n")))
            + "#include <rawstat_posix.h>
            #undef RAWSTAT_IS_
            #define RAWSTAT_IS_(s, ...) @ __VA_ARGS__
            #ifndef RAWSTAT_LARGE_TIME_
            #define RAWSTAT_LARGE_TIME_ RAWSTAT_PLAIN_
            #endif
            RAWSTAT_PLAIN_(s) RAWSTAT_LARGE_FILE_(s) RAWSTAT_LARGE_TIME_(s) RAWSTAT_MUSL_(s)";
        let expanded = compile_by(&settings::linker(), &options, &source).unwrap();
        let it = libcs_of(name).unwrap();
        assert_eq!(
            Vec::from_iter(expanded.split('@').skip(1).map(str::trim)),
            [it.plain, it.large_file, it.large_time, it.musl].map(figures),
            "{name}"
        );
        // musl's struct for 32-bit times is the first part of its other one.
        let (first, whole) = (it.musl_plain, it.musl);
        let size = if macros.contains("64") {
            whole.size
        } else {
            whole.st_atime.offset
        };
        assert_eq!(
            (first.size, first.st_ino.offset),
            (size, whole.st_ino.offset),
            "{name}"
        );

        let kernel = MACHINES.iter().find(|it| it.name == name).unwrap().kernel;
        let is_kernels = figures(kernel.older[0].layout) == figures(it.plain);
        assert_eq!(it.is_kernel_struct(), is_kernels, "{name}");
    }
}
