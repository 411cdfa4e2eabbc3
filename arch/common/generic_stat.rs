//! `struct stat` of asm-generic/stat.h, for the newer 64-bit architectures.

use core::mem::MaybeUninit;

use crate::Stat;
use crate::arch::{Move, layout, moves, repack};

#[repr(C)]
pub(crate) struct Newstat {
    st_dev: u64,
    st_ino: u64,
    st_mode: u32,
    st_nlink: u32,
    st_uid: u32,
    st_gid: u32,
    st_rdev: u64,
    _pad1: MaybeUninit<u64>,
    st_size: u64,
    st_blksize: u32,
    _pad2: MaybeUninit<u32>,
    st_blocks: u64,
    st_atime: i64,
    st_atime_nsec: u64,
    st_mtime: i64,
    st_mtime_nsec: u64,
    st_ctime: i64,
    st_ctime_nsec: u64,
    _unused: MaybeUninit<[u32; 2]>,
}

layout! {
    NEWSTAT: Newstat = "struct stat", size 128, align 8;
    st_dev 0, st_ino 8, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32, _pad1 40,
    st_size 48, st_blksize 56, _pad2 60, st_blocks 64, st_atime 72, st_atime_nsec 80,
    st_mtime 88, st_mtime_nsec 96, st_ctime 104, st_ctime_nsec 112, _unused 120,
}

impl Newstat {
    pub(crate) const MOVES: &[Move] = moves!(Newstat);

    #[inline(always)]
    pub(crate) fn repack(&self) -> Stat {
        repack!(self)
    }
}
