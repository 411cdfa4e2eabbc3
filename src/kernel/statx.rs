//! `struct statx`, which is the same on every architecture, and its repack in both directions.

use super::Member::{self, *};
use super::repack::time;
use super::{Members, declare};
use crate::types::{Attributes, Stat, Statx, StatxMask, major, makedev, minor};

declare! {
    /// From linux/stat.h. Each time is a `struct statx_timestamp` there.
    KernelStatx = "struct statx", 256 bytes {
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
}

#[inline(always)]
pub(crate) fn read_basic(from: &impl Members) -> Stat {
    Stat {
        st_dev: makedev(from.get(stx_dev_major) as u32, from.get(stx_dev_minor) as u32),
        st_ino: from.get(stx_ino),
        st_nlink: from.get(stx_nlink),
        st_mode: from.get(stx_mode) as u32,
        st_uid: from.get(stx_uid) as u32,
        st_gid: from.get(stx_gid) as u32,
        _padding: 0,
        st_rdev: makedev(from.get(stx_rdev_major) as u32, from.get(stx_rdev_minor) as u32),
        st_size: from.get(stx_size),
        st_blksize: from.get(stx_blksize),
        st_blocks: from.get(stx_blocks),
        st_atim: time(from, stx_atime, stx_atime_nsec),
        st_mtim: time(from, stx_mtime, stx_mtime_nsec),
        st_ctim: time(from, stx_ctime, stx_ctime_nsec),
    }
}

#[inline(always)]
pub(crate) fn read(from: &impl Members) -> Statx {
    Statx {
        stat: read_basic(from),
        btime: time(from, stx_btime, stx_btime_nsec),
        attributes: Attributes::from_bits_retain(from.get(stx_attributes)),
        attributes_mask: Attributes::from_bits_retain(from.get(stx_attributes_mask)),
        mnt_id: from.get(stx_mnt_id),
        dio_mem_align: from.get(stx_dio_mem_align) as u32,
        dio_offset_align: from.get(stx_dio_offset_align) as u32,
        subvol: from.get(stx_subvol),
        atomic_write_unit_min: from.get(stx_atomic_write_unit_min) as u32,
        atomic_write_unit_max: from.get(stx_atomic_write_unit_max) as u32,
        atomic_write_segments_max: from.get(stx_atomic_write_segments_max) as u32,
        dio_read_offset_align: from.get(stx_dio_read_offset_align) as u32,
        // A newer kernel's further bits would promise fields that `Statx` has no room for.
        mask: StatxMask::from_bits_retain(from.get(stx_mask) as u32) & StatxMask::KNOWN,
        atomic_write_unit_max_opt: from.get(stx_atomic_write_unit_max_opt) as u32,
        _reserved: [0; 14],
    }
}

/// Sets the members that the older generations have too.
#[inline(always)]
pub(crate) fn write_basic(to: &mut KernelStatx, status: &Statx) {
    macro_rules! set {
        ($($member:ident)*) => { $(to.$member = value(status, $member) as _;)* };
    }
    set!(stx_mask stx_blksize stx_nlink stx_uid stx_gid stx_mode stx_ino stx_size stx_blocks);
    set!(stx_atime stx_atime_nsec stx_ctime stx_ctime_nsec stx_mtime stx_mtime_nsec);
    set!(stx_rdev_major stx_rdev_minor stx_dev_major stx_dev_minor);
}

/// The whole value that `member` stands for.
#[inline(always)]
pub(crate) fn value(status: &Statx, member: Member) -> u64 {
    let stat = &status.stat;
    match member {
        stx_mask => status.mask.bits().into(),
        stx_blksize => stat.st_blksize,
        stx_attributes => status.attributes.bits(),
        stx_nlink => stat.st_nlink,
        stx_uid => stat.st_uid.into(),
        stx_gid => stat.st_gid.into(),
        stx_mode => stat.st_mode.into(),
        stx_ino => stat.st_ino,
        stx_size => stat.st_size,
        stx_blocks => stat.st_blocks,
        stx_attributes_mask => status.attributes_mask.bits(),
        stx_atime => stat.st_atim.tv_sec as u64,
        stx_atime_nsec => stat.st_atim.tv_nsec.into(),
        stx_btime => status.btime.tv_sec as u64,
        stx_btime_nsec => status.btime.tv_nsec.into(),
        stx_ctime => stat.st_ctim.tv_sec as u64,
        stx_ctime_nsec => stat.st_ctim.tv_nsec.into(),
        stx_mtime => stat.st_mtim.tv_sec as u64,
        stx_mtime_nsec => stat.st_mtim.tv_nsec.into(),
        stx_rdev_major => major(stat.st_rdev).into(),
        stx_rdev_minor => minor(stat.st_rdev).into(),
        stx_dev_major => major(stat.st_dev).into(),
        stx_dev_minor => minor(stat.st_dev).into(),
        stx_mnt_id => status.mnt_id,
        stx_dio_mem_align => status.dio_mem_align.into(),
        stx_dio_offset_align => status.dio_offset_align.into(),
        stx_subvol => status.subvol,
        stx_atomic_write_unit_min => status.atomic_write_unit_min.into(),
        stx_atomic_write_unit_max => status.atomic_write_unit_max.into(),
        stx_atomic_write_segments_max => status.atomic_write_segments_max.into(),
        stx_dio_read_offset_align => status.dio_read_offset_align.into(),
        stx_atomic_write_unit_max_opt => status.atomic_write_unit_max_opt.into(),
        _ => 0,
    }
}
