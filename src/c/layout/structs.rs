//! The `rawstat_layout_*` functions for structs and errnos. `rawstat.h` describes them.

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::slice;

use super::{architecture, fill, load, value};
use crate::c::store;
use crate::layout::{Architecture, Layout};
use crate::types::{Abi, Errno, Stat, Statx};

/// # Safety
///
/// As for [`architecture`].
unsafe fn layout(name: *const c_char, abi: c_int) -> Result<Layout, Errno> {
    // SAFETY: the caller guarantees it.
    let architecture = unsafe { architecture(name) }?;
    Abi::from_number(abi)
        .and_then(|abi| Layout::new(architecture, abi))
        .ok_or(Errno::ENOSYS)
}

/// # Safety
///
/// As for [`architecture`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_size(name: *const c_char, abi: c_int) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| Ok(unsafe { layout(name, abi) }?.size() as c_int))
}

/// # Safety
///
/// As for [`architecture`] and [`load`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_loses(
    name: *const c_char,
    abi: c_int,
    status: *const Stat,
) -> c_int {
    value(|| {
        // SAFETY: the caller guarantees each pointer.
        let layout: Layout = unsafe { layout(name, abi) }?;
        // SAFETY: the caller guarantees each pointer.
        let status: Stat = unsafe { load(status) }?;
        Ok(layout.losses(&status).next().is_some().into())
    })
}

/// # Safety
///
/// As for [`architecture`], [`load`] and [`fill`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_encode(
    name: *const c_char,
    abi: c_int,
    status: *const Stat,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe { encode(name, abi, &load(status)?.into(), bytes, room) })
}

/// # Safety
///
/// As for [`architecture`], [`load`] and [`fill`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_encode_statx(
    name: *const c_char,
    abi: c_int,
    status: *const Statx,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe { encode(name, abi, &load(status)?, bytes, room) })
}

/// # Safety
///
/// As for [`architecture`] and [`fill`]. `status` must not overlap `bytes`.
unsafe fn encode(
    name: *const c_char,
    abi: c_int,
    status: &Statx,
    bytes: *mut c_void,
    room: usize,
) -> Result<c_int, Errno> {
    if bytes.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the caller guarantees both pointers.
    unsafe {
        let layout: Layout = layout(name, abi)?;
        fill(bytes, room, |encoded| layout.encode_statx(status, encoded))
    }
}

/// # Safety
///
/// As for [`architecture`], and `bytes` must be null or have `length` readable bytes. Those of the
/// struct must be initialised, padding included.
unsafe fn decode(
    name: *const c_char,
    abi: c_int,
    bytes: *const c_void,
    length: usize,
) -> Result<Statx, Errno> {
    if bytes.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the caller guarantees it.
    unsafe {
        let layout = layout(name, abi)?;
        layout.decode_statx(slice::from_raw_parts(
            bytes.cast(),
            length.min(layout.size()),
        ))
    }
}

/// # Safety
///
/// As for [`decode`] and [`store`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_decode(
    name: *const c_char,
    abi: c_int,
    bytes: *const c_void,
    length: usize,
    status: *mut Stat,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let decoded: Statx = decode(name, abi, bytes, length)?;
        store(status, decoded.to_stat_lossy()).map(|()| 0)
    })
}

/// # Safety
///
/// As for [`decode`] and [`store`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_decode_statx(
    name: *const c_char,
    abi: c_int,
    bytes: *const c_void,
    length: usize,
    status: *mut Statx,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe { store(status, decode(name, abi, bytes, length)?) }.map(|()| 0))
}

/// # Safety
///
/// As for [`architecture`] and [`store`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_call(
    name: *const c_char,
    number: c_uint,
    abi: *mut c_int,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let found = architecture(name)?.call(number).ok_or(Errno::ENOSYS)?;
        store(abi, found.layout.abi() as c_int).map(|()| found.call as c_int)
    })
}

/// # Safety
///
/// As for [`architecture`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_errno_to(name: *const c_char, number: c_int) -> c_int {
    let errno = if number > 0 {
        Ok(Errno::from_raw(number))
    } else {
        Err(Errno::EINVAL)
    };
    // SAFETY: the caller guarantees each pointer.
    value(|| Ok(unsafe { architecture(name) }?.errno(errno?)))
}

/// # Safety
///
/// As for [`architecture`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_errno_from(name: *const c_char, number: c_int) -> c_int {
    value(|| {
        // SAFETY: the caller guarantees each pointer.
        let guest: Architecture = unsafe { architecture(name) }?;
        Ok(guest.errno_from_raw(number).ok_or(Errno::EINVAL)?.raw())
    })
}
