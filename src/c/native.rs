//! The functions of `rawstat.h`. Each result pointer must be null or writable;
//! the header has the rest of their contract.

use core::ffi::{c_char, c_int, c_uint, c_void};

use super::non_null;
use crate::request::{RawPath, Request};
use crate::{Abi, AtFlags, Errno, Stat, Statx, StatxMask, select};

/// Stores what `call` answers, and gives 0 or a negative errno.
///
/// # Safety
///
/// `status` must be null or writable.
#[inline(always)]
unsafe fn answer<T>(status: *mut T, call: impl FnOnce() -> Result<T, Errno>) -> c_int {
    match non_null(status).and_then(|()| call()) {
        Ok(answer) => {
            // SAFETY: the caller's promise. On i386 a compiler may align the struct to 4 only.
            unsafe { status.write_unaligned(answer) };
            0
        }
        Err(errno) => errno.raw().wrapping_neg(),
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_stat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(status, || select::stat(Request::stat(RawPath::unchecked(path)))) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_lstat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(status, || select::stat(Request::lstat(RawPath::unchecked(path)))) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstat(fd: c_int, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(status, || select::stat(Request::fstat(fd))) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstatat(dirfd: c_int, path: *const c_char, status: *mut Stat, flags: c_int) -> c_int {
    let flags: AtFlags = AtFlags::from_bits_retain(flags as u32);
    // SAFETY: the C caller's promise.
    unsafe { answer(status, || select::stat(Request::fstatat(dirfd, RawPath::unchecked(path), flags)?)) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: *mut Statx,
) -> c_int {
    let (flags, mask): (AtFlags, StatxMask) =
        (AtFlags::from_bits_retain(flags as u32), StatxMask::from_bits_retain(mask));
    // SAFETY: the C caller's promise.
    unsafe { answer(status, || select::statx(Request::statx(dirfd, RawPath::unchecked(path), flags, mask)?, mask)) }
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_current() -> c_int {
    Abi::current() as c_int
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_pin(abi: c_int) -> c_int {
    let abi: Option<Abi> = u8::try_from(abi).ok().and_then(Abi::from_number);
    abi.ok_or(Errno::ENOSYS).and_then(Abi::pin).map_or_else(|errno| errno.raw().wrapping_neg(), |()| 0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_set_auxv(auxv: *const c_void) {
    // SAFETY: the header asks of the C caller what `set_auxv` asks.
    unsafe { crate::set_auxv(auxv.cast()) };
}
