//! Replaces raw.rs under Miri, which has no `asm!`. Miri implements the C function `statx`, and the
//! older system calls are built on that.

use core::ffi::{c_char, c_void};
use core::ptr::NonNull;

use super::arch::NATIVE;
use super::{Bytes, write_stat};
use crate::kernel::{OlderAbi, narrow};
use crate::types::request::{RawPath, Request};
use crate::types::{AT_FDCWD, AtFlags, Errno, Field, Stat, StatxMask};

unsafe extern "C" {
    #[link_name = "statx"]
    fn c_statx(fd: i32, path: *const c_char, flags: i32, mask: u32, to: *mut c_void) -> i32;
    safe fn __errno_location() -> *mut i32;
}

/// # Safety
///
/// As in raw.rs. `buffer` must also be aligned.
pub(super) unsafe fn stat(number: u32, path: RawPath, buffer: *mut c_void) -> Result<(), Errno> {
    let is_lstat: bool = NATIVE.older.iter().any(|abi| abi.lstat == Some(number));
    let mut flags = AtFlags::empty();
    flags.set(AtFlags::SYMLINK_NOFOLLOW, is_lstat);
    // SAFETY: the caller guarantees it.
    unsafe { fstatat(number, AT_FDCWD, path, buffer, flags) }
}

/// # Safety
///
/// As in raw.rs. `buffer` must also be aligned.
pub(super) unsafe fn fstat(number: u32, fd: i32, buffer: *mut c_void) -> Result<(), Errno> {
    // SAFETY: the caller guarantees it.
    unsafe { older(number, Request::fstat(fd), buffer) }
}

/// # Safety
///
/// As in raw.rs. `buffer` must also be aligned.
pub(super) unsafe fn fstatat(
    number: u32,
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
) -> Result<(), Errno> {
    // SAFETY: the caller guarantees it.
    unsafe { older(number, Request::lenient_fstatat(dirfd, path, flags), buffer) }
}

/// # Safety
///
/// As in raw.rs. `buffer` must also be aligned.
pub(super) unsafe fn statx(request: &Request, buffer: *mut c_void) -> Result<(), Errno> {
    let dirfd: i32 = request.dirfd;
    let flags: AtFlags = request.flags;
    let mask: StatxMask = request.mask;
    let mut path: RawPath = request.path;
    // Miri checks neither the flags nor the mask, and leaves the newer members unwritten.
    if !AtFlags::KNOWN.contains(flags) || mask.contains(StatxMask::RESERVED) {
        return Err(Errno::EINVAL);
    }
    let mut zeroed: [u64; 32] = [0; 32];
    // SAFETY: the caller guarantees the buffer, and errno is this thread's. Unlike a kernel, this
    // reads an invalid path, which Miri then reports.
    unsafe {
        match (dirfd, path.start.cast::<u8>().as_ref()) {
            (_, None) => return Err(Errno::EFAULT),
            (_, Some(0)) if !flags.contains(AtFlags::EMPTY_PATH) => return Err(Errno::ENOENT),
            (AT_FDCWD, Some(0)) => path = RawPath::new(c"."),
            (AT_FDCWD | 0.., _) | (_, Some(b'/')) => {}
            _ => return Err(Errno::EBADF),
        }
        let errno: i32 = *__errno_location();
        let to: *mut c_void = (&raw mut zeroed).cast();
        if c_statx(dirfd, path.start, flags.bits() as i32, mask.bits(), to) != 0 {
            return Err(Errno::from_raw(__errno_location().replace(errno)));
        }
        buffer.cast::<[u64; 32]>().write(zeroed);
    }
    Ok(())
}

/// Writes the struct of the ABI that has the system call `number`, as the kernel would.
///
/// # Safety
///
/// `buffer` must be null, or aligned and valid for writes of that struct.
unsafe fn older(number: u32, request: Request, buffer: *mut c_void) -> Result<(), Errno> {
    let has_it = |it: &&OlderAbi| [it.stat, it.lstat, it.fstat, it.fstatat].contains(&Some(number));
    let abi: &OlderAbi = NATIVE.older.iter().find(has_it).ok_or(Errno::ENOSYS)?;
    let stat: Stat = super::statx(&request, &mut Bytes::uninit())?.to_stat();
    let overflows = |field: Field| narrow::overflows(abi, &stat, field);
    if Field::BASIC.into_iter().any(overflows) {
        return Err(Errno::EOVERFLOW);
    }
    let buffer: NonNull<c_void> = NonNull::new(buffer).ok_or(Errno::EFAULT)?;
    let stat: Stat = narrow::substitute(&NATIVE, &abi.layout, &stat);
    // SAFETY: the caller guarantees it.
    unsafe { write_stat(&abi.layout, &stat, buffer.as_ptr()) };
    Ok(())
}
