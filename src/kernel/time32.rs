//! Times with 32-bit seconds, in which the years 2038 to 2106 have the same bits as 1901 to 1969.
//!
//! Nothing in a file's status shows which of the two is meant. The ctime does not, because erofs,
//! exFAT and FUSE servers copy it from the mtime.

use super::StatStruct;
use crate::types::{Stat, StatxMask, Timespec};

/// The start of the last day of 1969. That day has the time -1, and midnight of 1970 in the zones
/// east of UTC, so its times are not taken for dates in 2106.
const EARLIEST: i64 = -86_400;

/// The times of `stat`, which was decoded from `layout`, that could mean either of two dates.
#[inline(always)] // With 64-bit seconds, nothing remains.
pub(crate) fn ambiguous(layout: &StatStruct, stat: &Stat) -> StatxMask {
    let mut times = StatxMask::empty();
    if layout.st_mtime.width == 4 {
        times.set(StatxMask::ATIME, stat.st_atim.tv_sec < EARLIEST);
        times.set(StatxMask::MTIME, stat.st_mtim.tv_sec < EARLIEST);
        times.set(StatxMask::CTIME, stat.st_ctim.tv_sec < EARLIEST);
    }
    times
}

/// `stat` with 0 for each time that is not in `mask`.
#[inline]
pub(crate) fn clear_times(stat: Stat, mask: StatxMask) -> Stat {
    let time = |time: Timespec, bit: StatxMask| match mask.contains(bit) {
        true => time,
        false => Timespec::new(0, 0),
    };
    Stat {
        st_atim: time(stat.st_atim, StatxMask::ATIME),
        st_mtim: time(stat.st_mtim, StatxMask::MTIME),
        st_ctim: time(stat.st_ctim, StatxMask::CTIME),
        ..stat
    }
}

/// `stat` with only as many bits of the seconds as `layout` holds, sign-extended.
#[inline(always)] // The layout must remain a constant.
pub(crate) fn truncate(layout: &StatStruct, stat: &Stat) -> Stat {
    let time = |time: Timespec| layout.time(time.tv_sec as u64, time.tv_nsec.into());
    Stat {
        st_atim: time(stat.st_atim),
        st_mtim: time(stat.st_mtim),
        st_ctim: time(stat.st_ctim),
        ..*stat
    }
}
