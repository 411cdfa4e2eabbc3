//! Pins an ABI. A program that never calls [`pin`] contains none of this code.

use core::ffi::c_void;

use super::{LOSSLESS, older, stat_with, state};
use crate::arch::NATIVE;
use crate::sys;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno};

/// Makes all later calls use `abi`.
#[inline]
pub(crate) fn pin(abi: Abi) -> Result<(), Errno> {
    if !NATIVE.abis.contains(&abi) {
        return Err(Errno::ENOSYS);
    }
    state::set_pinned(abi);
    if LOSSLESS.is_some() {
        state::set_pinned_stat(pinned_stat);
    }
    Ok(())
}

/// A [`state::PinnedStat`] that uses the pinned ABI.
unsafe fn pinned_stat(
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
    call: Call,
) -> Result<(), Errno> {
    let lossless = LOSSLESS.ok_or(Errno::ENOSYS)?;
    let request = Request::new(call, dirfd, path, flags);
    // SAFETY: the caller guarantees that the buffer has room for that ABI's struct.
    unsafe {
        match state::pinned() {
            Some(abi) if abi != lossless.abi => {
                sys::write_stat(&lossless.layout, &stat_with(abi, request)?, buffer);
                Ok(())
            }
            _ => older::call(lossless, request, buffer),
        }
    }
}
