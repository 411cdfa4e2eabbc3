//! Picks the system call of an ABI before statx that implements a request.

use core::ffi::c_void;

use super::OLDER;
use crate::kernel::OlderAbi;
use crate::sys::{self, StatxBuffer};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{AT_FDCWD, Abi, AtFlags, Errno, Stat, StatxMask};

/// Makes the system call of `abi` that implements `request`.
///
/// # Safety
///
/// `abi` must be native, and `buffer` must be null or have room for its struct.
#[inline(always)] // With a constant ABI and kind of call, this reduces to one system call.
pub(crate) unsafe fn call(
    abi: &OlderAbi,
    request: Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    // newfstatat serves every path where it exists, because some Android filters kill the process
    // for x86_64's `lstat`.
    let only_fstatat: bool = abi.abi == Abi::Newstat && abi.fstatat.is_some();
    let Request { dirfd, path, .. } = request;
    // SAFETY: each number belongs to the call that is made, and the caller guarantees the rest.
    unsafe {
        match (request.call, abi) {
            (
                Call::Fstat,
                &OlderAbi {
                    fstat: Some(number),
                    ..
                },
            ) => sys::fstat(number, dirfd, buffer),
            (
                Call::Stat,
                &OlderAbi {
                    stat: Some(number), ..
                },
            )
            | (
                Call::Lstat,
                &OlderAbi {
                    lstat: Some(number),
                    ..
                },
            ) if !only_fstatat => sys::stat(number, path, buffer),
            (
                _,
                &OlderAbi {
                    fstatat: Some(number),
                    ..
                },
            ) => {
                // fstatat implies `AT_NO_AUTOMOUNT`, and gVisor rejects it and the sync flags.
                let mut flags: AtFlags = request.flags - AtFlags::NO_AUTOMOUNT;
                loop {
                    match sys::fstatat(number, dirfd, path, buffer, flags) {
                        Err(Errno::EINVAL) if flags.intersects(AtFlags::SYNC) => {
                            flags -= AtFlags::SYNC
                        }
                        result => return result,
                    }
                }
            }
            _ => emulate_fstatat(abi, request, buffer),
        }
    }
}

/// One copy of [`call`], for an ABI that is chosen at run time.
///
/// # Safety
///
/// As for [`call`].
#[inline(never)]
pub(super) unsafe fn call_any(
    abi: Abi,
    request: &Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let abi: &OlderAbi = OlderAbi::find(OLDER, abi).ok_or(Errno::ENOSYS)?;
    // SAFETY: the caller guarantees it.
    unsafe { call(abi, *request, buffer) }
}

/// Calls an ABI before statx, stores the result as statx would, and returns `abi`. One that the
/// library does not use on this architecture is `ENOSYS`.
#[inline(never)]
pub(super) fn call_as_statx(
    abi: Abi,
    request: &Request,
    buffer: &mut StatxBuffer,
) -> Result<Abi, Errno> {
    let request: Request = request.without(AtFlags::OPTIONAL);
    // Each arm has a constant layout, which makes its conversion a plain copy.
    let (stat, mask): (Stat, StatxMask) = match abi {
        Abi::Stat64 => read(const { OlderAbi::find(OLDER, Abi::Stat64) }, &request)?,
        Abi::Newstat => read(const { OlderAbi::find(OLDER, Abi::Newstat) }, &request)?,
        Abi::Oldstat => read(const { OlderAbi::find(OLDER, Abi::Oldstat) }, &request)?,
        Abi::Statx => return Err(Errno::ENOSYS),
    };
    buffer.set(&stat, mask);
    Ok(abi)
}

/// Calls `abi`, and returns the status with the mask of the fields that it has.
#[inline(always)] // The layout must remain a constant.
fn read(abi: Option<&OlderAbi>, request: &Request) -> Result<(Stat, StatxMask), Errno> {
    let abi: &OlderAbi = abi.ok_or(Errno::ENOSYS)?;
    // SAFETY: the system call writes the struct of this ABI, or nothing.
    let stat: Stat =
        unsafe { sys::read_stat(&abi.layout, |bytes| call_any(abi.abi, request, bytes)) }?;
    Ok((stat, abi.layout.mask()))
}

/// `fstatat` for an ABI that lacks it. A path that is relative to `dirfd` is `ENOSYS`.
///
/// # Safety
///
/// As for [`call`].
#[inline]
unsafe fn emulate_fstatat(
    abi: &OlderAbi,
    request: Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let Request {
        dirfd, path, flags, ..
    } = request;
    let (Some(stat), Some(lstat), Some(fstat)) = (abi.stat, abi.lstat, abi.fstat) else {
        return Err(Errno::ENOSYS);
    };
    if !AtFlags::KNOWN.contains(flags) {
        return Err(Errno::EINVAL);
    }
    // The path's first byte decides what to do. But a pointer from C may be invalid, so the kernel
    // must read it first.
    let by_path: u32 = if flags.contains(AtFlags::SYMLINK_NOFOLLOW) {
        lstat
    } else {
        stat
    };
    // SAFETY: the caller guarantees it.
    let result: Result<(), Errno> = unsafe { sys::stat(by_path, path, buffer) };
    if result.is_err_and(|errno| !errno.is_lookup_error()) {
        return result;
    }
    // SAFETY: the kernel has just read that byte, and the caller guarantees the rest.
    unsafe {
        match (
            dirfd,
            path.start.cast::<u8>().read(),
            flags.contains(AtFlags::EMPTY_PATH),
        ) {
            (AT_FDCWD, 0, true) => sys::stat(stat, RawPath::new(c"."), buffer),
            (_, 0, true) => sys::fstat(fstat, dirfd, buffer),
            (AT_FDCWD, _, _) | (_, 0 | b'/', _) => result,
            _ => Err(Errno::ENOSYS),
        }
    }
}
