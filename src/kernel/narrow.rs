//! What a kernel does with a value that does not fit its struct (`cp_old_stat`, `cp_new_stat` and
//! `cp_new_stat64` in fs/stat.c). It truncates whatever is not mentioned here.

use super::{Kernel, Member, OlderAbi, StatStruct};
use crate::types::{Abi, Field, Stat, major, minor};

/// Whether `field` of `stat` makes the kernel return `EOVERFLOW`.
#[inline]
pub(crate) fn overflows(older: &OlderAbi, stat: &Stat, field: Field) -> bool {
    let layout: &StatStruct = &older.layout;
    match field {
        Field::Dev | Field::Rdev if older.abi == Abi::Oldstat => false,
        Field::Dev => !layout.st_dev.can_hold(stat.st_dev),
        Field::Rdev => !layout.st_rdev.can_hold(stat.st_rdev),
        Field::Ino => !layout.st_ino.can_hold(stat.st_ino),
        Field::Nlink => !layout.st_nlink.can_hold(stat.st_nlink),
        Field::Size => layout.st_size.width == 4 && i32::try_from(stat.st_size).is_err(),
        _ => false,
    }
}

/// `stat` with the values that the kernel substitutes for 16-bit IDs and device numbers.
#[inline]
pub(crate) fn substitute(kernel: &Kernel, layout: &StatStruct, stat: &Stat) -> Stat {
    let id = |member: Member, id: u32| match kernel.overflow_id {
        Some(overflow_id) if !member.can_hold(id.into()) => overflow_id.into(),
        _ => id,
    };
    let device = |member: Member, device: u64| match member.width {
        2 => ((major(device) << 8) | minor(device)).into(),
        _ => device,
    };
    Stat {
        st_uid: id(layout.st_uid, stat.st_uid),
        st_gid: id(layout.st_gid, stat.st_gid),
        st_dev: device(layout.st_dev, stat.st_dev),
        st_rdev: device(layout.st_rdev, stat.st_rdev),
        ..*stat
    }
}
