//! The functions of `rawstat.h`. Each result pointer must be null or writable;
//! the header has the rest of their contract.

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::mem::MaybeUninit;

use super::non_null;
use crate::arch::KernelStatx;
use crate::request::{RawPath, Request};
use crate::{Abi, AtFlags, Errno, Stat, Statx, StatxMask, select};

/// 0 or a negative errno.
#[inline(always)]
fn code(result: Result<(), Errno>) -> c_int {
    result.map_or_else(|errno| errno.raw().wrapping_neg(), |()| 0)
}

/// Stores the answer to `request`.
///
/// # Safety
///
/// `status` must be null, or writable and aligned.
#[inline(always)]
unsafe fn answer(request: Result<Request, Errno>, status: *mut Stat) -> c_int {
    let store = || {
        non_null(status)?;
        let stat: Stat = select::stat(request?)?;
        // SAFETY: the caller's promise.
        unsafe { status.write(stat) };
        Ok(())
    };
    code(store())
}

/// Out of line the compiler knows that the two do not overlap, which halves the code on i386.
#[inline(never)]
fn store_whole(answer: &KernelStatx, status: &mut MaybeUninit<Statx>) {
    status.write(answer.repack_whole());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_stat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(Ok(Request::stat(RawPath::unchecked(path))), status) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_lstat(path: *const c_char, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(Ok(Request::lstat(RawPath::unchecked(path))), status) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstat(fd: c_int, status: *mut Stat) -> c_int {
    // SAFETY: the C caller's promise.
    unsafe { answer(Ok(Request::fstat(fd)), status) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_fstatat(dirfd: c_int, path: *const c_char, status: *mut Stat, flags: c_int) -> c_int {
    let flags: AtFlags = AtFlags::from_bits_retain(flags as u32);
    // SAFETY: the C caller's promise.
    unsafe { answer(Request::fstatat(dirfd, RawPath::unchecked(path), flags), status) }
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
    let request: Result<Request, Errno> =
        non_null(status).and(Request::statx(dirfd, RawPath::unchecked(path), flags, mask));
    // SAFETY: the C caller's promise.
    let store = |answer: &KernelStatx| store_whole(answer, unsafe { &mut *status.cast() });
    code(request.and_then(|request| select::statx(request, mask, store)))
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_current() -> c_int {
    Abi::current() as c_int
}

#[unsafe(no_mangle)]
extern "C" fn rawstat_abi_pin(abi: c_int) -> c_int {
    code(select::pin(abi))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_set_auxv(auxv: *const c_void) {
    // SAFETY: the header asks of the C caller what `set_auxv` asks.
    unsafe { crate::set_auxv(auxv.cast()) };
}
