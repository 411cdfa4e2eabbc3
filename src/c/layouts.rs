//! The `rawstat_layout_*` functions, whose contract is in `rawstat.h`. Each pointer must be null,
//! or valid as the header describes.

use core::ffi::{CStr, c_char, c_int, c_uint, c_void};
use core::slice;

use super::{store, written};
use crate::layout::{Architecture, Layout};
use crate::types::{Abi, Errno, Stat, Statx};

/// The result of `work`, or a negative errno.
pub(super) fn value(work: impl FnOnce() -> Result<c_int, Errno>) -> c_int {
    work().unwrap_or_else(|errno| errno.raw().wrapping_neg())
}

/// # Safety
///
/// `name` must be null or a C string.
pub(super) unsafe fn architecture(name: *const c_char) -> Result<Architecture, Errno> {
    if name.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the caller guarantees it.
    Architecture::find(unsafe { CStr::from_ptr(name) }.to_bytes()).ok_or(Errno::EINVAL)
}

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

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_size(name: *const c_char, abi: c_int) -> c_int {
    // SAFETY: the C caller guarantees it.
    value(|| Ok(unsafe { layout(name, abi) }?.size() as c_int))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_loses(
    name: *const c_char,
    abi: c_int,
    status: Option<&Stat>,
) -> c_int {
    value(|| {
        // SAFETY: the C caller guarantees it.
        let layout: Layout = unsafe { layout(name, abi) }?;
        let first: Option<_> = layout.losses(status.ok_or(Errno::EFAULT)?).next();
        Ok(first.is_some().into())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_encode(
    name: *const c_char,
    abi: c_int,
    status: *const Stat,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the C caller guarantees it.
    unsafe {
        let statx: Option<Statx> = status.as_ref().map(|status| Statx::new(*status));
        rawstat_layout_encode_statx(
            name,
            abi,
            statx.as_ref().map_or(core::ptr::null(), |statx| statx),
            bytes,
            room,
        )
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_encode_statx(
    name: *const c_char,
    abi: c_int,
    status: *const Statx,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the C caller guarantees it.
    value(|| unsafe {
        let status: &Statx = status
            .as_ref()
            .filter(|_| !bytes.is_null())
            .ok_or(Errno::EFAULT)?;
        let layout: Layout = layout(name, abi)?;
        fill(bytes, room, |encoded| layout.encode_statx(status, encoded))
    })
}

/// Copies the struct that `encode` writes to `bytes`, and returns its size. `encode` gets a buffer
/// of its own, because the caller's may be uninitialised or overlap another argument.
///
/// # Safety
///
/// `bytes` must be null or have `room` writable bytes.
pub(super) unsafe fn fill(
    bytes: *mut c_void,
    room: usize,
    encode: impl FnOnce(&mut [u8]) -> Result<usize, Errno>,
) -> Result<c_int, Errno> {
    let mut encoded: [u8; Layout::MAX_SIZE] = [0; Layout::MAX_SIZE];
    let length: usize = encode(&mut encoded[..room.min(Layout::MAX_SIZE)])?;
    if bytes.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: the struct is no longer than `room`.
    unsafe { bytes.copy_from_nonoverlapping(encoded.as_ptr().cast(), length) };
    written(bytes, length);
    Ok(length as c_int)
}

/// # Safety
///
/// As for [`architecture`], and `bytes` must be null or have `length` bytes.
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

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_decode(
    name: *const c_char,
    abi: c_int,
    bytes: *const c_void,
    length: usize,
    status: *mut Stat,
) -> c_int {
    // SAFETY: the C caller guarantees it.
    value(|| unsafe { store(status, decode(name, abi, bytes, length)?.into()) }.map(|()| 0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_decode_statx(
    name: *const c_char,
    abi: c_int,
    bytes: *const c_void,
    length: usize,
    status: *mut Statx,
) -> c_int {
    // SAFETY: the C caller guarantees it.
    value(|| unsafe { store(status, decode(name, abi, bytes, length)?) }.map(|()| 0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_call(
    name: *const c_char,
    number: c_uint,
    abi: *mut c_int,
) -> c_int {
    // SAFETY: the C caller guarantees it.
    value(|| unsafe {
        let found = architecture(name)?.call(number).ok_or(Errno::ENOSYS)?;
        store(abi, found.layout.abi() as c_int).map(|()| found.call as c_int)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_errno_to(name: *const c_char, number: c_int) -> c_int {
    let errno = if number > 0 {
        Ok(Errno::from_raw(number))
    } else {
        Err(Errno::EINVAL)
    };
    // SAFETY: the C caller guarantees it.
    value(|| Ok(unsafe { architecture(name) }?.errno(errno?)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_errno_from(name: *const c_char, number: c_int) -> c_int {
    value(|| {
        // SAFETY: the C caller guarantees it.
        let guest: Architecture = unsafe { architecture(name) }?;
        Ok(guest.errno_from_raw(number).ok_or(Errno::EINVAL)?.raw())
    })
}
