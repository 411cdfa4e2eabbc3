//! Makes one request with exactly one ABI. This module holds no state and never falls back.

#![allow(unsafe_code)]

mod buffer;
#[cfg_attr(all(miri, not(test)), path = "miri.rs")]
mod raw;

use core::ffi::c_void;

#[allow(unused_imports, reason = "only the POSIX functions need the last two")]
pub(crate) use buffer::{
    Bytes, KernelStatx, read_stat, write_padded_stat, write_stat, write_statx,
};

// Not `crate::`, because tests/fallback compiles this module once for each architecture.
use super::arch::{self, IS_ANDROID, NATIVE};
use crate::kernel::OlderAbi;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{AT_FDCWD, Abi, AtFlags, Errno, Stat};

/// The ABIs before statx that the library uses, newest first.
pub(crate) const OLDER: &[OlderAbi] = NATIVE.older.split_at(NATIVE.abis.len() - 1).0;

/// Makes `request` with statx.
#[inline]
pub(crate) fn statx<'a>(request: &Request, bytes: &'a mut Bytes) -> Result<KernelStatx<'a>, Errno> {
    // SAFETY: statx writes its whole struct or nothing, and the buffer has room for that. A
    // `Request` never has the reserved mask bit.
    unsafe { buffer::read_statx(bytes, |buffer| raw::statx(request, buffer)) }
}

/// Implements the stat functions with `abi`. One that the library does not use here is `ENOSYS`.
#[inline(always)] // With a constant ABI, the code of the others is left out.
pub(crate) fn stat(abi: Abi, request: Request) -> Result<Stat, Errno> {
    match abi {
        Abi::Statx => {
            let request: Request = request.with(AtFlags::NO_AUTOMOUNT);
            Ok(statx(&request, &mut Bytes::uninit())?.to_stat())
        }
        Abi::Stat64 => older(Abi::Stat64, request),
        Abi::Newstat => older(Abi::Newstat, request),
        Abi::Oldstat => older(Abi::Oldstat, request),
    }
}

/// The part of [`stat`] that is for an ABI before statx.
#[inline(always)] // With a constant ABI, this reduces to one system call and its conversion.
fn older(abi: Abi, request: Request) -> Result<Stat, Errno> {
    let abi: &OlderAbi = OlderAbi::find(OLDER, abi).ok_or(Errno::ENOSYS)?;
    // SAFETY: the ABI is native, and its calls write all members of its struct or none.
    unsafe {
        read_stat(
            &abi.layout,
            #[inline(always)] // As for the function.
            |buffer| call_raw(abi, request, buffer),
        )
    }
}

/// Makes `request` with an ABI before statx, and leaves the kernel's own struct in `buffer`.
///
/// # Safety
///
/// `abi` must be one of the native kernel's, and `buffer` must be null or valid for writes of its
/// struct.
#[inline(always)] // With a constant ABI and kind of call, this reduces to one system call.
pub(crate) unsafe fn call_raw(
    abi: &OlderAbi,
    request: Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let dirfd: i32 = request.dirfd;
    let path: RawPath = request.path;
    let own_number: Option<u32> = match request.call {
        Call::Fstat if !NATIVE.avoids_fstat => abi.fstat,
        // Some Android filters kill for x86_64's `lstat`, and for `stat64` and `lstat64`.
        _ if (abi.abi == Abi::Newstat || IS_ANDROID) && abi.fstatat.is_some() => None,
        Call::Stat => abi.stat,
        Call::Lstat => abi.lstat,
        Call::Fstat | Call::Fstatat => None,
    };
    // fstatat implies `AT_NO_AUTOMOUNT`, and gVisor rejects it.
    let flags: AtFlags = request.flags - AtFlags::NO_AUTOMOUNT;
    // SAFETY: each number belongs to the call that is made, and the caller guarantees the rest.
    unsafe {
        match (own_number, abi.fstatat) {
            (Some(fstat), _) if request.call == Call::Fstat => raw::fstat(fstat, dirfd, buffer),
            (Some(stat), _) => raw::stat(stat, path, buffer),
            (None, Some(fstatat)) => raw::fstatat(fstatat, dirfd, path, buffer, flags),
            (None, None) => emulate_fstatat(abi, request, buffer),
        }
    }
}

/// `fstatat` for an ABI that lacks it. A path that is relative to `dirfd` is `ENOSYS`.
///
/// # Safety
///
/// As for [`call_raw`].
#[inline]
unsafe fn emulate_fstatat(
    abi: &OlderAbi,
    request: Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let stat: u32 = abi.stat.ok_or(Errno::ENOSYS)?;
    let lstat: u32 = abi.lstat.ok_or(Errno::ENOSYS)?;
    let fstat: u32 = abi.fstat.ok_or(Errno::ENOSYS)?;
    // These calls cannot synchronise, and ignoring that flag could make the result stale.
    if !(AtFlags::KNOWN - AtFlags::STATX_FORCE_SYNC).contains(request.flags) {
        return Err(Errno::EINVAL);
    }
    // The path's first byte decides what to do. But a pointer from C may be invalid, so the kernel
    // gets it first, although for a relative path it may then look at the wrong file.
    let follows: bool = !request.flags.contains(AtFlags::SYMLINK_NOFOLLOW);
    // SAFETY: both numbers belong to this ABI, and the caller guarantees the buffer.
    let result: Result<(), Errno> =
        unsafe { raw::stat(if follows { stat } else { lstat }, request.path, buffer) };
    // After these errors, the kernel may not have read the path.
    if result
        .is_err_and(|errno| matches!(errno, Errno::EFAULT | Errno::ENOSYS) || errno.is_transient())
    {
        return result;
    }
    // SAFETY: the result is the kernel's, which has then read the path, or else a filter's. Under
    // a filter, `RawPath::unchecked` requires a valid pointer or null.
    let first: Option<u8> = unsafe { first_byte(request.path) };
    let allows_empty: bool = request.flags.contains(AtFlags::EMPTY_PATH);
    // SAFETY: each number belongs to the call that is made, and the caller guarantees the buffer.
    unsafe {
        match (request.dirfd, first) {
            (_, None) => Err(Errno::EFAULT),
            (AT_FDCWD, Some(0)) if allows_empty => raw::stat(stat, RawPath::new(c"."), buffer),
            (fd, Some(0)) if allows_empty => raw::fstat(fstat, fd, buffer),
            (AT_FDCWD, _) | (_, Some(0 | b'/')) => result,
            _ => Err(Errno::ENOSYS),
        }
    }
}

/// The first byte of `path`, or `None` if that is null.
///
/// # Safety
///
/// `path` must be null or readable. One from C need not be, until the kernel has read it.
#[inline]
pub(crate) unsafe fn first_byte(path: RawPath) -> Option<u8> {
    // SAFETY: the caller guarantees it.
    unsafe { path.start.cast::<u8>().as_ref() }.copied()
}
