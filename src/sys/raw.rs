//! One typed wrapper for each raw system call.
//!
//! The kernel writes every member of the call's struct and nothing else, and checks the path
//! pointer itself. But a seccomp filter can report success with nothing written; `buffer.rs`
//! detects that.

use core::ffi::c_void;

use super::arch::{NATIVE, native};
use crate::types::request::{RawPath, Request};
use crate::types::{AtFlags, Errno};

/// # Safety
///
/// `number` must be that of a `stat` or an `lstat` call, and `buffer` must be null or valid for
/// writes of its struct.
#[inline]
pub(super) unsafe fn stat(number: u32, path: RawPath, buffer: *mut c_void) -> Result<(), Errno> {
    let path: usize = path.start.expose_provenance();
    // SAFETY: the call writes only to the buffer, which the caller allows.
    unsafe { call(number, [path, buffer.expose_provenance()]) }
}

/// # Safety
///
/// As for [`stat`], with the number of an `fstat` call.
#[inline]
pub(super) unsafe fn fstat(number: u32, fd: i32, buffer: *mut c_void) -> Result<(), Errno> {
    // SAFETY: the call writes only to the buffer, which the caller allows.
    unsafe { call(number, [fd as usize, buffer.expose_provenance()]) }
}

/// # Safety
///
/// As for [`stat`], with the number of an `fstatat` call.
#[inline]
pub(super) unsafe fn fstatat(
    number: u32,
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
) -> Result<(), Errno> {
    let arguments: [usize; 4] = [
        dirfd as usize,
        path.start.expose_provenance(),
        buffer.expose_provenance(),
        flags.bits() as usize,
    ];
    // SAFETY: the call writes only to the buffer, which the caller allows.
    unsafe { call(number, arguments) }
}

/// # Safety
///
/// `buffer` must be valid for writes of 256 bytes. The mask must not have the reserved bit.
#[inline]
pub(super) unsafe fn statx(request: &Request, buffer: *mut c_void) -> Result<(), Errno> {
    let arguments: [usize; 5] = [
        request.dirfd as usize,
        request.path.start.expose_provenance(),
        request.flags.bits() as usize,
        request.mask.bits() as usize,
        buffer.expose_provenance(),
    ];
    // SAFETY: the call writes only to the buffer. Unknown mask bits cannot make it write more than
    // 256 bytes: new fields go into the struct's padding, and linux/stat.h reserves the top bit to
    // ask for a larger struct.
    unsafe { call(NATIVE.statx, arguments) }
}

/// Makes a call that returns 0 or an error. Any other value comes from a sandbox that skipped the
/// call, and counts as `ENOSYS`.
///
/// # Safety
///
/// Whatever the call writes or changes with these arguments must be allowed.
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
