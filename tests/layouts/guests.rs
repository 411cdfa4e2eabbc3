//! Names of architectures, and a guest's arguments. tests/library/kernel.rs compares
//! `serve_unconfined` with real kernels.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::process::Command;

use rawstat::layout::{Architecture, Call, Layout, Target};
use rawstat::{AT_FDCWD, AtFlags, Errno, StatxMask};

use crate::support::{random, succeed};

fn guest(name: &str) -> Architecture {
    name.parse()
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

#[test]
fn names_parse_as_people_write_them() {
    // From `uname -m`, Debian, QEMU and Rust.
    let names = [
        ("x86_64", "amd64 x86_64h"),
        ("i386", "i486 i586 i686 x86"),
        ("aarch64", "arm64"),
        (
            "armv7",
            "arm armv7l armv8l armhf thumbv7neon thumbv7a armv7r armv8",
        ),
        ("armv5", "armel armv4t armv5te armv5tel armv5tejl armv6l"),
        ("armeb", "armv7b"),
        ("riscv64", "riscv64gc riscv64a23 riscv64imac"),
        ("riscv32", "riscv32gc"),
        ("loongarch64", "loong64"),
        ("powerpc", "ppc"),
        ("powerpc64", "ppc64"),
        ("powerpc64le", "ppc64le ppc64el"),
        ("mips", "mipsr6 mipsisa32r6 mips32r6"),
        ("mipsel", "mipsr6el mipsisa32r6el"),
        ("mips64", "mips64r6 mipsisa64r6"),
        ("mips64el", "mips64r6el mipsisa64r6el"),
    ];
    for (canonical, aliases) in names {
        aliases
            .split(' ')
            .for_each(|alias| assert_eq!(guest(alias).name(), canonical));
    }
    for wrong in ["", " ", "arm armhf", "sparc", "s390"] {
        let message = wrong.parse::<Architecture>().unwrap_err().to_string();
        assert!(
            message.starts_with("unknown architecture; choose from x86_64, i386, "),
            "{message}"
        );
    }
}

#[test]
fn the_first_part_of_every_supported_linux_target_parses() {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let targets = succeed(Command::new(rustc).args(["--print", "target-list"]));
    let linux = targets.lines().filter(|target| target.contains("-linux-"));
    let names = BTreeSet::from_iter(linux.map(|target| target.split('-').next().unwrap()));
    // A newer compiler may have architectures that rawstat lacks altogether.
    let families = [
        "aarch64", "arm", "thumb", "i5", "i6", "x86", "mips", "powerpc", "riscv", "s390x",
    ];
    let is_supported = |name: &&str| {
        families.iter().any(|family| name.starts_with(family))
            || ["loongarch64", "sparc64", "hexagon", "m68k"].contains(name)
    };
    assert!(names.into_iter().filter(is_supported).map(guest).count() > 25);
}

#[test]
fn each_constant_has_its_name() {
    macro_rules! constants {
        ($($name:ident)*) => { [$((Architecture::$name, stringify!($name).to_lowercase())),*] };
    }
    let constants = constants!(AARCH64 AARCH64_BE ARMEB ARMV5 ARMV7 HEXAGON I386 LOONGARCH64 M68K MIPS
        MIPS64 MIPS64EL MIPSEL MIPSN32 MIPSN32EL POWERPC POWERPC64 POWERPC64LE RISCV32 RISCV64 S390X
        SPARC64 X32 X86_64);
    assert_eq!(constants.len(), Architecture::ALL.len());
    for (constant, name) in constants {
        assert_eq!(format!("{constant} {constant:?}"), format!("{name} {name}"));
    }
    let hashes = RandomState::new();
    let [one, other] = [Architecture::MIPS, Architecture::MIPSEL];
    assert!(one != other && hashes.hash_one(one) != hashes.hash_one(other));
}

/// Kernels differ here, so tests/library/kernel.rs cannot compare all of it with this machine's.
#[test]
fn a_null_path_is_empty_and_flags_are_always_checked() {
    let statx = Architecture::X86_64.call(332).unwrap();
    let target = |dirfd: i32, address: u64, flags: u64| {
        statx.target(
            &statx.arguments([dirfd as u64, address, flags, 0, 0, 0]),
            None,
        )
    };
    let here = Target::Path {
        dirfd: AT_FDCWD,
        path: c".",
        follow: true,
    };
    assert_eq!(target(0, 0, 0x1100), Ok(Target::Descriptor(0)));
    assert_eq!(target(AT_FDCWD, 0, 0x1000), Ok(here));
    assert_eq!(target(-1, 0, 0x1000), Err(Errno::EBADF));
    assert_eq!(target(3, 0, 0x1001), Err(Errno::EINVAL));
    assert_eq!(
        [target(3, 0, 0), target(3, 1, 0x1000)],
        [Err(Errno::EFAULT); 2]
    );
}

#[test]
fn each_kind_of_call_has_its_own_order_of_arguments() {
    let registers = [
        0xdead_0000_ffff_ff9c,
        0xffff_ffff_8000_0001,
        0x1_0000_0002,
        0x1_0000_0003,
        0x1_0000_0004,
        5,
    ];
    let decode = |name: &str, number: u32| {
        let it = guest(name).call(number).unwrap().arguments(registers);
        (
            it.dirfd,
            it.path,
            it.flags.bits(),
            it.mask.bits(),
            it.buffer,
        )
    };
    assert_eq!(
        decode("arm", 106),
        (AT_FDCWD, Some(0xffff_ff9c), 0, 0x7ff, 0x8000_0001)
    );
    assert_eq!(
        decode("arm", 107),
        (AT_FDCWD, Some(0xffff_ff9c), 0x100, 0x7ff, 0x8000_0001)
    );
    assert_eq!(decode("arm", 108), (-100, None, 0, 0x7ff, 0x8000_0001));
    assert_eq!(
        decode("mipsn32", 6256),
        (-100, Some(0x8000_0001), 3, 0x7ff, 2)
    );
    assert_eq!(
        decode("x32", 0x4000_014c),
        (-100, Some(0x8000_0001), 2, 3, 4)
    );
    assert_eq!(
        decode("x86_64", 332),
        (-100, Some(registers[1]), 2, 3, registers[4])
    );
    assert_eq!(guest("arm").call(106).unwrap().layout.size(), 64);
    // RAWSTAT_LAYOUT_MAX_CALLS in rawstat.h.
    assert!(Architecture::ALL.iter().all(|it| it.calls().count() <= 16));
}

#[test]
fn the_caller_can_translate_the_descriptor_of_any_call() {
    require!(crate::support::only(
        crate::support::target::keeps_rdev(),
        "targets that return st_rdev"
    ));
    let directory = std::fs::File::open("/dev").unwrap();
    for call in Architecture::ALL
        .iter()
        .flat_map(|it| it.calls())
        .filter(|it| it.call != Call::Fstat)
    {
        let mut arguments = call.arguments([0; 6]);
        arguments.dirfd = std::os::fd::AsRawFd::as_raw_fd(&directory);
        arguments.mask = StatxMask::BASIC_STATS;
        let mut bytes = [0; Layout::MAX_SIZE];
        assert_eq!(
            call.serve_unconfined(&arguments, Some(c"null"), &mut bytes),
            Ok(call.layout.size()),
            "{call:?}"
        );
        assert_eq!(call.layout.decode(&bytes).unwrap().st_rdev, 0x103);
        assert_eq!(
            call.serve_unconfined(&arguments, None, &mut bytes),
            Err(Errno::EFAULT)
        );
        arguments.flags = AtFlags::from_bits_retain(1);
        assert_eq!(
            call.serve_unconfined(&arguments, None, &mut bytes),
            Err(Errno::EINVAL)
        );
    }
}

#[test]
fn a_new_errno_never_becomes_an_unrelated_one() {
    let guests = ["x86_64", "powerpc", "mips", "sparc64"].map(guest);
    let converted = |errno: Errno| guests.map(|guest| guest.errno(errno));
    // From each asm/errno.h of Linux 7.2.
    assert_eq!(converted(Errno::EFTYPE), [134, 134, 169, 136]);
    // These numbers are unknown only to a target with the generic numbering.
    if Errno::EFTYPE.raw() == 134 && libc::EDEADLOCK == 35 {
        let eio = libc::EIO;
        // The next two that Linux may add; powerpc's EDEADLOCK; the kernel's internal ENOTSUPP;
        // and EDQUOT on mips.
        assert_eq!(
            [135, 200, 58, 524, 1133].map(|raw| converted(Errno::from_raw(raw))),
            [
                [135, 135, eio, eio],
                [200, 200, eio, eio],
                [58, eio, eio, eio],
                [524; 4],
                [1133, 1133, eio, 1133],
            ]
        );
    }
}

#[test]
fn any_registers_give_a_struct_or_an_error_that_writes_nothing() {
    let mut random = random();
    for _ in 0..64 {
        let registers = [(); 6].map(|()| random.u64(..));
        let (flags, room) = (random.u64(..0x8000), random.usize(..300));
        let plausible = [AT_FDCWD as u64, 1, flags & 0x7900, flags & 0x7900, 1, 1];
        for call in Architecture::ALL.iter().flat_map(|it| it.calls()) {
            for registers in [registers, plausible] {
                let mut bytes = vec![0xaa; room];
                let result = call.serve_unconfined(
                    &call.arguments(registers),
                    Some(c"/dev/null"),
                    &mut bytes,
                );
                assert!(result.is_err() || result == Ok(call.layout.size()));
                assert!(
                    bytes[result.unwrap_or(0)..]
                        .iter()
                        .all(|&byte| byte == 0xaa)
                );
            }
        }
    }
}
