//! `struct statx`, which is the same on every architecture, and its conversions.

#![allow(non_upper_case_globals, reason = "the members have their names from C")]

use super::{Member, check_offsets};
use crate::types::{Attributes, Stat, Statx, StatxMask, Timespec, major, makedev, minor};

pub(crate) const SIZE: usize = 256;

/// Defines a constant for each member. The lines are those of `declare!`.
macro_rules! members {
    ($($offset:literal $($member:ident: $type:ident)? $(($padding:ident: $length:literal))?,)*) => {
        check_offsets!(256, $($offset $($member: $type)? $($padding: [u8; $length])?,)*);
        $($(
            pub(crate) const $member: Member =
                Member::new($offset, size_of::<$type>(), $type::MAX as u64);
        )?)*

        #[cfg(test)]
        pub(crate) const MEMBERS: &[(&str, Member)] = &[$($((stringify!($member), $member),)?)*];
    };
}

// From linux/stat.h, where each time is a `struct statx_timestamp`.
members! {
    0x00 stx_mask: u32,
    0x04 stx_blksize: u32,
    0x08 stx_attributes: u64,
    0x10 stx_nlink: u32,
    0x14 stx_uid: u32,
    0x18 stx_gid: u32,
    0x1c stx_mode: u16,
    0x1e (__spare0: 2),
    0x20 stx_ino: u64,
    0x28 stx_size: u64,
    0x30 stx_blocks: u64,
    0x38 stx_attributes_mask: u64,
    0x40 stx_atime: u64, 0x48 stx_atime_nsec: u32, 0x4c (__reserved0: 4),
    0x50 stx_btime: u64, 0x58 stx_btime_nsec: u32, 0x5c (__reserved1: 4),
    0x60 stx_ctime: u64, 0x68 stx_ctime_nsec: u32, 0x6c (__reserved2: 4),
    0x70 stx_mtime: u64, 0x78 stx_mtime_nsec: u32, 0x7c (__reserved3: 4),
    0x80 stx_rdev_major: u32,
    0x84 stx_rdev_minor: u32,
    0x88 stx_dev_major: u32,
    0x8c stx_dev_minor: u32,
    0x90 stx_mnt_id: u64,
    0x98 stx_dio_mem_align: u32,
    0x9c stx_dio_offset_align: u32,
    0xa0 stx_subvol: u64,
    0xa8 stx_atomic_write_unit_min: u32,
    0xac stx_atomic_write_unit_max: u32,
    0xb0 stx_atomic_write_segments_max: u32,
    0xb4 stx_dio_read_offset_align: u32,
    0xb8 stx_atomic_write_unit_max_opt: u32,
    0xbc (__spare3: 68),
}

/// Converts the basic fields. `load` returns a member's value, zero-extended.
#[inline(always)] // A caller then loads only the fields that it uses.
pub(crate) fn decode_basic(load: impl Fn(Member) -> u64) -> Stat {
    Stat {
        st_dev: makedev(load(stx_dev_major) as u32, load(stx_dev_minor) as u32),
        st_ino: load(stx_ino),
        st_nlink: load(stx_nlink),
        st_mode: load(stx_mode) as u32,
        st_uid: load(stx_uid) as u32,
        st_gid: load(stx_gid) as u32,
        _padding: 0,
        st_rdev: makedev(load(stx_rdev_major) as u32, load(stx_rdev_minor) as u32),
        st_size: load(stx_size),
        st_blksize: load(stx_blksize),
        st_blocks: load(stx_blocks),
        st_atim: Timespec::new(load(stx_atime) as i64, load(stx_atime_nsec) as u32),
        st_mtim: Timespec::new(load(stx_mtime) as i64, load(stx_mtime_nsec) as u32),
        st_ctim: Timespec::new(load(stx_ctime) as i64, load(stx_ctime_nsec) as u32),
    }
}

/// Converts the whole struct.
#[inline]
pub(crate) fn decode(load: impl Fn(Member) -> u64) -> Statx {
    Statx {
        stat: decode_basic(&load),
        btime: Timespec::new(load(stx_btime) as i64, load(stx_btime_nsec) as u32),
        attributes: Attributes::from_bits_retain(load(stx_attributes)),
        attributes_mask: Attributes::from_bits_retain(load(stx_attributes_mask)),
        mnt_id: load(stx_mnt_id),
        dio_mem_align: load(stx_dio_mem_align) as u32,
        dio_offset_align: load(stx_dio_offset_align) as u32,
        subvol: load(stx_subvol),
        atomic_write_unit_min: load(stx_atomic_write_unit_min) as u32,
        atomic_write_unit_max: load(stx_atomic_write_unit_max) as u32,
        atomic_write_segments_max: load(stx_atomic_write_segments_max) as u32,
        dio_read_offset_align: load(stx_dio_read_offset_align) as u32,
        // A newer kernel's further bits would describe fields that `Statx` does not have.
        mask: StatxMask::from_bits_retain(load(stx_mask) as u32) & StatxMask::KNOWN,
        atomic_write_unit_max_opt: load(stx_atomic_write_unit_max_opt) as u32,
        _reserved: [0; 14],
    }
}

/// Calls `store` with the mask and with each basic member and its value.
#[inline(always)] // This reduces to one store for each field.
pub(crate) fn encode_basic(stat: &Stat, mask: StatxMask, mut store: impl FnMut(Member, u64)) {
    store(stx_mask, mask.bits().into());
    store(stx_dev_major, major(stat.st_dev).into());
    store(stx_dev_minor, minor(stat.st_dev).into());
    store(stx_ino, stat.st_ino);
    store(stx_mode, stat.st_mode.into());
    store(stx_nlink, stat.st_nlink);
    store(stx_uid, stat.st_uid.into());
    store(stx_gid, stat.st_gid.into());
    store(stx_rdev_major, major(stat.st_rdev).into());
    store(stx_rdev_minor, minor(stat.st_rdev).into());
    store(stx_size, stat.st_size);
    store(stx_blksize, stat.st_blksize);
    store(stx_blocks, stat.st_blocks);
    store(stx_atime, stat.st_atim.tv_sec as u64);
    store(stx_atime_nsec, stat.st_atim.tv_nsec.into());
    store(stx_mtime, stat.st_mtim.tv_sec as u64);
    store(stx_mtime_nsec, stat.st_mtim.tv_nsec.into());
    store(stx_ctime, stat.st_ctim.tv_sec as u64);
    store(stx_ctime_nsec, stat.st_ctim.tv_nsec.into());
}

/// Calls `store` with every member and its value.
#[inline]
pub(crate) fn encode(status: &Statx, mut store: impl FnMut(Member, u64)) {
    encode_basic(&status.stat, status.mask, &mut store);
    store(stx_attributes, status.attributes.bits());
    store(stx_attributes_mask, status.attributes_mask.bits());
    store(stx_btime, status.btime.tv_sec as u64);
    store(stx_btime_nsec, status.btime.tv_nsec.into());
    store(stx_mnt_id, status.mnt_id);
    store(stx_subvol, status.subvol);
    store(stx_dio_mem_align, status.dio_mem_align.into());
    store(stx_dio_offset_align, status.dio_offset_align.into());
    store(
        stx_dio_read_offset_align,
        status.dio_read_offset_align.into(),
    );
    store(
        stx_atomic_write_unit_min,
        status.atomic_write_unit_min.into(),
    );
    store(
        stx_atomic_write_unit_max,
        status.atomic_write_unit_max.into(),
    );
    store(
        stx_atomic_write_unit_max_opt,
        status.atomic_write_unit_max_opt.into(),
    );
    store(
        stx_atomic_write_segments_max,
        status.atomic_write_segments_max.into(),
    );
}
