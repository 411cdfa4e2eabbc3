//! Each layout against a struct that the C compiler filled in.

use std::process::Command;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::{c_struct, compile, compiler, machine};
use crate::layout::Layout;
use crate::{Abi, Attributes, Stat, Statx, StatxMask, Timespec, makedev};

/// The bytes of the struct for `abi` with those of the `members` that it has.
fn filled_by_c(abi: Abi, members: &[(&str, i64)]) -> Vec<u8> {
    let (header, c_type) = c_struct(abi);
    let has = |name: &str| {
        compile(
            &["-fsyntax-only"],
            &format!("{header}\n{c_type} it = {{ .{name} = 1 }};"),
        )
        .is_ok()
    };
    let is_optional = |name: &str| {
        abi != Abi::Statx
            && (name.starts_with("__") || name.contains("_bl") || name.ends_with("_nsec"))
    };
    let members = members
        .iter()
        .filter(|(name, _)| !is_optional(name) || has(name));
    let values: String = members
        .map(|(name, value)| format!(".{name} = {value}, "))
        .collect();
    let object = tempfile::NamedTempFile::new().unwrap();
    let source = format!(
        "{header}\n__attribute__((section(\".filled\"))) const {c_type} it = {{ {values} }};"
    );
    compile(&["-c", "-o", object.path().to_str().unwrap()], &source).unwrap();
    let dump = Command::new("readelf")
        .args(["-x", ".filled"])
        .arg(object.path())
        .output()
        .unwrap()
        .stdout;
    let dump = String::from_utf8_lossy(&dump);
    let digits: String = dump
        .lines()
        .filter(|line| line.starts_with("  0x"))
        .map(|line| line[13..48].replace(' ', ""))
        .collect();
    (0..digits.len() / 2)
        .map(|at| u8::from_str_radix(&digits[2 * at..][..2], 16).unwrap())
        .collect()
}

fn same_both_ways(layout: Layout, status: Statx, theirs: &[u8]) {
    let mut ours = vec![0xaa; layout.size()];
    assert_eq!(layout.encode_statx(&status, &mut ours), Ok(layout.size()));
    assert_eq!(ours, theirs[..layout.size()], "{layout:?}");
    // The section may have been padded.
    assert!(theirs.len() < layout.size() + 16);
    assert_eq!(layout.decode_statx(theirs), Ok(status), "{layout:?}");
}

/// Every value differs from the others, and reads otherwise in the other byte order.
fn sample() -> Stat {
    let mut it = Stat::new();
    (it.st_dev, it.st_rdev, it.st_ino, it.st_nlink) =
        (makedev(8, 17), makedev(4, 65), 0x1234, 0x0305);
    (it.st_mode, it.st_uid, it.st_gid) = (0o100754, 1001, 1002);
    (it.st_size, it.st_blksize, it.st_blocks) = (0x7122_3344, 8192, 0x0055_6677);
    (it.st_atim, it.st_mtim) = (
        Timespec::new(-315_619_200, 111_111_111),
        Timespec::new(1_755_300_000, 222_222_222),
    );
    it.st_ctim = Timespec::new(1_000_000_001, 333_333_333);
    it
}

#[test]
fn the_abis_before_statx() {
    require!(compiler());
    require!(super::only(
        !machine().kernel.older.is_empty(),
        "targets with an older ABI"
    ));
    for abi in machine().kernel.older.iter().map(|older| older.abi) {
        let mut it = sample();
        let name = machine().name;
        if abi == Abi::Stat64
            || name.contains("64")
            || name.contains("n32")
            || ["s390x", "x32"].contains(&name)
        {
            (it.st_ino, it.st_size, it.st_blocks) = (0x0102_0304_0506_0708, 5 << 30, (1 << 40) + 9);
            (it.st_rdev, it.st_uid) = (makedev(4095, 1_048_574), 100_000);
        }
        if abi == Abi::Oldstat || (abi == Abi::Newstat && ["sparc64", "m68k"].contains(&name)) {
            (it.st_atim.tv_nsec, it.st_mtim.tv_nsec, it.st_ctim.tv_nsec) = (0, 0, 0);
        }
        if abi == Abi::Oldstat {
            (it.st_blksize, it.st_blocks) = (0, 0);
        }
        let members = [
            ("st_dev", it.st_dev as i64),
            ("st_ino", it.st_ino as i64),
            ("__st_ino", it.st_ino as i64),
            ("st_mode", it.st_mode.into()),
            ("st_nlink", it.st_nlink as i64),
            ("st_uid", it.st_uid.into()),
            ("st_gid", it.st_gid.into()),
            ("st_rdev", it.st_rdev as i64),
            ("st_size", it.st_size as i64),
            ("st_blksize", it.st_blksize as i64),
            ("st_blocks", it.st_blocks as i64),
            ("st_atime", it.st_atim.tv_sec),
            ("st_atime_nsec", it.st_atim.tv_nsec.into()),
            ("st_mtime", it.st_mtim.tv_sec),
            ("st_mtime_nsec", it.st_mtim.tv_nsec.into()),
            ("st_ctime", it.st_ctim.tv_sec),
            ("st_ctime_nsec", it.st_ctim.tv_nsec.into()),
        ];
        let mask = StatxMask::from_bits_retain(if abi == Abi::Oldstat { 0x3ff } else { 0x7ff });
        let layout = Layout::new(machine().name.parse().unwrap(), abi).unwrap();
        same_both_ways(
            layout,
            Statx::new(it).with_mask(mask),
            &filled_by_c(abi, &members),
        );
    }
}

#[test]
fn statx() {
    require!(compiler());
    let direct = crate::DirectIo {
        memory_align: 4,
        offset_align: 512,
        read_offset_align: None,
    };
    let status = Statx::new(sample())
        .with_btime(Timespec::new(1 << 40, 7))
        .with_attributes(Attributes::APPEND, Attributes::APPEND | Attributes::DAX)
        .with_mount_id(0x0a0b)
        .with_direct_io(direct);
    let members = [
        ("stx_mask", 0x3fff),
        ("stx_blksize", 8192),
        ("stx_attributes", 0x20),
        ("stx_nlink", 0x0305),
        ("stx_uid", 1001),
        ("stx_gid", 1002),
        ("stx_mode", 0o100754),
        ("stx_ino", 0x1234),
        ("stx_size", 0x7122_3344),
        ("stx_blocks", 0x0055_6677),
        ("stx_attributes_mask", 0x20_0020),
        ("stx_atime.tv_sec", -315_619_200),
        ("stx_atime.tv_nsec", 111_111_111),
        ("stx_btime.tv_sec", 1 << 40),
        ("stx_btime.tv_nsec", 7),
        ("stx_ctime.tv_sec", 1_000_000_001),
        ("stx_ctime.tv_nsec", 333_333_333),
        ("stx_mtime.tv_sec", 1_755_300_000),
        ("stx_mtime.tv_nsec", 222_222_222),
        ("stx_rdev_major", 4),
        ("stx_rdev_minor", 65),
        ("stx_dev_major", 8),
        ("stx_dev_minor", 17),
        ("stx_mnt_id", 0x0a0b),
        ("stx_dio_mem_align", 4),
        ("stx_dio_offset_align", 512),
    ];
    let layout = Layout::new(machine().name.parse().unwrap(), Abi::Statx).unwrap();
    same_both_ways(layout, status, &filled_by_c(Abi::Statx, &members));
}
