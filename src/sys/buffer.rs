//! The memory that the kernel writes its struct to.
//!
//! [`Bytes`] is uninitialised room. Before a call its mode is marked as [`UNWRITTEN`], afterwards
//! the mark is checked, and only then is the struct converted. [`read_stat`] does all three for an
//! older ABI. [`read_statx`] does the first two, and its [`KernelStatx`] converts in several ways.
//!
//! Some kernels leave the padding unwritten, so only members are read. The buffer is not zeroed
//! first, which saves 48 bytes at each call site on x86_64.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use super::OLDER;
use crate::kernel::{Member, OlderAbi, StatStruct, statx};
use crate::types::{Errno, Stat, Statx, StatxMask};

/// A seccomp filter can return 0 without running the call. To detect that, the mode starts with
/// these 16 bits, which no file has. The two bytes differ, or the compiler might fill the whole
/// buffer with them. Marking the whole mode, whose width varies, would add 300 bytes on i386.
const UNWRITTEN: u16 = 0xfffe;

/// The size of the largest struct in [`OLDER`].
const STAT_SIZE: usize = largest_size(OLDER);

/// Memory for one of the kernel's structs. The default size is that of `struct statx`, the largest.
#[repr(C, align(8))]
pub(crate) struct Bytes<const SIZE: usize = { statx::SIZE }>(MaybeUninit<[u8; SIZE]>);

impl<const SIZE: usize> Bytes<SIZE> {
    #[inline]
    pub(crate) const fn uninit() -> Self {
        Bytes(MaybeUninit::uninit())
    }

    #[inline]
    fn as_ptr(&self) -> *const c_void {
        self.0.as_ptr().cast()
    }
}

const fn largest_size(abis: &[OlderAbi]) -> usize {
    match abis {
        [] => 0,
        [first, rest @ ..] if first.layout.size as usize <= largest_size(rest) => {
            largest_size(rest)
        }
        [first, ..] => first.layout.size as usize,
    }
}

/// Calls `fill` with a buffer, and converts the struct that it writes. If `fill` succeeds without
/// writing, the result is `ENOSYS`.
///
/// # Safety
///
/// `layout` must be that of one of [`OLDER`], and `fill` must write all of its members or none.
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn read_stat(
    layout: &StatStruct,
    fill: impl FnOnce(*mut c_void) -> Result<(), Errno>,
) -> Result<Stat, Errno> {
    let mut bytes: Bytes<STAT_SIZE> = Bytes::uninit();
    let start: *mut c_void = bytes.0.as_mut_ptr().cast();
    // SAFETY: the struct fits in the buffer, which is aligned. If its mode has changed, `fill` has
    // written every member.
    unsafe {
        mark_unwritten(start, layout.st_mode);
        fill(start)?;
        check_written(start, layout.st_mode)?;
        Ok(layout.decode(|member| load(start, member)))
    }
}

/// Calls `fill` with `bytes`. If `fill` succeeds without writing, the result is `ENOSYS`.
///
/// # Safety
///
/// `fill` must write a whole `struct statx` or nothing.
#[inline]
pub(super) unsafe fn read_statx(
    bytes: &mut Bytes,
    fill: impl FnOnce(*mut c_void) -> Result<(), Errno>,
) -> Result<KernelStatx<'_>, Errno> {
    let start: *mut c_void = bytes.0.as_mut_ptr().cast();
    // SAFETY: the buffer is aligned, and has the size of the struct.
    unsafe {
        mark_unwritten(start, statx::stx_mode);
        fill(start)?;
        check_written(start, statx::stx_mode)?;
    }
    Ok(KernelStatx(bytes))
}

/// A `struct statx` that the kernel has written.
#[derive(Clone, Copy)]
pub(crate) struct KernelStatx<'a>(&'a Bytes);

impl KernelStatx<'_> {
    #[inline]
    pub(crate) fn as_ptr(self) -> *const c_void {
        self.0.as_ptr()
    }

    #[inline(always)] // A caller then loads only the fields that it uses.
    pub(crate) fn to_stat(self) -> Stat {
        // SAFETY: every member is inside the buffer, and written.
        statx::decode_basic(|member| unsafe { load(self.as_ptr(), member) })
    }

    #[inline]
    pub(crate) fn to_statx(self) -> Statx {
        // SAFETY: every member is inside the buffer, and written.
        statx::decode(|member| unsafe { load(self.as_ptr(), member) })
    }
}

/// Stores the members of a struct, truncating values that do not fit. The padding is not written.
///
/// # Safety
///
/// `start` must be valid for writes of the struct, and aligned as C aligns that.
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn write_stat(layout: &StatStruct, stat: &Stat, start: *mut c_void) {
    // SAFETY: every member is inside the struct, and the caller guarantees the rest.
    layout.encode(stat, |member, value| unsafe { store(start, member, value) });
}

/// As [`write_stat`], and the padding becomes zero, as the kernel and libc leave it.
///
/// # Safety
///
/// As for [`write_stat`].
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn write_padded_stat(layout: &StatStruct, stat: &Stat, start: *mut c_void) {
    // SAFETY: every struct is a whole number of aligned `u32`s, and the caller guarantees the rest.
    unsafe {
        start
            .cast::<u32>()
            .write_bytes(0, usize::from(layout.size) / 4);
        write_stat(layout, stat, start);
    }
}

/// Stores the mask and the basic members of a `struct statx`. The others are not written.
///
/// # Safety
///
/// As for [`write_stat`].
#[inline]
#[allow(dead_code, reason = "only the POSIX statx needs it")]
pub(crate) unsafe fn write_statx(stat: &Stat, mask: StatxMask, start: *mut c_void) {
    // SAFETY: every member is inside the struct, and the caller guarantees the rest.
    statx::encode_basic(stat, mask, |member, value| unsafe {
        store(start, member, value)
    });
}

/// # Safety
///
/// `mode` must belong to a struct at `start` as [`write_stat`] requires it.
#[inline]
unsafe fn mark_unwritten(start: *mut c_void, mode: Member) {
    // SAFETY: every member has an even offset, and the caller guarantees the rest.
    unsafe { *start.byte_add(mode.offset.into()).cast::<u16>() = UNWRITTEN }
}

/// # Safety
///
/// [`mark_unwritten`] must have been called with these arguments, and the struct must still exist.
#[inline]
unsafe fn check_written(start: *const c_void, mode: Member) -> Result<(), Errno> {
    // SAFETY: those two bytes are then aligned and initialised.
    match unsafe { *start.byte_add(mode.offset.into()).cast::<u16>() } {
        UNWRITTEN => Err(Errno::ENOSYS),
        _ => Ok(()),
    }
}

/// The value of `member`, or 0 if the struct lacks it. A few structs have unaligned members.
///
/// # Safety
///
/// That member of the struct at `start` must be initialised.
#[inline]
unsafe fn load(start: *const c_void, member: Member) -> u64 {
    // SAFETY: the caller guarantees that the member can be read. An absent one has the offset 0.
    unsafe {
        let address: *const c_void = start.byte_add(member.offset.into());
        match member.width {
            2 => address.cast::<u16>().read_unaligned().into(),
            4 => address.cast::<u32>().read_unaligned().into(),
            8 => address.cast::<u64>().read_unaligned(),
            _ => 0,
        }
    }
}

/// Stores the low bits of `value` in `member`, if the struct has it.
///
/// # Safety
///
/// `member` must belong to a struct at `start` as [`write_stat`] requires it.
#[inline]
unsafe fn store(start: *mut c_void, member: Member, value: u64) {
    // SAFETY: the type has the member's width, and the caller guarantees the rest.
    unsafe {
        match member.width {
            2 => write(start, member.offset.into(), value as u16),
            4 => write(start, member.offset.into(), value as u32),
            8 => write(start, member.offset.into(), value),
            _ => {}
        }
    }
}

/// The compiler cannot see the alignment of a C caller's struct, so this tells it.
///
/// # Safety
///
/// `start` must be aligned for `T`, and valid for a write of one at `offset`.
#[inline]
unsafe fn write<T>(start: *mut c_void, offset: usize, value: T) {
    // SAFETY: an aligned start and offset give an aligned address; the caller guarantees the rest.
    unsafe {
        match offset % align_of::<T>() {
            0 => start.byte_add(offset).cast::<T>().write(value),
            _ => start.byte_add(offset).cast::<T>().write_unaligned(value),
        }
    }
}
