//! One typed wrapper for each raw system call.
//!
//! # Safety
//!
//! Each function needs the number of the call that it is named after, and a `buffer` that is null
//! or has room for that call's struct. The kernel checks the path pointer itself.

#![allow(unsafe_code)]

mod buffer;

use core::ffi::c_void;

pub(crate) use buffer::{StatxBuffer, read_stat, write_stat};

use crate::arch::{NATIVE, native};
use crate::types::request::RawPath;
use crate::types::{AtFlags, Errno, StatxMask};

/// `stat` or `lstat`.
#[inline]
pub(crate) unsafe fn stat(number: u32, path: RawPath, buffer: *mut c_void) -> Result<(), Errno> {
    // SAFETY: see the module's documentation.
    unsafe {
        call(
            number,
            [path.start.expose_provenance(), buffer.expose_provenance()],
        )
    }
}

#[inline]
pub(crate) unsafe fn fstat(number: u32, fd: i32, buffer: *mut c_void) -> Result<(), Errno> {
    // SAFETY: see the module's documentation.
    unsafe { call(number, [fd as usize, buffer.expose_provenance()]) }
}

#[inline]
pub(crate) unsafe fn fstatat(
    number: u32,
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
) -> Result<(), Errno> {
    let (path, buffer): (usize, usize) =
        (path.start.expose_provenance(), buffer.expose_provenance());
    // SAFETY: see the module's documentation.
    unsafe {
        call(
            number,
            [dirfd as usize, path, buffer, flags.bits() as usize],
        )
    }
}

#[inline]
pub(crate) unsafe fn statx(
    dirfd: i32,
    path: RawPath,
    flags: AtFlags,
    mask: StatxMask,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let (path, buffer): (usize, usize) =
        (path.start.expose_provenance(), buffer.expose_provenance());
    let (flags, mask): (usize, usize) = (flags.bits() as usize, mask.bits() as usize);
    // SAFETY: see the module's documentation.
    unsafe { call(NATIVE.statx, [dirfd as usize, path, flags, mask, buffer]) }
}

/// Makes a call that returns 0 or an error. Any other value comes from a sandbox that skipped the
/// call, and counts as `ENOSYS`.
#[inline]
unsafe fn call<const N: usize>(number: u32, arguments: [usize; N]) -> Result<(), Errno> {
    // SAFETY: the caller guarantees that the call is sound.
    let result: isize = unsafe { native::syscall(number as usize, arguments) };
    if result == 0 {
        return Ok(());
    }
    Err(if (-4095..0).contains(&result) {
        Errno::from_raw(-result as i32)
    } else {
        Errno::ENOSYS
    })
}
