//! Decides which dates the kernel's 32-bit seconds mean.
//!
//! The years 2038 to 2106 have the same 32 bits as 1901 to 1969, and the kernel truncates a time
//! without an error.

use super::StatStruct;
use crate::types::{Stat, StatxMask, Timespec};

const DAY: i32 = 86_400;

/// Corrects the sign-extended times in `stat`, which was decoded from `layout`. Each time that
/// could be from either range becomes 0, and its bit is returned.
#[inline(always)] // With 64-bit seconds, nothing remains.
pub(crate) fn resolve(layout: &StatStruct, stat: &mut Stat) -> StatxMask {
    let mut ambiguous = StatxMask::empty();
    if layout.st_mtime.width != 4 {
        return ambiguous;
    }
    let latest: u32 = clock(stat.st_ctim).saturating_add(DAY as u32);
    let mut resolve_one = |time: &mut Timespec, bit: StatxMask| {
        let bits: u32 = time.tv_sec as u32;
        // The last day of 1969 has the time -1, and the start of 1970 in every time zone.
        if bits as i32 >= -DAY {
            return;
        }
        if bits <= latest {
            time.tv_sec = bits.into();
        } else {
            *time = Timespec::new(0, 0);
            ambiguous |= bit;
        }
    };
    resolve_one(&mut stat.st_atim, StatxMask::ATIME);
    resolve_one(&mut stat.st_mtim, StatxMask::MTIME);
    resolve_one(&mut stat.st_ctim, StatxMask::CTIME);
    ambiguous
}

/// A time that the system's clock has reached, as unsigned seconds, or 0.
///
/// Only the clock sets a ctime. But one without nanoseconds may be a copy of the mtime, as on
/// erofs.
#[inline]
fn clock(ctime: Timespec) -> u32 {
    let is_from_1969: bool = (-DAY..0).contains(&(ctime.tv_sec as i32));
    if ctime.tv_nsec == 0 || is_from_1969 {
        0
    } else {
        ctime.tv_sec as u32
    }
}
