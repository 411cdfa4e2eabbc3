//! Pins an ABI. Only a program that does so links this module.

use core::ffi::c_void;

use super::state::{self, Pin};
use super::{LOSSLESS, NATIVE, OLDER, sys};
use crate::kernel::OlderAbi;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, StatxMask};

/// Makes all later calls use `abi`.
#[inline]
pub(crate) fn pin(abi: Abi) -> Result<(), Errno> {
    if !NATIVE.abis.contains(&abi) {
        return Err(Errno::ENOSYS);
    }
    state::set_pinned(match abi {
        Abi::Statx => &const { describe::<{ Abi::Statx as i32 }>() },
        Abi::Stat64 => &const { describe::<{ Abi::Stat64 as i32 }>() },
        Abi::Newstat => &const { describe::<{ Abi::Newstat as i32 }>() },
        Abi::Oldstat => &const { describe::<{ Abi::Oldstat as i32 }>() },
    });
    Ok(())
}

/// The `Pin` of the ABI whose discriminant is `ABI`.
const fn describe<const ABI: i32>() -> Pin {
    let abi: Abi = Abi::from_number(ABI).unwrap();
    let mask: StatxMask = match OlderAbi::find(sys::OLDER, abi) {
        Some(older) => older.layout.mask(),
        None => StatxMask::BASIC_STATS,
    };
    Pin {
        abi,
        mask,
        stat: stat::<ABI>,
    }
}

/// The [`Pin::stat`] of the ABI whose discriminant is `ABI`.
///
/// # Safety
///
/// `buffer` must be null, or valid for writes of the struct of [`OLDER`] and aligned as C aligns
/// it.
unsafe fn stat<const ABI: i32>(
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
    call: Call,
) -> Result<(), Errno> {
    let abi: Abi = const { Abi::from_number(ABI).unwrap() };
    let older: &OlderAbi = OLDER.ok_or(Errno::ENOSYS)?;
    let request = Request::new(call, dirfd, path, flags);
    if abi == older.abi {
        // SAFETY: the ABI is native, and the caller guarantees the buffer.
        return unsafe { sys::call_raw(older, request, buffer) };
    }
    // Unless the struct is lossless it cannot hold statx's result, so `call` uses statx itself.
    if abi == Abi::Statx && LOSSLESS.is_none() {
        return Err(Errno::ENOSYS);
    }
    let stat: Stat = sys::stat(abi, request.with_one_sync_flag())?;
    if buffer.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: it is not null, so the caller guarantees it.
    unsafe { sys::write_padded_stat(&older.layout, &stat, buffer) };
    Ok(())
}
