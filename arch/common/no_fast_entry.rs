//! For architectures whose system call instruction is already the fastest way in.

/// Takes nothing from the auxiliary vector.
///
/// # Safety
///
/// None needed; it is `unsafe` to match i386's.
#[inline]
pub(crate) unsafe fn adopt(_lookup: impl FnOnce(usize) -> usize) {}

/// Needs nothing from libc.
#[cfg(feature = "c-posix")]
#[inline]
pub(crate) fn ask_libc() {}
