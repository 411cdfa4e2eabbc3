//! The structs before statx, and their conversion to and from `Stat`.

use super::Member;
use crate::types::{Field, Stat, StatxMask, Support, Timespec};

/// The layout of a kernel's or a libc's `struct stat`, as written with `declare!`.
#[derive(Clone, Copy)]
pub(crate) struct StatStruct {
    pub(crate) size: u8,
    pub(crate) st_dev: Member,
    pub(crate) st_ino: Member,
    pub(crate) st_mode: Member,
    pub(crate) st_nlink: Member,
    pub(crate) st_uid: Member,
    pub(crate) st_gid: Member,
    pub(crate) st_rdev: Member,
    pub(crate) st_size: Member,
    pub(crate) st_blksize: Member,
    pub(crate) st_blocks: Member,
    pub(crate) st_atime: Member,
    pub(crate) st_atime_nsec: Member,
    pub(crate) st_mtime: Member,
    pub(crate) st_mtime_nsec: Member,
    pub(crate) st_ctime: Member,
    pub(crate) st_ctime_nsec: Member,
    pub(crate) __st_ino: Member,
}

impl StatStruct {
    /// Converts the struct to a `Stat`. `load` returns a member's value, zero-extended.
    ///
    /// Device numbers need no conversion: each of the kernel's encodings is the low part of
    /// glibc's.
    #[inline(always)] // With a constant layout, this reduces to one load for each field.
    pub(crate) fn decode(&self, load: impl Fn(Member) -> u64) -> Stat {
        Stat {
            st_dev: load(self.st_dev),
            st_ino: load(self.st_ino),
            st_nlink: load(self.st_nlink),
            st_mode: load(self.st_mode) as u32,
            st_uid: load(self.st_uid) as u32,
            st_gid: load(self.st_gid) as u32,
            _padding: 0,
            st_rdev: load(self.st_rdev),
            st_size: load(self.st_size),
            st_blksize: load(self.st_blksize),
            st_blocks: load(self.st_blocks),
            st_atim: self.time(load(self.st_atime), load(self.st_atime_nsec)),
            st_mtim: self.time(load(self.st_mtime), load(self.st_mtime_nsec)),
            st_ctim: self.time(load(self.st_ctime), load(self.st_ctime_nsec)),
        }
    }

    /// 32-bit seconds are sign-extended, although some headers declare them unsigned. That
    /// preserves 1960 and turns 2040 into 1903; see [`time32`](super::time32).
    #[inline]
    pub(super) fn time(&self, seconds: u64, nanoseconds: u64) -> Timespec {
        let tv_sec: i64 = if self.st_mtime.width == 4 {
            (seconds as i32).into()
        } else {
            seconds as i64
        };
        Timespec::new(tv_sec, nanoseconds as u32)
    }

    /// Calls `store` with each member and its full value, which may not fit.
    #[inline(always)] // With a constant layout, this reduces to one store for each field.
    pub(crate) fn encode(&self, stat: &Stat, mut store: impl FnMut(Member, u64)) {
        store(self.st_dev, stat.st_dev);
        store(self.st_ino, stat.st_ino);
        store(self.__st_ino, stat.st_ino);
        store(self.st_mode, stat.st_mode.into());
        store(self.st_nlink, stat.st_nlink);
        store(self.st_uid, stat.st_uid.into());
        store(self.st_gid, stat.st_gid.into());
        store(self.st_rdev, stat.st_rdev);
        store(self.st_size, stat.st_size);
        store(self.st_blksize, stat.st_blksize);
        store(self.st_blocks, stat.st_blocks);
        store(self.st_atime, stat.st_atim.tv_sec as u64);
        store(self.st_atime_nsec, stat.st_atim.tv_nsec.into());
        store(self.st_mtime, stat.st_mtim.tv_sec as u64);
        store(self.st_mtime_nsec, stat.st_mtim.tv_nsec.into());
        store(self.st_ctime, stat.st_ctim.tv_sec as u64);
        store(self.st_ctime_nsec, stat.st_ctim.tv_nsec.into());
    }

    /// How much of `field` the struct holds.
    #[inline]
    pub(crate) const fn support(&self, field: Field) -> Support {
        // The struct's bits for the field, and those that the kernel has internally.
        let (bits, needed): (u8, u8) = match field {
            Field::Dev => (self.st_dev.bits, 32),
            Field::Ino => (self.st_ino.bits, 64),
            Field::Mode => (self.st_mode.bits, 16),
            Field::Nlink => (self.st_nlink.bits, 32),
            Field::Uid => (self.st_uid.bits, 32),
            Field::Gid => (self.st_gid.bits, 32),
            Field::Rdev => (self.st_rdev.bits, 32),
            // `off_t` is signed.
            Field::Size => (self.st_size.bits.saturating_sub(1), 63),
            Field::Blksize => (self.st_blksize.bits, 32),
            Field::Blocks => (self.st_blocks.bits, 64),
            Field::Seconds => (self.st_mtime.bits, 64),
            Field::Nanoseconds => (self.st_mtime_nsec.bits, 32),
            Field::BirthTime => (0, 64),
        };
        match bits {
            0 => Support::Missing,
            _ if bits < needed => Support::Narrowed(bits),
            _ => Support::Whole,
        }
    }

    /// Whether it holds every field of a `Stat` without loss.
    pub(crate) const fn is_lossless(&self) -> bool {
        let mut rest: &[Field] = &Field::BASIC;
        while let [field, others @ ..] = rest {
            if !matches!(self.support(*field), Support::Whole) {
                return false;
            }
            rest = others;
        }
        true
    }

    /// The statx mask of the fields that it has.
    #[inline]
    pub(crate) const fn mask(&self) -> StatxMask {
        match self.st_blocks.width {
            0 => StatxMask::BASIC_STATS.difference(StatxMask::BLOCKS),
            _ => StatxMask::BASIC_STATS,
        }
    }

    /// Every member, including absent ones, in the order of this struct's fields.
    #[cfg(test)]
    #[rustfmt::skip]
    pub(crate) const fn members(&self) -> [Member; 17] {
        [
            self.st_dev, self.st_ino, self.st_mode, self.st_nlink, self.st_uid, self.st_gid,
            self.st_rdev, self.st_size, self.st_blksize, self.st_blocks, self.st_atime,
            self.st_atime_nsec, self.st_mtime, self.st_mtime_nsec, self.st_ctime,
            self.st_ctime_nsec, self.__st_ino,
        ]
    }
}
