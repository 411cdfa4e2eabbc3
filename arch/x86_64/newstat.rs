//! x86_64's own `struct stat`.

use core::mem::MaybeUninit;

use crate::Stat;
use crate::arch::{Move, layout, moves, repack};

#[repr(C)]
pub(crate) struct Newstat {
    st_dev: u64,
    st_ino: u64,
    st_nlink: u64,
    st_mode: u32,
    st_uid: u32,
    st_gid: u32,
    _pad: MaybeUninit<u32>,
    st_rdev: u64,
    st_size: u64,
    st_blksize: u64,
    st_blocks: u64,
    st_atime: i64,
    st_atime_nsec: u64,
    st_mtime: i64,
    st_mtime_nsec: u64,
    st_ctime: i64,
    st_ctime_nsec: u64,
    _unused: MaybeUninit<[u64; 3]>,
}

layout! {
    NEWSTAT: Newstat = "struct stat", size 144, align 8;
    st_dev 0, st_ino 8, st_nlink 16, st_mode 24, st_uid 28, st_gid 32, _pad 36, st_rdev 40,
    st_size 48, st_blksize 56, st_blocks 64, st_atime 72, st_atime_nsec 80,
    st_mtime 88, st_mtime_nsec 96, st_ctime 104, st_ctime_nsec 112, _unused 120,
}

impl Newstat {
    pub(crate) const MOVES: &[Move] = moves!(Newstat);

    #[inline(always)]
    pub(crate) fn repack(&self) -> Stat {
        repack!(self)
    }
}
