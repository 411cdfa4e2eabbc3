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

/// Stores the result of `request` in `status`.
///
/// # Safety
///
/// As for [`store_result`].
#[inline(always)] // With a lossless ABI, the kind of call must remain a constant.
unsafe fn stat_into(request: Result<Request, Errno>, status: *mut Stat) -> c_int {
    // SAFETY: the caller guarantees it.
    unsafe {
        match request {
            Ok(request) if fallback::LOSSLESS.is_none() => shared(request, status),
            _ => store_result(status, || fallback::stat(request?)),
        }
    }
}

/// The one copy of [`stat_into`] where it needs the fallback.
///
/// # Safety
///
/// As for [`store_result`].
#[inline(never)]
unsafe fn shared(request: Request, status: *mut Stat) -> c_int {
    // SAFETY: the caller guarantees it.
    unsafe { store_result(status, || fallback::stat(request)) }
}

mod stat {
    use super::*;

    bind_locally!("rawstat_stat");

    /// # Safety
    ///
    /// `path` must be as [`RawPath::unchecked`] requires, and `status` as [`store_result`] does.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn rawstat_stat(path: *const c_char, status: *mut Stat) -> c_int {
        // SAFETY: the caller guarantees both pointers.
        unsafe { stat_into(Ok(Request::stat(RawPath::unchecked(path))), status) }
    }
}

mod lstat {
    use super::*;

    bind_locally!("rawstat_lstat");

    /// # Safety
    ///
    /// `path` must be as [`RawPath::unchecked`] requires, and `status` as [`store_result`] does.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn rawstat_lstat(path: *const c_char, status: *mut Stat) -> c_int {
        // SAFETY: the caller guarantees both pointers.
        unsafe { stat_into(Ok(Request::lstat(RawPath::unchecked(path))), status) }
    }
}

mod fstat {
    use super::*;

    bind_locally!("rawstat_fstat");

    /// # Safety
    ///
    /// As for [`store_result`].
    #[unsafe(no_mangle)]
    unsafe extern "C" fn rawstat_fstat(fd: c_int, status: *mut Stat) -> c_int {
        // SAFETY: the caller guarantees it.
        unsafe { stat_into(Ok(Request::fstat(fd)), status) }
    }
}

mod fstatat {
    use super::*;

    bind_locally!("rawstat_fstatat");

    /// # Safety
    ///
    /// `path` must be as [`RawPath::unchecked`] requires, and `status` as [`store_result`] does.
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
            stat_into(
                Request::fstatat(dirfd, RawPath::unchecked(path), flags),
                status,
            )
        }
    }
}

mod statx {
    use super::*;

    bind_locally!("rawstat_statx");

    /// # Safety
    ///
    /// `path` must be as [`RawPath::unchecked`] requires, and `status` as [`store_result`] does.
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
}

mod abi_current {
    use super::*;

    bind_locally!("rawstat_abi_current");

    #[unsafe(no_mangle)]
    extern "C" fn rawstat_abi_current() -> c_int {
        Abi::current() as c_int
    }
}

mod abi_pin {
    use super::*;

    bind_locally!("rawstat_abi_pin");

    #[unsafe(no_mangle)]
    extern "C" fn rawstat_abi_pin(abi: c_int) -> c_int {
        code(
            Abi::from_number(abi)
                .ok_or(Errno::ENOSYS)
                .and_then(Abi::pin),
        )
    }
}

mod set_auxv {
    bind_locally!("rawstat_set_auxv");

    /// # Safety
    ///
    /// As for [`set_auxv`](crate::set_auxv).
    #[unsafe(no_mangle)]
    unsafe extern "C" fn rawstat_set_auxv(auxv: *const super::c_void) {
        // SAFETY: the caller guarantees it.
        unsafe { crate::calls::set_auxv(auxv.cast()) };
    }
}
