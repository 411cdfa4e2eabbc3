//! The stat functions of `rawstat.h`.

use core::ffi::{c_char, c_int, c_uint, c_void};

use super::{code, store};
use crate::fallback;
use crate::types::request::{RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// Stores the result of the call. A null `status` is `EFAULT`, whatever else is wrong.
///
/// # Safety
///
/// `status` must be null, or aligned and valid for writes.
#[inline]
unsafe fn store_result<T>(status: *mut T, call: impl FnOnce() -> Result<T, Errno>) -> c_int {
    if status.is_null() {
        return code(Err(Errno::EFAULT));
    }
    // SAFETY: the caller guarantees it.
    code(call().and_then(|value| unsafe { store(status, value) }))
}

/// # Safety
///
/// `path` must be as [`RawPath::unchecked`] requires, and `status` as [`store_result`] does.
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_stat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the caller guarantees both pointers.
    unsafe {
        store_result(status, || {
            fallback::stat(Request::stat(RawPath::unchecked(path)))
        })
    }
}

/// # Safety
///
/// As for [`rawstat_stat`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_lstat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the caller guarantees both pointers.
    unsafe {
        store_result(status, || {
            fallback::stat(Request::lstat(RawPath::unchecked(path)))
        })
    }
}

/// # Safety
///
/// As for [`store_result`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstat(fd: c_int, status: *mut Stat) -> c_int {
    // SAFETY: the caller guarantees it.
    unsafe { store_result(status, || fallback::stat(Request::fstat(fd))) }
}

/// # Safety
///
/// As for [`rawstat_stat`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstatat(
    dirfd: c_int,
    path: *const c_char,
    status: *mut Stat,
    flags: c_int,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    // SAFETY: the caller guarantees both pointers.
    unsafe {
        let path: RawPath = RawPath::unchecked(path);
        store_result(status, || {
            fallback::stat(Request::fstatat(dirfd, path, flags)?)
        })
    }
}

/// # Safety
///
/// As for [`rawstat_stat`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: *mut Statx,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    let mask = StatxMask::from_bits_retain(mask);
    // SAFETY: the caller guarantees both pointers.
    unsafe {
        let path: RawPath = RawPath::unchecked(path);
        store_result(status, || {
            fallback::statx(Request::statx(dirfd, path, flags, mask)?)
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_current() -> c_int {
    Abi::current() as c_int
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_pin(abi: c_int) -> c_int {
    code(
        Abi::from_number(abi)
            .ok_or(Errno::ENOSYS)
            .and_then(Abi::pin),
    )
}

/// # Safety
///
/// As for [`set_auxv`](crate::set_auxv).
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_set_auxv(auxv: *const c_void) {
    // SAFETY: the caller guarantees it.
    unsafe { crate::calls::set_auxv(auxv.cast()) };
}
