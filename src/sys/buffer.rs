//! The memory that the kernel writes its struct to.
//!
//! It is not zeroed first, and some kernels leave the padding unwritten, so only members are read.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use crate::arch::NATIVE;
use crate::kernel::{Member, StatStruct, statx};
use crate::types::{Errno, Stat, Statx, StatxMask};

/// A seccomp filter can return 0 without running the call. To detect that, the mode starts with
/// these 16 bits, which no file has. The two bytes differ, or the compiler might fill the whole
/// buffer with them.
const UNWRITTEN: u16 = 0xfffe;

/// The size of the architecture's largest struct before statx.
const OLDER_SIZE: usize = {
    let (mut size, mut index): (usize, usize) = (0, 0);
    while index < NATIVE.older.len() {
        let next = NATIVE.older[index].layout.size as usize;
        size = if next > size { next } else { size };
        index += 1;
    }
    size
};

#[repr(align(8))]
struct Bytes<const SIZE: usize>(MaybeUninit<[u8; SIZE]>);

/// Calls `fill` with a buffer, and converts the struct that it writes. If `fill` succeeds without
/// writing, the result is `ENOSYS`.
///
/// # Safety
///
/// `layout` must be one of the native architecture's, and `fill` must write all of its members or
/// none.
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn read_stat(
    layout: &StatStruct,
    fill: impl FnOnce(*mut c_void) -> Result<(), Errno>,
) -> Result<Stat, Errno> {
    let mut bytes: Bytes<OLDER_SIZE> = Bytes(MaybeUninit::uninit());
    let start: *mut c_void = bytes.0.as_mut_ptr().cast();
    // SAFETY: the struct fits in the buffer. If its mode has changed, every member is written.
    unsafe {
        mark_unwritten(start, layout.st_mode);
        fill(start)?;
        check_written(start, layout.st_mode)?;
        Ok(layout.decode(|member| load(start, member)))
    }
}

/// Stores the members of a struct, truncating values that do not fit. The padding is not written.
///
/// # Safety
///
/// `start` must be aligned and have room for the struct.
#[inline(always)] // The layout must remain a constant.
pub(crate) unsafe fn write_stat(layout: &StatStruct, stat: &Stat, start: *mut c_void) {
    // SAFETY: every member is inside the struct.
    layout.encode(stat, |member, value| unsafe { store(start, member, value) });
}

/// A `struct statx`. Either its mode is [`UNWRITTEN`], or all of its members are written.
pub(crate) struct StatxBuffer(Bytes<{ statx::SIZE }>);

impl StatxBuffer {
    /// Calls `work` with an unwritten buffer. Returning one instead could make the compiler copy
    /// it.
    #[inline]
    pub(crate) fn with<T>(work: impl FnOnce(&mut StatxBuffer) -> T) -> T {
        let mut buffer = StatxBuffer(Bytes(MaybeUninit::uninit()));
        // SAFETY: the mode is inside the buffer.
        unsafe { mark_unwritten(buffer.as_mut_ptr(), statx::stx_mode) };
        work(&mut buffer)
    }

    /// For a system call that writes the whole struct or nothing.
    #[inline]
    pub(crate) fn as_mut_ptr(&mut self) -> *mut c_void {
        self.0.0.as_mut_ptr().cast()
    }

    /// The address of the struct, or `ENOSYS` if it has not been written.
    #[inline]
    pub(crate) fn written(&self) -> Result<*const c_void, Errno> {
        let start: *const c_void = self.0.0.as_ptr().cast();
        // SAFETY: the mode is always written.
        unsafe { check_written(start, statx::stx_mode) }.map(|()| start)
    }

    #[inline(always)] // A caller then loads only the fields that it uses.
    pub(crate) fn to_stat(&self) -> Result<Stat, Errno> {
        let start: *const c_void = self.written()?;
        // SAFETY: every member is written.
        Ok(statx::decode_basic(|member| unsafe { load(start, member) }))
    }

    #[inline]
    pub(crate) fn to_statx(&self) -> Result<Statx, Errno> {
        let start: *const c_void = self.written()?;
        // SAFETY: every member is written.
        Ok(statx::decode(|member| unsafe { load(start, member) }))
    }

    /// Writes what statx would if it knew only the fields of `stat` that are in `mask`.
    #[inline(always)] // The values then go from one struct to the other without a `Stat` in memory.
    pub(crate) fn set(&mut self, stat: &Stat, mask: StatxMask) {
        let start: *mut c_void = self.as_mut_ptr();
        for word in 0..statx::SIZE / size_of::<usize>() {
            // SAFETY: the word is inside the buffer. The write is volatile so that the loop does
            // not become a call of `memset`, which a program without libc may lack.
            unsafe { start.cast::<usize>().add(word).write_volatile(0) };
        }
        // SAFETY: every member is inside the buffer.
        statx::encode_basic(stat, mask, |member, value| unsafe {
            store(start, member, value)
        });
    }
}

// In the next four functions, `member` must be inside an aligned struct at `start`, and must have
// been written before it is read.

#[inline]
unsafe fn mark_unwritten(start: *mut c_void, mode: Member) {
    // SAFETY: the caller guarantees it.
    unsafe { store(start, Member { width: 2, ..mode }, UNWRITTEN.into()) }
}

#[inline]
unsafe fn check_written(start: *const c_void, mode: Member) -> Result<(), Errno> {
    // SAFETY: the caller guarantees it.
    let bits: u64 = unsafe { load(start, Member { width: 2, ..mode }) };
    if bits == UNWRITTEN.into() {
        Err(Errno::ENOSYS)
    } else {
        Ok(())
    }
}

/// Whether every member is aligned for its Rust type. That fails only where C aligns to 2 bytes.
const IS_ALIGNED: bool = align_of::<core::ffi::c_int>() == 4;

#[inline]
unsafe fn load(start: *const c_void, member: Member) -> u64 {
    unsafe fn read<T>(address: *const c_void) -> T {
        // SAFETY: the caller guarantees it.
        unsafe {
            if IS_ALIGNED {
                address.cast::<T>().read()
            } else {
                address.cast::<T>().read_unaligned()
            }
        }
    }
    // SAFETY: the caller guarantees it.
    unsafe {
        let address: *const c_void = start.byte_add(member.offset.into());
        match member.width {
            2 => read::<u16>(address).into(),
            4 => read::<u32>(address).into(),
            8 => read::<u64>(address),
            _ => 0,
        }
    }
}

#[inline]
unsafe fn store(start: *mut c_void, member: Member, value: u64) {
    unsafe fn write<T>(address: *mut c_void, value: T) {
        // SAFETY: the caller guarantees it.
        unsafe {
            if IS_ALIGNED {
                address.cast::<T>().write(value)
            } else {
                address.cast::<T>().write_unaligned(value)
            }
        }
    }
    // SAFETY: the caller guarantees it.
    unsafe {
        let address: *mut c_void = start.byte_add(member.offset.into());
        match member.width {
            2 => write(address, value as u16),
            4 => write(address, value as u32),
            8 => write(address, value),
            _ => {}
        }
    }
}
