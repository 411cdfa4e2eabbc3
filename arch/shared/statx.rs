//! statx, which is the same on every architecture but for its number.

use super::syscall::{descriptor, number, status};
use super::{layout, port};
use crate::request::Request;
use crate::{Attributes, Errno, Stat, Statx, StatxMask, Timespec, makedev};

#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Timestamp {
    tv_sec: i64,
    tv_nsec: u32,
    _reserved: u32,
}

/// `struct statx`. The kernel writes all of it, with zeros for what it does not know.
#[derive(Default)]
#[repr(C)]
pub(crate) struct KernelStatx {
    stx_mask: u32,
    stx_blksize: u32,
    stx_attributes: u64,
    stx_nlink: u32,
    stx_uid: u32,
    stx_gid: u32,
    stx_mode: u16,
    _spare: u16,
    stx_ino: u64,
    stx_size: u64,
    stx_blocks: u64,
    stx_attributes_mask: u64,
    stx_atime: Timestamp,
    stx_btime: Timestamp,
    stx_ctime: Timestamp,
    stx_mtime: Timestamp,
    stx_rdev_major: u32,
    stx_rdev_minor: u32,
    stx_dev_major: u32,
    stx_dev_minor: u32,
    stx_mnt_id: u64,
    stx_dio_mem_align: u32,
    stx_dio_offset_align: u32,
    stx_subvol: u64,
    stx_atomic_write_unit_min: u32,
    stx_atomic_write_unit_max: u32,
    stx_atomic_write_segments_max: u32,
    stx_dio_read_offset_align: u32,
    _unknown: [u64; 9],
}

layout! {
    TIMESTAMP: Timestamp = "struct statx_timestamp", size 16, align align_of::<u64>();
    tv_sec 0, tv_nsec 8, _reserved 12,
}

layout! {
    STATX: KernelStatx = "struct statx", size 256, align align_of::<u64>();
    stx_mask 0x00, stx_blksize 0x04, stx_attributes 0x08, stx_nlink 0x10, stx_uid 0x14, stx_gid 0x18,
    stx_mode 0x1c, _spare 0x1e, stx_ino 0x20, stx_size 0x28, stx_blocks 0x30, stx_attributes_mask 0x38,
    stx_atime 0x40, stx_btime 0x50, stx_ctime 0x60, stx_mtime 0x70,
    stx_rdev_major 0x80, stx_rdev_minor 0x84, stx_dev_major 0x88, stx_dev_minor 0x8c,
    stx_mnt_id 0x90, stx_dio_mem_align 0x98, stx_dio_offset_align 0x9c, stx_subvol 0xa0,
    stx_atomic_write_unit_min 0xa8, stx_atomic_write_unit_max 0xac, stx_atomic_write_segments_max 0xb0,
    stx_dio_read_offset_align 0xb4, _unknown 0xb8,
}

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn statx(request: Request, mask: StatxMask, answer: *mut KernelStatx) -> Result<(), Errno> {
    let (flags, mask) = (number(request.flags.bits() as usize), number(mask.bits() as usize));
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    status(unsafe {
        port::syscall(
            port::nr::STATX,
            [descriptor(request.dirfd), request.path.start.cast(), flags, mask, answer.cast()],
        )
    })
}

impl Timestamp {
    #[inline]
    fn repack(self) -> Timespec {
        Timespec::new(self.tv_sec, self.tv_nsec)
    }
}

impl KernelStatx {
    #[inline]
    pub(crate) fn repack(&self) -> Stat {
        Stat {
            st_dev: makedev(self.stx_dev_major, self.stx_dev_minor),
            st_ino: self.stx_ino,
            st_nlink: self.stx_nlink.into(),
            st_mode: self.stx_mode.into(),
            st_uid: self.stx_uid,
            st_gid: self.stx_gid,
            _padding: 0,
            st_rdev: makedev(self.stx_rdev_major, self.stx_rdev_minor),
            st_size: self.stx_size,
            st_blksize: self.stx_blksize.into(),
            st_blocks: self.stx_blocks,
            st_atim: self.stx_atime.repack(),
            st_mtim: self.stx_mtime.repack(),
            st_ctim: self.stx_ctime.repack(),
        }
    }

    #[inline]
    pub(crate) fn repack_whole(&self) -> Statx {
        // A newer kernel's further bits would promise fields that `Statx` has no room for.
        let known: StatxMask = StatxMask::ALL | StatxMask::MNT_ID_UNIQUE;
        Statx {
            stat: self.repack(),
            btime: self.stx_btime.repack(),
            attributes: Attributes::from_bits_retain(self.stx_attributes),
            attributes_mask: Attributes::from_bits_retain(self.stx_attributes_mask),
            mnt_id: self.stx_mnt_id,
            subvol: self.stx_subvol,
            mask: StatxMask::from_bits_retain(self.stx_mask) & known,
            dio_mem_align: self.stx_dio_mem_align,
            dio_offset_align: self.stx_dio_offset_align,
            dio_read_offset_align: self.stx_dio_read_offset_align,
            atomic_write_unit_min: self.stx_atomic_write_unit_min,
            atomic_write_unit_max: self.stx_atomic_write_unit_max,
            atomic_write_segments_max: self.stx_atomic_write_segments_max,
            _reserved: [0; 15],
        }
    }

    /// The other way, for C's `statx` where the system call is refused. The
    /// kernel keeps each narrowed value in no more bits than it has here.
    #[cfg(feature = "c-posix")]
    #[inline]
    pub(crate) fn basic(stat: Stat, mask: StatxMask) -> KernelStatx {
        let stamp = |time: Timespec| Timestamp { tv_sec: time.tv_sec, tv_nsec: time.tv_nsec, _reserved: 0 };
        KernelStatx {
            stx_mask: mask.bits(),
            stx_blksize: stat.st_blksize as u32,
            stx_nlink: stat.st_nlink as u32,
            stx_uid: stat.st_uid,
            stx_gid: stat.st_gid,
            stx_mode: stat.st_mode as u16,
            stx_ino: stat.st_ino,
            stx_size: stat.st_size,
            stx_blocks: stat.st_blocks,
            stx_atime: stamp(stat.st_atim),
            stx_ctime: stamp(stat.st_ctim),
            stx_mtime: stamp(stat.st_mtim),
            stx_rdev_major: crate::major(stat.st_rdev),
            stx_rdev_minor: crate::minor(stat.st_rdev),
            stx_dev_major: crate::major(stat.st_dev),
            stx_dev_minor: crate::minor(stat.st_dev),
            ..KernelStatx::default()
        }
    }
}
