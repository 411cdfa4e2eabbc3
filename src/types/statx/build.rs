//! Constructs a `Statx`, for mocks, FUSE servers and emulators.

use super::{AtomicWrite, DirectIo, Statx};
use crate::types::{Attributes, Stat, StatxMask, Timespec};

/// Only the basic fields are filled.
impl From<Stat> for Statx {
    #[inline]
    fn from(stat: Stat) -> Statx {
        Statx::new(stat)
    }
}

impl Statx {
    /// Fills only the basic fields, from `stat`. Each `with_` method fills more.
    ///
    /// ```
    /// use rawstat::{Stat, Statx, Timespec};
    ///
    /// let status = Statx::new(Stat::new()).with_btime(Timespec::new(7, 0));
    /// assert_eq!((status.btime(), status.mount_id()), (Some(Timespec::new(7, 0)), None));
    /// ```
    #[inline]
    pub const fn new(stat: Stat) -> Statx {
        Statx {
            stat,
            btime: Timespec::new(0, 0),
            attributes: Attributes::empty(),
            attributes_mask: Attributes::empty(),
            mnt_id: 0,
            dio_mem_align: 0,
            dio_offset_align: 0,
            subvol: 0,
            atomic_write_unit_min: 0,
            atomic_write_unit_max: 0,
            atomic_write_segments_max: 0,
            dio_read_offset_align: 0,
            mask: StatxMask::BASIC_STATS,
            atomic_write_unit_max_opt: 0,
            _reserved: [0; 14],
        }
    }

    /// Marks exactly the fields in `mask` as filled, whatever their values.
    #[inline]
    #[must_use]
    pub const fn with_mask(self, mask: StatxMask) -> Statx {
        Statx {
            mask: mask.intersection(StatxMask::KNOWN),
            ..self
        }
    }

    /// Fills the birth time.
    #[inline]
    #[must_use]
    pub const fn with_btime(self, btime: Timespec) -> Statx {
        Statx {
            btime,
            mask: self.mask.union(StatxMask::BTIME),
            ..self
        }
    }

    /// Sets the attributes that are `set`, and the mask of those that the file system `reports`.
    #[inline]
    #[must_use]
    pub const fn with_attributes(self, set: Attributes, reports: Attributes) -> Statx {
        Statx {
            attributes: set,
            attributes_mask: reports,
            ..self
        }
    }

    /// Fills the mount ID, which replaces the unique mount ID.
    #[inline]
    #[must_use]
    pub const fn with_mount_id(self, mnt_id: u64) -> Statx {
        Statx {
            mnt_id,
            mask: self
                .mask
                .difference(StatxMask::MNT_ID_UNIQUE)
                .union(StatxMask::MNT_ID),
            ..self
        }
    }

    /// Fills the unique mount ID, which replaces the mount ID.
    #[inline]
    #[must_use]
    pub const fn with_unique_mount_id(self, mnt_id: u64) -> Statx {
        Statx {
            mnt_id,
            mask: self
                .mask
                .difference(StatxMask::MNT_ID)
                .union(StatxMask::MNT_ID_UNIQUE),
            ..self
        }
    }

    /// Fills the subvolume.
    #[inline]
    #[must_use]
    pub const fn with_subvolume(self, subvol: u64) -> Statx {
        Statx {
            subvol,
            mask: self.mask.union(StatxMask::SUBVOL),
            ..self
        }
    }

    /// Fills the alignments of direct I/O.
    #[inline]
    #[must_use]
    pub fn with_direct_io(mut self, limits: DirectIo) -> Statx {
        self.dio_mem_align = limits.memory_align;
        self.dio_offset_align = limits.offset_align;
        self.dio_read_offset_align = limits.read_offset_align.unwrap_or(0);
        self.mask.insert(StatxMask::DIOALIGN);
        self.mask.set(
            StatxMask::DIO_READ_ALIGN,
            limits.read_offset_align.is_some(),
        );
        self
    }

    /// Fills the limits of atomic writes.
    #[inline]
    #[must_use]
    pub fn with_atomic_write(mut self, limits: AtomicWrite) -> Statx {
        self.atomic_write_unit_min = limits.unit_min;
        self.atomic_write_unit_max = limits.unit_max;
        self.atomic_write_segments_max = limits.segments_max;
        self.atomic_write_unit_max_opt = limits.unit_max_opt;
        self.mask.insert(StatxMask::WRITE_ATOMIC);
        self
    }
}
