//! The `rawstat_layout_*` functions. This file has their common handling of arguments and results.

pub(crate) mod guest;
mod structs;

use core::ffi::{CStr, c_char, c_int, c_void};

use super::written;
use crate::layout::{Architecture, Layout};
use crate::types::Errno;

/// The result of `work`, or a negative errno.
fn value(work: impl FnOnce() -> Result<c_int, Errno>) -> c_int {
    work().unwrap_or_else(|errno| errno.raw().wrapping_neg())
}

/// A copy of the C caller's value. Null is `EFAULT`.
///
/// # Safety
///
/// `from` must be null, or aligned and initialised.
unsafe fn load<T: Copy>(from: *const T) -> Result<T, Errno> {
    // SAFETY: the caller guarantees it.
    unsafe { from.as_ref() }.copied().ok_or(Errno::EFAULT)
}

/// # Safety
///
/// `name` must be null or a C string.
unsafe fn architecture(name: *const c_char) -> Result<Architecture, Errno> {
    if name.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the caller guarantees it.
    Architecture::find(unsafe { CStr::from_ptr(name) }.to_bytes()).ok_or(Errno::EINVAL)
}

/// Copies the struct that `encode` writes to `bytes`, and returns its size. `encode` gets a buffer
/// of its own, because the caller's may be uninitialised or overlap another argument.
///
/// # Safety
///
/// `bytes` must be null or valid for writes of `room` bytes. `encode` must return at most the
/// length of its buffer, and must not have captured a reference to those bytes.
unsafe fn fill(
    bytes: *mut c_void,
    room: usize,
    encode: impl FnOnce(&mut [u8]) -> Result<usize, Errno>,
) -> Result<c_int, Errno> {
    let mut encoded: [u8; Layout::MAX_SIZE] = [0; Layout::MAX_SIZE];
    let length: usize = encode(&mut encoded[..room.min(Layout::MAX_SIZE)])?;
    if bytes.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the struct is no longer than `room` or than the local buffer.
    unsafe { bytes.copy_from_nonoverlapping(encoded.as_ptr().cast(), length) };
    written(bytes, length);
    Ok(length as c_int)
}
