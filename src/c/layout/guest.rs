//! The `rawstat_layout_*` functions for a guest's calls. `rawstat.h` describes them.

use core::ffi::{CStr, c_char, c_int, c_uint, c_void};
use core::ptr;

use super::{architecture, fill, load, value};
use crate::c::store;
use crate::layout::{Arguments, SystemCall, Target};
use crate::types::{AtFlags, Errno, Statx, StatxMask};

/// `struct rawstat_arguments`.
#[derive(Clone, Copy)]
#[cfg_attr(test, derive(Default))]
#[repr(C, align(8))]
pub(crate) struct CArguments {
    path: u64,
    buffer: u64,
    dirfd: i32,
    flags: AtFlags,
    mask: StatxMask,
    has_path: u32,
}

crate::types::seen_by_c! {
    CArguments, 32 bytes:
    path 0, buffer 8, dirfd 16, flags 20, mask 24, has_path 28,
}

impl From<CArguments> for Arguments {
    fn from(it: CArguments) -> Arguments {
        Arguments {
            dirfd: it.dirfd,
            path: (it.has_path != 0).then_some(it.path),
            flags: it.flags,
            mask: it.mask,
            buffer: it.buffer,
        }
    }
}

/// `struct rawstat_target`.
#[repr(C)]
struct CTarget {
    path: *const c_char,
    fd: c_int,
    follow: c_int,
}

/// # Safety
///
/// `name` must be null or a C string.
unsafe fn system_call(name: *const c_char, number: c_uint) -> Result<SystemCall, Errno> {
    // SAFETY: the caller guarantees it.
    unsafe { architecture(name) }?
        .call(number)
        .ok_or(Errno::ENOSYS)
}

/// # Safety
///
/// As for [`architecture`]. `numbers` must be null, or aligned and valid for writes of `room`
/// numbers.
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_calls(
    name: *const c_char,
    numbers: *mut c_uint,
    room: usize,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let guest = architecture(name)?;
        let count: usize = guest.calls().count();
        if numbers.is_null() {
            return Err(Errno::EFAULT);
        }
        if room < count {
            return Err(Errno::ERANGE);
        }
        for (index, call) in guest.calls().enumerate() {
            store(numbers.add(index), call.number)?;
        }
        Ok(count as c_int)
    })
}

/// # Safety
///
/// As for [`architecture`], [`load`] and [`store`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_arguments(
    name: *const c_char,
    number: c_uint,
    registers: *const [u64; 6],
    arguments: *mut CArguments,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let call: SystemCall = system_call(name, number)?;
        let it: Arguments = call.arguments(load(registers)?);
        let converted = CArguments {
            path: it.path.unwrap_or(0),
            buffer: it.buffer,
            dirfd: it.dirfd,
            flags: it.flags,
            mask: it.mask,
            has_path: it.path.is_some().into(),
        };
        store(arguments, converted)?;
        Ok(0)
    })
}

/// # Safety
///
/// `path` must be null, or a C string that does not change while the result is in use.
#[inline]
unsafe fn guest_path<'a>(path: *const c_char) -> Option<&'a CStr> {
    // SAFETY: it is not null, so the caller guarantees it.
    (!path.is_null()).then(|| unsafe { CStr::from_ptr(path) })
}

bind_locally!("rawstat_layout_serve_unconfined");

/// # Safety
///
/// As for [`architecture`], [`load`], [`guest_path`] and [`fill`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_serve_unconfined(
    name: *const c_char,
    number: c_uint,
    arguments: *const CArguments,
    path: *const c_char,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let call: SystemCall = system_call(name, number)?;
        let arguments: Arguments = load(arguments)?.into();
        fill(bytes, room, |encoded| {
            call.serve_unconfined(&arguments, guest_path(path), encoded)
        })
    })
}

/// # Safety
///
/// As for [`architecture`], [`load`], [`guest_path`] and [`store`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_target(
    name: *const c_char,
    number: c_uint,
    arguments: *const CArguments,
    path: *const c_char,
    target: *mut CTarget,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let call: SystemCall = system_call(name, number)?;
        let found: CTarget = match call.target(&load(arguments)?.into(), guest_path(path))? {
            Target::Descriptor(fd) => CTarget {
                path: ptr::null(),
                fd,
                follow: 0,
            },
            Target::Path {
                dirfd,
                path,
                follow,
            } => CTarget {
                path: path.as_ptr(),
                fd: dirfd,
                follow: follow.into(),
            },
        };
        store(target, found).map(|()| 0)
    })
}

/// # Safety
///
/// As for [`architecture`], [`load`] and [`fill`].
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_layout_encode_call(
    name: *const c_char,
    number: c_uint,
    status: *const Statx,
    bytes: *mut c_void,
    room: usize,
) -> c_int {
    // SAFETY: the caller guarantees each pointer.
    value(|| unsafe {
        let call: SystemCall = system_call(name, number)?;
        let status: Statx = load(status)?;
        fill(bytes, room, |encoded| {
            call.layout.encode_statx(&status, encoded)
        })
    })
}
