//! The stat functions of `rawstat.h`. Each result pointer must be null or writable; the header has
//! the rest of their contract.

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::mem::MaybeUninit;
use core::ptr;

use super::{code, written};
use crate::calls::extended;
use crate::fallback;
use crate::types::request::{RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// Where the C caller wants the result, unless it passed null.
type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Stores the result of the call. A null `status` is `EFAULT`, whatever else is wrong.
#[inline]
fn store_result<T>(status: Out<T>, call: impl FnOnce() -> Result<T, Errno>) -> c_int {
    code(status.ok_or(Errno::EFAULT).and_then(|status| {
        written(ptr::from_mut(status.write(call()?)).cast(), size_of::<T>());
        Ok(())
    }))
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_stat(path: *const c_char, status: Out<Stat>) -> c_int {
    store_result(status, || {
        fallback::stat(Request::stat(RawPath::unchecked(path)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_lstat(path: *const c_char, status: Out<Stat>) -> c_int {
    store_result(status, || {
        fallback::stat(Request::lstat(RawPath::unchecked(path)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_fstat(fd: c_int, status: Out<Stat>) -> c_int {
    store_result(status, || fallback::stat(Request::fstat(fd)))
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_fstatat(
    dirfd: c_int,
    path: *const c_char,
    status: Out<Stat>,
    flags: c_int,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    store_result(status, || {
        fallback::stat(Request::fstatat(dirfd, RawPath::unchecked(path), flags)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: Out<Statx>,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    let mask = StatxMask::from_bits_retain(mask);
    store_result(status, || {
        extended(Request::statx(
            dirfd,
            RawPath::unchecked(path),
            flags,
            mask,
        )?)
    })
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

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_set_auxv(auxv: *const c_void) {
    // SAFETY: the header has the same requirements as `set_auxv`.
    unsafe { crate::calls::set_auxv(auxv.cast()) };
}
