//! Encoding and decoding, for every architecture.

use std::collections::HashSet;

use rawstat::layout::{Architecture, Call, Layout};
use rawstat::{Abi, Errno, Field, Stat, Support, Timespec, makedev};

use crate::support::random;
use crate::support::scratch::YEAR_2040;

fn all() -> impl Iterator<Item = Layout> {
    Architecture::ALL
        .iter()
        .flat_map(|it| it.calls())
        .map(|call| call.layout)
        .collect::<HashSet<_>>()
        .into_iter()
}

fn layout(name: &str, abi: Abi) -> Layout {
    Layout::new(name.parse().unwrap(), abi).unwrap()
}

/// `status` after encoding and decoding. An error must leave the bytes unchanged.
fn through(layout: Layout, status: &Stat) -> Result<Stat, Errno> {
    let mut bytes = [0xaa; 300];
    let outcome = layout.encode(status, &mut bytes[1..]);
    assert!(
        bytes[1 + outcome.unwrap_or(0)..]
            .iter()
            .all(|&byte| byte == 0xaa)
            && bytes[0] == 0xaa
    );
    layout.decode(&bytes[1..][..outcome?])
}

/// Numbers of every length.
fn any_stat(random: &mut fastrand::Rng) -> Stat {
    let least = random.u32(..64);
    let mut n = || random.u64(..) >> random.u32(..64).max(least);
    let mut it = Stat::new();
    [it.st_dev, it.st_ino, it.st_nlink, it.st_rdev] = [(); 4].map(|()| n());
    [it.st_size, it.st_blksize, it.st_blocks] = [(); 3].map(|()| n());
    [it.st_mode, it.st_uid, it.st_gid] = [(); 3].map(|()| n() as u32);
    [it.st_atim, it.st_mtim, it.st_ctim] =
        [(); 3].map(|()| Timespec::new((n() as i64).wrapping_sub(9), n() as u32));
    it
}

#[test]
fn a_value_comes_back_if_and_only_if_nothing_is_said_to_be_lost() {
    let mut random = random();
    for status in (0..200).map(|_| any_stat(&mut random)) {
        for layout in all() {
            let (is_back, loses) = (
                through(layout, &status) == Ok(status),
                layout.losses(&status),
            );
            assert_eq!(is_back, loses.count() == 0, "{layout:?} {status:?}");
        }
    }
}

#[test]
fn any_bytes_decode_and_too_few_are_an_error() {
    let mut random = random();
    for length in 0..300 {
        let bytes = Vec::from_iter((0..length).map(|_| random.u8(..)));
        for layout in all() {
            let decoded = layout.decode(&bytes);
            assert_eq!(
                decoded.err(),
                (length < layout.size()).then_some(Errno::ERANGE)
            );
            let again = decoded.and_then(|status| through(layout, &status));
            assert!(
                [decoded, Err(Errno::EOVERFLOW)].contains(&again),
                "{layout:?}"
            );
        }
    }
}

#[test]
fn what_the_kernels_truncate_replace_and_reject() {
    // A row has a member's value before encoding, and the one after it unless that overflows.
    macro_rules! check {
        ($($name:literal $abi:ident $field:ident: $($member:ident).+ = $before:expr => $after:expr;)*) => {$(
            let (layout, mut status) = (self::layout($name, Abi::$abi), Stat::new());
            status.$($member).+ = $before;
            assert_eq!(Vec::from_iter(layout.losses(&status)), [Field::$field], "{layout:?}");
            let result = through(layout, &status);
            let expected = $after.map(|after| { status.$($member).+ = after; status });
            assert_eq!(result, expected.ok_or(Errno::EOVERFLOW), "{layout:?}");
        )*};
    }
    check! {
        "mips64el" Newstat Seconds: st_mtim.tv_sec = YEAR_2040 => Some(YEAR_2040 - (1 << 32));
        "powerpc" Stat64 Seconds: st_mtim.tv_sec = YEAR_2040 => Some(YEAR_2040 - (1 << 32));
        "i386" Newstat Uid: st_uid = 100_000 => Some(65534);
        "i386" Oldstat Rdev: st_rdev = makedev(179, 256) => Some(45824);
        "i386" Oldstat Blocks: st_blocks = 8 => Some(0);
        "i386" Oldstat Ino: st_ino = 1 << 16 => None;
        "i386" Newstat Nlink: st_nlink = 1 << 16 => None;
        "mips" Newstat Ino: st_ino = (1 << 32) + 5 => None;
        "arm" Newstat Gid: st_gid = 100_000 => Some(65534);
        // powerpc has no CONFIG_UID16.
        "ppc" Oldstat Uid: st_uid = 100_000 => Some(34464);
        "m68k" Newstat Rdev: st_rdev = makedev(179, 256) => None;
        "armeb" Newstat Dev: st_dev = makedev(256, 0) => None;
        "sparc64" Newstat Nlink: st_nlink = 1 << 15 => None;
        "mipsel" Newstat Size: st_size = 1 << 31 => None;
        "x86_64" Statx Nlink: st_nlink = 1 << 32 => None;
    }
}

#[test]
fn oldstat_shifts_the_major_number_over_the_minor() {
    let (st_dev, st_rdev) = (makedev(2, 0x105), makedev(4, 0x207));
    let status = Stat {
        st_dev,
        st_rdev,
        ..Stat::new()
    };
    let after = through(layout("i386", Abi::Oldstat), &status).unwrap();
    assert_eq!((after.st_dev, after.st_rdev), (0x305, 0x607));
}

/// The widths are those of i386's asm/stat.h.
#[test]
fn each_struct_reports_what_it_holds() {
    use Support::{Missing, Narrowed, Whole};
    let fields = [Field::Mode, Field::Ino, Field::Seconds, Field::Blocks];
    for (abi, expected, mask) in [
        (Abi::Stat64, [Whole, Whole, Narrowed(32), Whole], 0x7ff),
        (
            Abi::Oldstat,
            [Whole, Narrowed(16), Narrowed(32), Missing],
            0x3ff,
        ),
    ] {
        let layout = layout("i386", abi);
        assert_eq!(fields.map(|field| layout.support(field)), expected);
        assert_eq!(layout.decode_statx(&[0; 96]).unwrap().mask().bits(), mask);
    }
}

#[test]
fn inode_numbers_beyond_32_and_63_bits() {
    for inode in [(1 << 32) + 5, (1 << 63) + 5] {
        let mut status = Stat::new();
        status.st_ino = inode;
        for &architecture in Architecture::ALL {
            for &abi in architecture.generations().iter().take(2) {
                assert_eq!(
                    through(Layout::new(architecture, abi).unwrap(), &status),
                    Ok(status)
                );
            }
        }
    }
}

#[test]
fn too_little_room_is_an_error_and_writes_nothing() {
    for layout in all() {
        let mut bytes = vec![7; layout.size() - 1];
        assert_eq!(layout.encode(&Stat::new(), &mut bytes), Err(Errno::ERANGE));
        assert!(bytes.iter().all(|&byte| byte == 7) && layout.size() <= Layout::MAX_SIZE);
    }
}

#[test]
fn names_calls_and_errnos() {
    let names = [
        "x86_64",
        "i386",
        "aarch64",
        "armv7",
        "armv5",
        "riscv64",
        "riscv32",
        "loongarch64",
        "s390x",
        "powerpc",
        "powerpc64",
        "powerpc64le",
        "mips",
        "mipsel",
        "mips64el",
        "mips64",
        "aarch64_be",
        "armeb",
        "x32",
        "sparc64",
        "hexagon",
        "m68k",
        "mipsn32",
        "mipsn32el",
    ];
    assert!(
        names
            .into_iter()
            .map(|name| name.parse::<Architecture>().unwrap())
            .eq(Architecture::ALL.iter().copied())
    );
    assert!(
        "sparc"
            .parse::<Architecture>()
            .unwrap_err()
            .to_string()
            .ends_with(&names.join(", "))
    );
    let [mips, powerpc, i386]: [Architecture; 3] =
        ["mips", "powerpc", "i386"].map(|name| name.parse().unwrap());
    let meaning = |it: Architecture, number| it.call(number).map(|it| (it.call, it.layout.abi()));
    assert_eq!(
        [meaning(i386, 84), meaning(i386, 300), meaning(i386, 1)],
        [
            Some((Call::Lstat, Abi::Oldstat)),
            Some((Call::Fstatat, Abi::Stat64)),
            None
        ]
    );
    assert_eq!(
        (meaning(mips, 4366), i386.calls().count()),
        (Some((Call::Statx, Abi::Statx)), 11)
    );
    assert_eq!(
        [
            Errno::ENAMETOOLONG,
            Errno::EOVERFLOW,
            Errno::ENOSYS,
            Errno::ELOOP
        ]
        .map(|it| mips.errno(it)),
        [78, 79, 89, 90]
    );
    assert_eq!(
        [
            mips.errno_from_raw(56),
            powerpc.errno_from_raw(58),
            i386.errno_from_raw(58)
        ],
        [Some(Errno::EDEADLOCK), Some(Errno::EDEADLOCK), None]
    );
    for &architecture in Architecture::ALL {
        for errno in (1..2000)
            .map(Errno::from_raw)
            .filter(|errno| errno.name().is_some())
        {
            // Most architectures have one number for these two.
            let back = architecture
                .errno_from_raw(architecture.errno(errno))
                .unwrap();
            assert!(back == errno || (errno, back) == (Errno::EDEADLOCK, Errno::EDEADLK));
        }
    }
}
