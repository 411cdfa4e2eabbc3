//! statx, which is the same on every architecture but for its number.

use super::syscall::{descriptor, number};
use super::{Move, Returned, layout, port};
use crate::request::Request;
use crate::{Abi, Attributes, Field, Stat, Statx, StatxMask, Support, Timespec, major, minor};

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Timestamp {
    pub(crate) tv_sec: i64,
    pub(crate) tv_nsec: u32,
    _reserved: u32,
}

/// `struct statx`. The kernel writes all of it, with zeros for what it does not know.
#[repr(C)]
pub(crate) struct KernelStatx {
    pub(crate) stx_mask: u32,
    pub(crate) stx_blksize: u32,
    pub(crate) stx_attributes: u64,
    pub(crate) stx_nlink: u32,
    pub(crate) stx_uid: u32,
    pub(crate) stx_gid: u32,
    pub(crate) stx_mode: u16,
    _spare: u16,
    pub(crate) stx_ino: u64,
    pub(crate) stx_size: u64,
    pub(crate) stx_blocks: u64,
    pub(crate) stx_attributes_mask: u64,
    pub(crate) stx_atime: Timestamp,
    pub(crate) stx_btime: Timestamp,
    pub(crate) stx_ctime: Timestamp,
    pub(crate) stx_mtime: Timestamp,
    pub(crate) stx_rdev_major: u32,
    pub(crate) stx_rdev_minor: u32,
    pub(crate) stx_dev_major: u32,
    pub(crate) stx_dev_minor: u32,
    pub(crate) stx_mnt_id: u64,
    pub(crate) stx_dio_mem_align: u32,
    pub(crate) stx_dio_offset_align: u32,
    pub(crate) stx_subvol: u64,
    pub(crate) stx_atomic_write_unit_min: u32,
    pub(crate) stx_atomic_write_unit_max: u32,
    pub(crate) stx_atomic_write_segments_max: u32,
    pub(crate) stx_dio_read_offset_align: u32,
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

/// Where the basic fields end.
const BASIC: usize = core::mem::offset_of!(KernelStatx, stx_mnt_id);

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn statx(request: &Request, mask: StatxMask, answer: *mut KernelStatx) -> Returned {
    let (flags, mask) = (number(request.flags.bits() as usize), number(mask.bits() as usize));
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    Returned(unsafe {
        port::syscall(
            port::nr::STATX,
            [descriptor(request.dirfd), request.path.start.cast(), flags, mask, answer.cast()],
        )
    })
}

/// [`makedev`](crate::makedev) in fewer instructions: the kernel has 12 bits for `major` and 20 for `minor`.
#[inline(always)]
fn device(major: u32, minor: u32) -> u64 {
    ((minor & 0xff) | (major << 8) | ((minor >> 8) << 20)).into()
}

impl Timestamp {
    #[inline]
    fn repack(self) -> Timespec {
        Timespec::new(self.tv_sec, self.tv_nsec)
    }
}

impl KernelStatx {
    #[inline(always)]
    pub(crate) fn repack(&self) -> Stat {
        Stat {
            st_dev: device(self.stx_dev_major, self.stx_dev_minor),
            st_ino: self.stx_ino,
            st_nlink: self.stx_nlink.into(),
            st_mode: self.stx_mode.into(),
            st_uid: self.stx_uid,
            st_gid: self.stx_gid,
            _padding: 0,
            st_rdev: device(self.stx_rdev_major, self.stx_rdev_minor),
            st_size: self.stx_size,
            st_blksize: self.stx_blksize.into(),
            st_blocks: self.stx_blocks,
            st_atim: self.stx_atime.repack(),
            st_mtim: self.stx_mtime.repack(),
            st_ctim: self.stx_ctime.repack(),
        }
    }

    #[inline(always)]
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

    /// Room for a `T` in what follows the basic fields, if it fits there.
    #[inline(always)]
    pub(crate) fn tail<T>(whole: *mut KernelStatx) -> Option<*mut T> {
        let fits: bool =
            size_of::<T>() <= size_of::<KernelStatx>() - BASIC && align_of::<T>() <= align_of::<KernelStatx>();
        fits.then_some(whole.wrapping_byte_add(BASIC).cast())
    }

    /// Fills `to` with the basic fields, from the answer of the older generation `abi`.
    ///
    /// # Safety
    ///
    /// The kernel must have filled `from` for `abi`, and `to` must be writable and
    /// aligned. They may overlap only in the [`tail`](Self::tail).
    #[inline]
    pub(crate) unsafe fn widen(abi: Abi, from: *const port::Answer, to: *mut KernelStatx) {
        // SAFETY: the caller's promise. Each move stays inside one field of each
        // struct, and any bytes are a valid `KernelStatx`. The writes are volatile
        // so as not to become `memset` and `memcpy`, which a program without libc may lack.
        let to: &mut KernelStatx = unsafe {
            let clear = |bytes: core::ops::Range<usize>| {
                for word in bytes.start / size_of::<usize>()..bytes.end / size_of::<usize>() {
                    to.cast::<usize>().add(word).write_volatile(0);
                }
            };
            clear(0..BASIC);
            for field in port::moves(abi) {
                let Move { from: source, to: target, width }: Move = *field;
                let (source, target) = (from.byte_add(source.into()), to.byte_add(target.into()));
                for half in 0..usize::from(width / 2) {
                    target.cast::<u16>().add(half).write_volatile(source.cast::<u16>().add(half).read());
                }
            }
            clear(BASIC..size_of::<KernelStatx>());
            &mut *to
        };
        let lost: u32 =
            if port::support(abi, Field::Blocks) == Support::Missing { StatxMask::BLOCKS.bits() } else { 0 };
        to.stx_mask = StatxMask::BASIC_STATS.bits() & !lost;
        // Each device arrived whole, in the kernel's 32 bits.
        let split = |device: u32| (major(device.into()), minor(device.into()));
        (to.stx_dev_major, to.stx_dev_minor) = split(to.stx_dev_minor);
        (to.stx_rdev_major, to.stx_rdev_minor) = split(to.stx_rdev_minor);
        if matches!(port::support(abi, Field::Seconds), Support::Narrowed(_)) {
            // The headers say unsigned. Like every libc we keep 1960 rather than 2040.
            let extend = |time: &mut Timestamp| time.tv_sec = (time.tv_sec as i32).into();
            extend(&mut to.stx_atime);
            extend(&mut to.stx_mtime);
            extend(&mut to.stx_ctime);
        }
    }
}
