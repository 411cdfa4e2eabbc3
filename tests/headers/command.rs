//! The numbers, constants and `struct statfs` that the command declares for itself.

#[path = "../../src/bin/rawstat/system/numbers.rs"]
mod numbers;

use std::format;

use super::{check, compiler, equal, lies_at, machine, macros};

#[test]
fn the_commands_calls() {
    require!(compiler());
    let system = match machine().name {
        "x86_64" => numbers::X86_64,
        "i386" => numbers::I386,
        "armv7" | "armv5" => numbers::ARM,
        "aarch64" | "riscv64" | "loongarch64" => numbers::GENERIC,
        "riscv32" => numbers::RISCV32,
        "s390x" => numbers::S390X,
        "powerpc" => numbers::POWERPC,
        "powerpc64" | "powerpc64le" => numbers::POWERPC64,
        "mips" | "mipsel" => numbers::MIPS,
        "mips64el" => numbers::MIPS64,
        _ => numbers::NONE,
    };
    require!(super::only(
        system.exit_group != numbers::NONE.exit_group,
        "targets with the command"
    ));
    let statfs = if machine().kernel.pointer_bits == 32 {
        "statfs64"
    } else {
        "statfs"
    };
    let known = macros("asm/unistd.h");
    let first = |names: [&'static str; 2]| {
        names[usize::from(!known.contains(&format!("__NR_{}", names[0])))]
    };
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
        (statfs, system.statfs),
        ("write", system.write),
    ];
    check(
        "#include <asm/unistd.h>",
        numbers.map(|(name, number)| equal(&format!("__NR_{name}"), number)),
    );
    let (it, c_type) = (&system.statfs_layout, format!("struct {statfs}"));
    let members = [
        ("f_type", it.f_type, it.word),
        ("f_bsize", it.f_bsize, it.word),
        ("f_namelen", it.f_namelen, it.word),
        ("f_frsize", it.f_frsize, it.word),
        ("f_blocks", it.f_blocks, 8),
        ("f_bfree", it.f_bfree, 8),
        ("f_bavail", it.f_bavail, 8),
        ("f_files", it.f_files, 8),
        ("f_ffree", it.f_ffree, 8),
        ("f_fsid", it.f_fsid, 8),
    ];
    let offsets = members.map(|(name, offset, width)| lies_at(&c_type, name, offset, width));
    check(
        "#include <asm/statfs.h>",
        offsets
            .into_iter()
            .chain([equal(&format!("sizeof({c_type})"), it.size)]),
    );
    let constants = [
        ("sizeof(long) == 8 ? 0 : O_LARGEFILE", system.o_largefile),
        ("O_NOCTTY", system.o_noctty),
        ("O_NONBLOCK", system.o_nonblock),
        ("O_PATH", 0o10000000),
        ("MAP_ANONYMOUS", system.map_anonymous),
        ("TCGETS", system.tcgets),
    ];
    let headers = "#include <linux/fcntl.h>\n#include <linux/mman.h>\n#include <asm/termbits.h>\n#include <asm/ioctls.h>";
    check(headers, constants.map(|(name, value)| equal(name, value)));
}
