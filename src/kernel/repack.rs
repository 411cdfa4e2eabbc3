//! The repack between a `Stat` and any struct from before statx, in both directions.
//!
//! For a declared type the compiler resolves each `get`, which leaves a load for each field.

use super::Member::{self, *};
use super::Members;
use crate::types::{Stat, Timespec, major, minor};

/// What the kernel gives for an owner or group that does not fit in 16 bits.
const OVERFLOW_ID: u64 = 65534;

/// Devices need no decoding: each of the kernel's encodings is the low part of glibc's.
#[inline(always)]
pub(crate) fn read(from: &impl Members) -> Stat {
    Stat {
        st_dev: from.get(st_dev),
        st_ino: from.get(st_ino),
        st_nlink: from.get(st_nlink),
        st_mode: from.get(st_mode) as u32,
        st_uid: from.get(st_uid) as u32,
        st_gid: from.get(st_gid) as u32,
        _padding: 0,
        st_rdev: from.get(st_rdev),
        st_size: from.get(st_size),
        st_blksize: from.get(st_blksize),
        st_blocks: from.get(st_blocks),
        st_atim: time(from, st_atime, st_atime_nsec),
        st_mtim: time(from, st_mtime, st_mtime_nsec),
        st_ctim: time(from, st_ctime, st_ctime_nsec),
    }
}

/// Seconds are signed, though some headers say otherwise: that keeps 1960 rather than 2040.
#[inline(always)]
pub(super) fn time(from: &impl Members, seconds: Member, nanoseconds: Member) -> Timespec {
    let raw: u64 = from.get(seconds);
    let tv_sec: i64 = if from.bits(seconds) == 32 { (raw as i32).into() } else { raw as i64 };
    Timespec::new(tv_sec, from.get(nanoseconds) as u32)
}

/// The whole value that `member` stands for.
#[inline(always)]
pub(crate) fn value(stat: &Stat, member: Member) -> u64 {
    match member {
        st_dev => stat.st_dev,
        st_ino | __st_ino => stat.st_ino,
        st_nlink => stat.st_nlink,
        st_mode => stat.st_mode.into(),
        st_uid => stat.st_uid.into(),
        st_gid => stat.st_gid.into(),
        st_rdev => stat.st_rdev,
        st_size => stat.st_size,
        st_blksize => stat.st_blksize,
        st_blocks => stat.st_blocks,
        st_atime | __st_atime32 => stat.st_atim.tv_sec as u64,
        st_atime_nsec | __st_atime32_nsec => stat.st_atim.tv_nsec.into(),
        st_mtime | __st_mtime32 => stat.st_mtim.tv_sec as u64,
        st_mtime_nsec | __st_mtime32_nsec => stat.st_mtim.tv_nsec.into(),
        st_ctime | __st_ctime32 => stat.st_ctim.tv_sec as u64,
        st_ctime_nsec | __st_ctime32_nsec => stat.st_ctim.tv_nsec.into(),
        _ => 0,
    }
}

/// What the kernel makes of `value` for a `member` of so many `bits`, of which it then stores
/// the low ones; or `None` where it answers `EOVERFLOW`.
#[inline]
pub(crate) fn narrow(value: u64, member: Member, bits: u32) -> Option<u64> {
    let fits_in = |bits: u32| value.checked_shr(bits).unwrap_or(0) == 0;
    match (member, bits) {
        (st_dev | st_rdev, 16) => Some(((major(value) << 8) | minor(value)).into()),
        (st_uid | st_gid, 16) if !fits_in(16) => Some(OVERFLOW_ID),
        (st_size, 32) => fits_in(31).then_some(value),
        (st_dev | st_rdev | st_ino | st_nlink | stx_nlink, _) => fits_in(bits).then_some(value),
        _ => Some(value),
    }
}
