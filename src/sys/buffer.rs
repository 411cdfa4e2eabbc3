//! The memory that the kernel writes its struct to.
//!
//! Some kernels leave the padding unwritten, so only members are read. The buffer is not zeroed
//! first, which saves 48 bytes at each call site on x86_64.

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr;

use super::OLDER;
use crate::kernel::{Member, OlderAbi, StatStruct, statx};
use crate::types::{Errno, Stat, Statx, StatxMask};

/// A seccomp filter can return 0 without running the call. To detect that, the mode starts with
/// these 16 bits, which no file has. The two bytes differ, or the compiler might fill the whole
/// buffer with them. Marking the whole mode, whose width varies, would add 300 bytes on i386.
const UNWRITTEN: u16 = 0xfffe;

/// Room for the struct of any of [`OLDER`].
pub(super) type StatBuffer = Buffer<{ largest_size(OLDER) }>;

#[repr(C, align(8))]
pub(super) struct Buffer<const SIZE: usize>(MaybeUninit<[u8; SIZE]>);

const fn largest_size(abis: &[OlderAbi]) -> usize {
    match abis {
        [] => 0,
        [first, rest @ ..] if first.layout.size as usize <= largest_size(rest) => {
            largest_size(rest)
        }
        [first, ..] => first.layout.size as usize,
    }
}

impl<const SIZE: usize> Buffer<SIZE> {
    #[inline]
    pub(super) const fn new() -> Self {
        Buffer(MaybeUninit::uninit())
    }

    #[inline]
    pub(super) fn as_mut_ptr(&mut self) -> *mut c_void {
        self.0.as_mut_ptr().cast()
    }
}

/// Calls `fill` with a buffer, and converts the struct that it writes. If `fill` succeeds without
/// writing, the result is `ENOSYS`. `IS_CONSTANT` says whether the compiler knows the layout.
///
/// # Safety
///
/// `layout` must be that of one of [`OLDER`], and `fill` must write all of its members or none.
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn read_stat<const IS_CONSTANT: bool>(
    layout: &StatStruct,
    fill: impl FnOnce(*mut c_void) -> Result<(), Errno>,
) -> Result<Stat, Errno> {
    let mut buffer: StatBuffer = Buffer::new();
    let start: *mut c_void = buffer.as_mut_ptr();
    // SAFETY: the struct fits in the buffer, which is aligned. `fill` leaves the mode initialised.
    unsafe {
        mark_unwritten(start, layout.st_mode);
        fill(start)?;
        check_written(start, layout.st_mode)?;
    }
    // SAFETY: `fill` has written the mode, and so every member.
    Ok(layout.decode(|member| unsafe {
        match IS_CONSTANT {
            true => load(start, member),
            false => load_any(start, member),
        }
    }))
}

/// Room for a `struct statx`. Either its mode is [`UNWRITTEN`], or the kernel has written it all.
#[repr(transparent)]
pub(crate) struct StatxBuffer(Buffer<{ statx::SIZE }>);

impl StatxBuffer {
    /// Calls `work` with an unwritten buffer. Returning one instead could make the compiler copy
    /// it.
    #[inline(always)] // A result can then stay in registers.
    pub(crate) fn with<T>(work: impl FnOnce(&mut StatxBuffer) -> T) -> T {
        let mut buffer = StatxBuffer(Buffer::new());
        // SAFETY: the mode is inside the buffer, which is aligned.
        unsafe { mark_unwritten(buffer.as_mut_ptr(), statx::stx_mode) };
        work(&mut buffer)
    }

    /// For a system call that writes the whole struct or nothing.
    #[inline]
    pub(super) fn as_mut_ptr(&mut self) -> *mut c_void {
        self.0.as_mut_ptr()
    }

    /// The struct, or `ENOSYS` if it has not been written.
    #[inline]
    pub(crate) fn written(&self) -> Result<KernelStatx<'_>, Errno> {
        let status: KernelStatx = KernelStatx(self);
        // SAFETY: `with` has initialised the mode.
        unsafe { check_written(status.as_ptr(), statx::stx_mode) }.map(|()| status)
    }
}

/// A `struct statx` that the kernel has written.
#[derive(Clone, Copy)]
pub(crate) struct KernelStatx<'a>(&'a StatxBuffer);

impl KernelStatx<'_> {
    #[inline]
    pub(crate) fn as_ptr(self) -> *const c_void {
        ptr::from_ref(self.0).cast()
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
/// [`mark_unwritten`] must have been called with the same arguments, and the struct must still exist.
#[inline]
unsafe fn check_written(start: *const c_void, mode: Member) -> Result<(), Errno> {
    // SAFETY: those two bytes are then aligned and initialised.
    match unsafe { *start.byte_add(mode.offset.into()).cast::<u16>() } {
        UNWRITTEN => Err(Errno::ENOSYS),
        _ => Ok(()),
    }
}

/// The value of `member`, or 0 if the struct lacks it. m68k aligns members to only 2 bytes.
///
/// # Safety
///
/// The member of the struct at `start` must be initialised.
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

/// One copy of [`load`] for the members that the compiler does not know.
///
/// # Safety
///
/// As for [`load`].
#[inline(never)]
unsafe fn load_any(start: *const c_void, member: Member) -> u64 {
    // SAFETY: the caller guarantees it.
    unsafe { load(start, member) }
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
