//! Gives each repack arbitrary bytes, and reads the expected values from them
//! at the offsets that the headers have confirmed.

use core::mem::MaybeUninit;
use std::format;
use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Layout, Repack, seeded};
use crate::arch::statx_call::STATX;
use crate::arch::{KernelStatx, port};
use crate::{Abi, Stat, StatxMask, Timespec};

/// A struct as the kernel wrote it.
struct Bytes<'a>(&'a Layout, Vec<u8>);

impl Bytes<'_> {
    fn place(&self, name: &str) -> Option<(usize, usize)> {
        self.0.fields.iter().find(|field| field.0 == name).map(|field| (field.1, field.2))
    }

    fn at(&self, offset: usize, width: usize) -> u64 {
        self.1[offset..][..width].iter().rev().fold(0, |value, &byte| (value << 8) | u64::from(byte))
    }

    /// 0 for a field that the struct lacks.
    fn get(&self, name: &str) -> u64 {
        self.place(name).map_or(0, |(offset, width)| self.at(offset, width))
    }

    fn set(&mut self, name: &str, value: u64) {
        if let Some((offset, width)) = self.place(name) {
            self.1[offset..][..width].copy_from_slice(&value.to_le_bytes()[..width]);
        }
    }

    /// Clears the bits that the kernel has no room for either.
    fn limit(&mut self, name: &str, bits: u32) {
        self.set(name, self.get(name) & ((1 << bits) - 1));
    }

    fn read<T>(&self) -> T {
        assert!(self.1.len() >= size_of::<T>());
        // SAFETY: there are enough bytes, and the structs are plain integers.
        unsafe { self.1.as_ptr().cast::<T>().read_unaligned() }
    }

    /// The fields whose names differ only by `prefix`.
    fn plain_fields(&self, prefix: &str) -> Stat {
        let get = |name: &str| self.get(&format!("{prefix}{name}"));
        Stat {
            st_ino: get("ino"),
            st_nlink: get("nlink"),
            st_mode: get("mode") as u32,
            st_uid: get("uid") as u32,
            st_gid: get("gid") as u32,
            st_size: get("size"),
            st_blksize: get("blksize"),
            st_blocks: get("blocks"),
            ..Stat::default()
        }
    }
}

fn check_older(Repack(layout, abi): &Repack, raw: Vec<u8>, inode: Option<u64>) {
    let mut bytes = Bytes(layout, raw);
    bytes.limit("st_mode", 16);
    for name in ["st_dev", "st_rdev", "st_nlink", "st_blksize"] {
        bytes.limit(name, 32);
    }
    inode.inspect(|&inode| bytes.set("st_ino", inode));
    let time = |name: &str| {
        let unused = 64 - 8 * bytes.place(name).unwrap().1;
        Timespec::new(((bytes.get(name) as i64) << unused) >> unused, bytes.get(&format!("{name}_nsec")) as u32)
    };
    let (st_atim, st_mtim, st_ctim) = (time("st_atime"), time("st_mtime"), time("st_ctime"));
    let (st_dev, st_rdev) = (bytes.get("st_dev"), bytes.get("st_rdev"));
    let expected = Stat { st_dev, st_rdev, st_atim, st_mtim, st_ctim, ..bytes.plain_fields("st_") };

    let answer: port::Answer = bytes.read();
    #[cfg(target_pointer_width = "64")]
    assert_eq!(answer.repack(), expected);
    let mut wide = MaybeUninit::new(Bytes(&STATX, std::vec![0xff; 256]).read::<KernelStatx>());
    // SAFETY: both structs are ours and whole.
    let wide = unsafe {
        KernelStatx::widen(*abi, &answer, wide.as_mut_ptr());
        wide.assume_init().repack_whole()
    };
    assert_eq!(Stat::from(wide), expected, "{abi}");
    assert_eq!(wide.mask().bits(), if *abi == Abi::Oldstat { 0x3ff } else { 0x7ff });
    assert_eq!((wide.btime, wide.attributes(), wide.mnt_id, wide.subvol), (Timespec::default(), None, 0, 0));
}

fn check_statx(raw: Vec<u8>, inode: Option<u64>) {
    let mut bytes = Bytes(&STATX, raw);
    for (name, bits) in [("stx_dev_major", 12), ("stx_dev_minor", 20), ("stx_rdev_major", 12), ("stx_rdev_minor", 20)] {
        bytes.limit(name, bits);
    }
    inode.inspect(|&inode| bytes.set("stx_ino", inode));
    let word = |name: &str| bytes.get(&format!("stx_{name}")) as u32;
    let device = |name: &str| libc::makedev(word(&format!("{name}_major")), word(&format!("{name}_minor")));
    let time = |name: &str| {
        let offset = bytes.place(name).unwrap().0;
        Timespec::new(bytes.at(offset, 8) as i64, bytes.at(offset + 8, 4) as u32)
    };
    let (st_atim, st_mtim, st_ctim) = (time("stx_atime"), time("stx_mtime"), time("stx_ctime"));
    let basic = Stat {
        st_dev: device("dev"),
        st_rdev: device("rdev"),
        st_atim,
        st_mtim,
        st_ctim,
        ..bytes.plain_fields("stx_")
    };

    let status = bytes.read::<KernelStatx>().repack_whole();
    let filled = |bit: StatxMask| word("mask") & bit.bits() != 0;
    assert_eq!(Stat::from(status), basic);
    assert_eq!(status.mask().bits(), word("mask") & 0x3ffff);
    assert_eq!(status.ino(), filled(StatxMask::INO).then_some(basic.st_ino));
    assert_eq!(status.btime(), filled(StatxMask::BTIME).then(|| time("stx_btime")));
    assert_eq!(status.mount_id(), filled(StatxMask::MNT_ID).then(|| bytes.get("stx_mnt_id")));
    assert_eq!(status.unique_mount_id(), filled(StatxMask::MNT_ID_UNIQUE).then(|| bytes.get("stx_mnt_id")));
    assert_eq!(status.subvolume(), filled(StatxMask::SUBVOL).then(|| bytes.get("stx_subvol")));
    assert_eq!(
        (status.attributes.bits(), status.attributes_mask.bits()),
        (bytes.get("stx_attributes"), bytes.get("stx_attributes_mask"))
    );
    let for_reads =
        Some(word("dio_read_offset_align")).filter(|&align| align != 0 && filled(StatxMask::DIO_READ_ALIGN));
    assert_eq!(
        status.direct_io().map(|it| (it.memory_align, it.offset_align, it.read_offset_align)),
        filled(StatxMask::DIOALIGN).then(|| (word("dio_mem_align"), word("dio_offset_align"), for_reads)),
    );
    assert_eq!(
        status.atomic_write().map(|it| [it.unit_min, it.unit_max, it.segments_max]),
        filled(StatxMask::WRITE_ATOMIC)
            .then(|| ["unit_min", "unit_max", "segments_max"].map(|name| word(&format!("atomic_write_{name}")))),
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_field_arrives_in_its_place(raw in vec(any::<u8>(), 256)) {
        port::STRUCTS.iter().for_each(|repack| check_older(repack, raw.clone(), None));
        check_statx(raw, None);
    }
}

#[test]
fn inode_numbers_beyond_32_and_63_bits() {
    for inode in [(1 << 32) + 5, (1 << 63) + 5] {
        check_older(&port::STRUCTS[0], std::vec![0; 256], Some(inode));
        check_statx(std::vec![0; 256], Some(inode));
    }
}

#[test]
fn every_generation_has_a_checked_struct() {
    let checked: Vec<Abi> = port::STRUCTS.iter().map(|repack| repack.1).collect();
    assert_eq!(checked, Abi::ALL[1..]);
}
