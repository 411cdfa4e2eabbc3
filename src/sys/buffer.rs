//! Room for the kernel's answer.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use crate::kernel::{Declared, Member};
use crate::types::Errno;

/// A sandbox may skip a call and still answer 0. So the mode starts with these 16 bits, which no file has.
/// Its bytes differ, or the compiler may fill the whole buffer with them.
const UNWRITTEN: u16 = 0xfffe;

/// Either all members of the `S` are written, or its mode is [`UNWRITTEN`].
#[repr(align(8))]
pub(crate) struct Buffer<S>(MaybeUninit<S>);

impl<S: Declared> Buffer<S> {
    /// Where the mode is. A struct that the architecture lacks has none.
    const MODE: Option<usize> = match (S::DECLARATION.place(Member::st_mode), S::DECLARATION.place(Member::stx_mode)) {
        (Some(place), _) | (_, Some(place)) => Some(place.offset as usize),
        _ => None,
    };

    /// Lends `work` a buffer that is not yet written. It never moves, so nothing is copied.
    #[inline(always)]
    pub(crate) fn with<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        let mut buffer = Buffer(MaybeUninit::<S>::uninit());
        if let Some(mode) = Self::MODE {
            // SAFETY: the mode lies inside the buffer, at an even offset.
            unsafe { buffer.address().byte_add(mode).cast::<u16>().write(UNWRITTEN) };
        }
        work(&mut buffer)
    }

    /// For a call that writes an `S` whole or not at all.
    #[inline(always)]
    pub(super) fn address(&mut self) -> *mut c_void {
        self.0.as_mut_ptr().cast()
    }

    /// All zeros, to answer in the kernel's place.
    #[inline(always)]
    pub(super) fn cleared(&mut self) -> &mut S {
        // SAFETY: an `S` is whole words, and any bits are valid for it.
        unsafe {
            // Volatile, so that a program with no libc needs no `memset`.
            (0..size_of::<S>() / 4).for_each(|word| self.address().cast::<u32>().add(word).write_volatile(0));
            self.0.assume_init_mut()
        }
    }

    /// The answer, or `ENOSYS` if none was written.
    #[inline(always)]
    pub(crate) fn answer(&self) -> Result<&S, Errno> {
        let mode = Self::MODE.ok_or(Errno::ENOSYS)?;
        // SAFETY: the mode is always written. If it has changed, so is every member, and any bits are valid for those.
        unsafe {
            match self.0.as_ptr().byte_add(mode).cast::<u16>().read() {
                UNWRITTEN => Err(Errno::ENOSYS),
                _ => Ok(self.0.assume_init_ref()),
            }
        }
    }
}
