//! The extended status, in which every field may be unknown.

mod build;

use core::fmt;

use super::{Attributes, Errno, FileType, Permissions, Stat, StatxMask, Timespec, seen_by_c};

/// The result of [`statx`](crate::statx()). A field that the kernel did not fill is `None`.
///
/// `Stat::try_from` returns the basic fields, and fails unless they are filled. The kernel may
/// leave out a field that was not requested, and a FUSE server may leave out any field if the birth
/// time is requested too.
///
/// To construct one, start with `Statx::from(stat)` and continue with the `with_` methods.
///
/// ```
/// use rawstat::{AT_FDCWD, AtFlags, Stat, StatxMask, statx};
///
/// let status = statx(AT_FDCWD, c"/", AtFlags::empty(), StatxMask::ALL)?;
/// match status.btime() {
///     Some(born) => println!("born at {}", born.tv_sec),
///     None => println!("birth time unknown"),
/// }
/// assert_eq!(status.ino(), Some(Stat::try_from(status)?.st_ino));
/// # Ok::<(), rawstat::Errno>(())
/// ```
// These fields are shared with C. New ones take space from `_reserved`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Statx {
    pub(crate) stat: Stat,
    pub(crate) btime: Timespec,
    pub(crate) attributes: Attributes,
    pub(crate) attributes_mask: Attributes,
    pub(crate) mnt_id: u64,
    pub(crate) dio_mem_align: u32,
    pub(crate) dio_offset_align: u32,
    pub(crate) subvol: u64,
    pub(crate) atomic_write_unit_min: u32,
    pub(crate) atomic_write_unit_max: u32,
    pub(crate) atomic_write_segments_max: u32,
    pub(crate) dio_read_offset_align: u32,
    pub(crate) mask: StatxMask,
    pub(crate) atomic_write_unit_max_opt: u32,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) _reserved: [u32; 14],
}

seen_by_c! {
    Statx, 256 bytes:
    stat 0,
    btime 120,
    attributes 136,
    attributes_mask 144,
    mnt_id 152,
    dio_mem_align 160,
    dio_offset_align 164,
    subvol 168,
    atomic_write_unit_min 176,
    atomic_write_unit_max 180,
    atomic_write_segments_max 184,
    dio_read_offset_align 188,
    mask 192,
    atomic_write_unit_max_opt 196,
    _reserved 200,
}

/// The alignments that `O_DIRECT` requires for a file, in bytes; from [`Statx::direct_io`]. All are
/// 0 if the file does not support direct I/O.
///
/// ```
/// fn allows_write(limits: rawstat::DirectIo, offset: u64) -> bool {
///     offset.checked_rem(limits.offset_align.into()) == Some(0)
/// }
/// assert!(!allows_write(Default::default(), 4096));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct DirectIo {
    /// The alignment of buffers in memory.
    pub memory_align: u32,
    /// The alignment of file offsets and lengths.
    pub offset_align: u32,
    /// The same for reads, if the kernel reports a separate one.
    pub read_offset_align: Option<u32>,
}

/// The limits of `RWF_ATOMIC` writes; from [`Statx::atomic_write`]. All are 0 if the file does not
/// support them.
///
/// ```
/// fn allows(limits: rawstat::AtomicWrite, length: u32) -> bool {
///     length.is_power_of_two() && (limits.unit_min..=limits.unit_max).contains(&length)
/// }
/// assert!(!allows(Default::default(), 4096));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct AtomicWrite {
    /// The shortest write, in bytes.
    pub unit_min: u32,
    /// The longest write, in bytes.
    pub unit_max: u32,
    /// The most buffers in one write.
    pub segments_max: u32,
    /// The longest write that is still fast, in bytes; 0 if the kernel reports none.
    pub unit_max_opt: u32,
}

/// Methods that return a value only if the mask has its bit.
macro_rules! if_filled {
    ($($(#[$doc:meta])* $name:ident: $type:ty, $bit:ident, |$status:ident| $value:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// ```
        /// # use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};
        #[doc = concat!("let wanted = StatxMask::", stringify!($bit), ";")]
        /// let status = statx(AT_FDCWD, c".", AtFlags::empty(), wanted)?;
        #[doc = concat!("assert_eq!(status.", stringify!($name), "().is_some(), status.mask().contains(wanted));")]
        /// # Ok::<(), rawstat::Errno>(())
        /// ```
        #[inline]
        pub fn $name(&self) -> Option<$type> {
            let $status: &Statx = self;
            self.mask.contains(StatxMask::$bit).then_some($value)
        }
    )*};
}

impl Statx {
    /// The fields that are filled.
    ///
    /// ```
    /// # use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};
    /// let status = statx(AT_FDCWD, c"/", AtFlags::empty(), StatxMask::TYPE)?;
    /// assert!(status.mask().contains(StatxMask::TYPE));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub const fn mask(&self) -> StatxMask {
        self.mask
    }

    /// The basic fields, whether they are filled or not. One that is not may be 0 or out of date.
    ///
    /// ```
    /// # use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};
    /// let status = statx(AT_FDCWD, c"/", AtFlags::empty(), StatxMask::TYPE)?;
    /// assert!(status.to_stat_lossy().is_dir());
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub const fn to_stat_lossy(self) -> Stat {
        self.stat
    }

    /// Marks as unknown what sandboxes and emulators claim to have filled, but leave zero.
    #[allow(dead_code, reason = "unused on an unsupported target")]
    #[inline]
    pub(crate) fn forget_placeholders(&mut self) {
        // gVisor has no birth times.
        if self.btime == Timespec::new(0, 0) {
            self.mask -= StatxMask::BTIME;
        }
        // qemu-user passes on the host's mask, but no field from the mount ID on.
        let has_mount_id: bool = self
            .mask
            .intersects(StatxMask::MNT_ID | StatxMask::MNT_ID_UNIQUE);
        if has_mount_id && self.mnt_id == 0 {
            self.mask &= StatxMask::BASIC_STATS | StatxMask::BTIME;
        }
    }

    /// The device that holds the file. The mask has no bit for it.
    #[inline]
    pub const fn dev(&self) -> u64 {
        self.stat.st_dev
    }

    /// The device that a device file represents. The mask has no bit for it.
    #[inline]
    pub const fn rdev(&self) -> u64 {
        self.stat.st_rdev
    }

    /// The preferred size for reads and writes. The mask has no bit for it, and with oldstat
    /// pinned it is 0.
    #[inline]
    pub const fn blksize(&self) -> u64 {
        self.stat.st_blksize
    }

    /// The attributes that are set, or `None` if the kernel reports none.
    ///
    /// ```
    /// # use rawstat::{AT_FDCWD, AtFlags, Attributes, StatxMask, statx};
    /// let status = statx(AT_FDCWD, c"/proc/version", AtFlags::empty(), StatxMask::empty())?;
    /// assert!(!status.attributes().unwrap_or_default().contains(Attributes::APPEND));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn attributes(&self) -> Option<Attributes> {
        (self.attributes | self.attributes_mask != Attributes::empty()).then_some(self.attributes)
    }

    /// Whether all of `attributes` are set, or `None` if the file system does not report them.
    ///
    /// ```
    /// # use rawstat::{AT_FDCWD, AtFlags, Attributes, StatxMask, statx};
    /// let status = statx(AT_FDCWD, c"/proc/version", AtFlags::empty(), StatxMask::empty())?;
    /// assert_eq!(status.has_attributes(Attributes::COMPRESSED), None);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn has_attributes(&self, attributes: Attributes) -> Option<bool> {
        // Some kernels set an attribute without naming it in the mask.
        (self.attributes | self.attributes_mask)
            .contains(attributes)
            .then_some(self.attributes.contains(attributes))
    }

    if_filled! {
        /// The file type.
        file_type: FileType, TYPE, |status| status.stat.file_type();
        /// The permission bits.
        permissions: Permissions, MODE, |status| status.stat.permissions();
        /// The number of hard links.
        nlink: u64, NLINK, |status| status.stat.st_nlink;
        /// The owner.
        uid: u32, UID, |status| status.stat.st_uid;
        /// The group.
        gid: u32, GID, |status| status.stat.st_gid;
        /// The inode number.
        ino: u64, INO, |status| status.stat.st_ino;
        /// The size in bytes.
        size: u64, SIZE, |status| status.stat.st_size;
        /// The space in use, in units of 512 bytes.
        blocks: u64, BLOCKS, |status| status.stat.st_blocks;
        /// The last access.
        atime: Timespec, ATIME, |status| status.stat.st_atim;
        /// The last change of content.
        mtime: Timespec, MTIME, |status| status.stat.st_mtim;
        /// The last change of status.
        ctime: Timespec, CTIME, |status| status.stat.st_ctim;
        /// The birth time.
        btime: Timespec, BTIME, |status| status.btime;
        /// The mount's ID, as in `/proc/self/mountinfo`.
        mount_id: u64, MNT_ID, |status| status.mnt_id;
        /// The mount's ID that is never reused.
        unique_mount_id: u64, MNT_ID_UNIQUE, |status| status.mnt_id;
        /// The subvolume, on file systems that have them.
        subvolume: u64, SUBVOL, |status| status.subvol;
        /// The alignments that direct I/O needs.
        direct_io: DirectIo, DIOALIGN, |status| DirectIo {
            memory_align: status.dio_mem_align,
            offset_align: status.dio_offset_align,
            read_offset_align: Some(status.dio_read_offset_align)
                .filter(|&align| align != 0 && status.mask.contains(StatxMask::DIO_READ_ALIGN)),
        };
        /// The limits of atomic writes.
        atomic_write: AtomicWrite, WRITE_ATOMIC, |status| AtomicWrite {
            unit_min: status.atomic_write_unit_min,
            unit_max: status.atomic_write_unit_max,
            segments_max: status.atomic_write_segments_max,
            unit_max_opt: status.atomic_write_unit_max_opt,
        };
    }
}

/// Fails with `ENODATA` unless the basic fields are filled. Only the access time may be missing,
/// because Linux clears its bit on a file system that does not update it. That time can then be 0.
///
/// gVisor leaves the size out for the files in `/proc` and `/sys`, so the conversion fails for
/// them. [`Statx::to_stat_lossy`] returns there what `stat` does.
impl TryFrom<Statx> for Stat {
    type Error = Errno;

    #[inline]
    fn try_from(status: Statx) -> Result<Stat, Errno> {
        let needed: StatxMask = StatxMask::BASIC_STATS - StatxMask::ATIME;
        if status.mask.contains(needed) {
            Ok(status.stat)
        } else {
            Err(Errno::ENODATA)
        }
    }
}

impl fmt::Debug for Statx {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Statx")
            .field("mask", &self.mask)
            .field("stat", &self.stat)
            .field("btime", &self.btime())
            .field("attributes", &self.attributes())
            .field("mount_id", &self.mount_id())
            .field("unique_mount_id", &self.unique_mount_id())
            .field("subvolume", &self.subvolume())
            .field("direct_io", &self.direct_io())
            .field("atomic_write", &self.atomic_write())
            .finish()
    }
}
