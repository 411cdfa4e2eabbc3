//! The calls of `rawstat.h`. Each result pointer must be null or writable;
//! the header has the rest of their contract.

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::mem::MaybeUninit;
use core::ptr;

use super::{code, written};
use crate::calls::extended;
use crate::fallback;
use crate::types::request::{RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// Where the C caller wants the answer, unless it gave null.
type Place<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Stores what `ask` gives. A null `status` is `EFAULT`, whatever else is wrong.
#[inline]
fn answer<T>(status: Place<T>, ask: impl FnOnce() -> Result<T, Errno>) -> c_int {
    code(status.ok_or(Errno::EFAULT).and_then(|status| {
        written(ptr::from_mut(status.write(ask()?)).cast(), size_of::<T>());
        Ok(())
    }))
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_stat(path: *const c_char, status: Place<Stat>) -> c_int {
    answer(status, || {
        fallback::stat(Request::stat(RawPath::unchecked(path)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_lstat(path: *const c_char, status: Place<Stat>) -> c_int {
    answer(status, || {
        fallback::stat(Request::lstat(RawPath::unchecked(path)))
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_fstat(fd: c_int, status: Place<Stat>) -> c_int {
    answer(status, || fallback::stat(Request::fstat(fd)))
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_fstatat(
    dirfd: c_int,
    path: *const c_char,
    status: Place<Stat>,
    flags: c_int,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    answer(status, || {
        fallback::stat(Request::fstatat(dirfd, RawPath::unchecked(path), flags)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: Place<Statx>,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    let mask = StatxMask::from_bits_retain(mask);
    answer(status, || {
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
    // SAFETY: the header asks of the C caller what `set_auxv` asks.
    unsafe { crate::calls::set_auxv(auxv.cast()) };
}
