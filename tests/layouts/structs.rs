//! Encoding and decoding, for every architecture.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;
use rawstat::layout::{Architecture, Call, Layout};
use rawstat::{Abi, Errno, Field, Stat, Support, Timespec, makedev};

use crate::support::scratch::YEAR_2040;
use crate::support::seeded;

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
fn any_stat() -> impl Strategy<Value = Stat> {
    (vec((any::<u64>(), 0..64u32), 16), 0..64u32).prop_map(|(numbers, least)| {
        let n: Vec<u64> = numbers
            .iter()
            .map(|(bits, shift)| bits >> shift.max(&least))
            .collect();
        let mut it = Stat::new();
        (it.st_dev, it.st_ino, it.st_nlink, it.st_rdev, it.st_size) =
            (n[0], n[1], n[2], n[3], n[4]);
        (
            it.st_mode,
            it.st_uid,
            it.st_gid,
            it.st_blksize,
            it.st_blocks,
        ) = (n[5] as u32, n[6] as u32, n[7] as u32, n[8], n[9]);
        [it.st_atim, it.st_mtim, it.st_ctim] =
            [10, 12, 14].map(|at| Timespec::new((n[at] as i64).wrapping_sub(9), n[at + 1] as u32));
        it
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_value_comes_back_if_and_only_if_nothing_is_said_to_be_lost(status in any_stat()) {
        for layout in all() {
            prop_assert_eq!(through(layout, &status) == Ok(status), layout.losses(&status).next().is_none(), "{:?}", layout);
        }
    }

    #[test]
    fn any_bytes_decode_and_too_few_are_an_error(bytes in vec(any::<u8>(), 0..300)) {
        for layout in all() {
            match layout.decode(&bytes) {
                Ok(status) => {
                    prop_assert!(bytes.len() >= layout.size());
                    prop_assert!([Ok(status), Err(Errno::EOVERFLOW)].contains(&through(layout, &status)), "{:?}", layout);
                }
                Err(errno) => prop_assert!(errno == Errno::ERANGE && bytes.len() < layout.size()),
            }
        }
    }
}

#[test]
fn what_the_kernels_truncate_replace_and_reject() {
    let with = |change: fn(&mut Stat)| {
        let mut status = Stat::new();
        change(&mut status);
        status
    };
    let late = with(|it| it.st_mtim.tv_sec = YEAR_2040);
    let wrapped = Ok(with(|it| it.st_mtim.tv_sec = YEAR_2040 - (1 << 32)));
    let overflow = Err(Errno::EOVERFLOW);
    let cases = [
        ("mips64el", Abi::Newstat, late, wrapped, Field::Seconds),
        ("powerpc", Abi::Stat64, late, wrapped, Field::Seconds),
        (
            "i386",
            Abi::Newstat,
            with(|it| it.st_uid = 100_000),
            Ok(with(|it| it.st_uid = 65534)),
            Field::Uid,
        ),
        (
            "i386",
            Abi::Oldstat,
            with(|it| it.st_rdev = makedev(179, 256)),
            Ok(with(|it| it.st_rdev = 45824)),
            Field::Rdev,
        ),
        (
            "i386",
            Abi::Oldstat,
            with(|it| it.st_blocks = 8),
            Ok(Stat::new()),
            Field::Blocks,
        ),
        (
            "i386",
            Abi::Oldstat,
            with(|it| it.st_ino = 1 << 16),
            overflow,
            Field::Ino,
        ),
        (
            "i386",
            Abi::Newstat,
            with(|it| it.st_nlink = 1 << 16),
            overflow,
            Field::Nlink,
        ),
        (
            "mips",
            Abi::Newstat,
            with(|it| it.st_ino = (1 << 32) + 5),
            overflow,
            Field::Ino,
        ),
        (
            "arm",
            Abi::Newstat,
            with(|it| it.st_gid = 100_000),
            Ok(with(|it| it.st_gid = 65534)),
            Field::Gid,
        ),
        // powerpc has no CONFIG_UID16.
        (
            "ppc",
            Abi::Oldstat,
            with(|it| it.st_uid = 100_000),
            Ok(with(|it| it.st_uid = 34464)),
            Field::Uid,
        ),
        (
            "m68k",
            Abi::Newstat,
            with(|it| it.st_rdev = makedev(179, 256)),
            overflow,
            Field::Rdev,
        ),
        (
            "armeb",
            Abi::Newstat,
            with(|it| it.st_dev = makedev(256, 0)),
            overflow,
            Field::Dev,
        ),
        (
            "sparc64",
            Abi::Newstat,
            with(|it| it.st_nlink = 1 << 15),
            overflow,
            Field::Nlink,
        ),
        (
            "mipsel",
            Abi::Newstat,
            with(|it| it.st_size = 1 << 31),
            overflow,
            Field::Size,
        ),
    ];
    for (name, abi, status, expected, field) in cases {
        let layout = layout(name, abi);
        assert_eq!(
            (
                through(layout, &status),
                Vec::from_iter(layout.losses(&status))
            ),
            (expected, vec![field]),
            "{layout:?}"
        );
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

#[test]
fn statx_rejects_only_a_link_count_beyond_32_bits() {
    let statx = layout("x86_64", Abi::Statx);
    let status = Stat {
        st_nlink: 1 << 32,
        ..Stat::new()
    };
    assert_eq!(through(statx, &status), Err(Errno::EOVERFLOW));
    assert_eq!(Vec::from_iter(statx.losses(&status)), [Field::Nlink]);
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
    let names = "x86_64 i386 aarch64 armv7 armv5 riscv64 riscv32 loongarch64 s390x powerpc powerpc64 powerpc64le mips mipsel mips64el \
        mips64 aarch64_be armeb x32 sparc64 hexagon m68k mipsn32 mipsn32el";
    assert!(
        names
            .split(' ')
            .map(|name| name.parse::<Architecture>().unwrap())
            .eq(Architecture::ALL.iter().copied())
    );
    assert!(
        "sparc"
            .parse::<Architecture>()
            .unwrap_err()
            .to_string()
            .ends_with(&names.replace(' ', ", "))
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
