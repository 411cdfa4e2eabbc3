//! Decides which ABI to use: statx, and if that is refused, the newest ABI before it.
//!
//! No refusal is remembered. A seccomp filter can depend on the thread and on the arguments, so
//! whatever one call learns may be false for the next.

#![allow(unsafe_code)]

mod pin;
pub(crate) mod state;

use core::ffi::c_void;

pub(crate) use pin::pin;
pub(crate) use state::{Pin, pinned};

// Not `crate::`, because tests/fallback compiles this module once for each architecture.
use super::arch::{IS_ANDROID, NATIVE};
use super::sys::{self, Bytes, KernelStatx};
use crate::kernel::{OlderAbi, time32};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// The newest ABI before statx. The fallback never goes further down, because oldstat and the
/// 32-bit newstat cut sizes and IDs without an error.
const OLDER: Option<&OlderAbi> = sys::OLDER.first();

/// The lossless ABI that the stat functions use, on an architecture that does not prefer statx.
pub(crate) const LOSSLESS: Option<&OlderAbi> = if NATIVE.prefers_statx { None } else { OLDER };

/// Whether the stat functions try statx first. Android's seccomp filter may kill the process for
/// it.
pub(crate) const STATX_FIRST: bool = NATIVE.prefers_statx && !IS_ANDROID;

/// Makes `request` with statx, or with an older ABI if statx is refused or that ABI is pinned.
///
/// One of the two functions makes the result: from the kernel's `struct statx`, or from the older
/// ABI's status and the mask of its fields.
#[inline(always)] // A further call adds 2 to 4% on i386.
fn call<T>(
    request: &Request,
    from_statx: impl FnOnce(KernelStatx) -> T,
    from_older: impl FnOnce(Stat, StatxMask) -> T,
) -> Result<T, Errno> {
    let pin: Option<&Pin> = pinned();
    let mut refusal = Errno::ENOSYS;
    if pin.map_or(!IS_ANDROID, |pin| pin.abi == Abi::Statx) {
        match sys::statx(request, &mut Bytes::uninit()) {
            Ok(status) => {
                state::set_statx_has_worked();
                return Ok(from_statx(status));
            }
            // A missing file then costs one system call.
            Err(errno) if errno.is_lookup_error() && state::statx_has_worked() => {
                return Err(errno);
            }
            Err(errno) if pin.is_some() || OLDER.is_none() => return Err(errno),
            Err(errno) => {
                refusal = confirm_refusal(errno, request.dirfd, request.flags, request.mask)?;
            }
        }
    }

    let older: &OlderAbi = OLDER.ok_or(refusal)?;
    // Some kernels reject this flag here. Omitting it cannot make the result stale.
    let plain: Request = request.without(AtFlags::STATX_DONT_SYNC);
    let stat: Stat = match read_older(older, pin, plain) {
        Err(Errno::ENOSYS) => return Err(refusal),
        result => result?,
    };

    let ambiguous: StatxMask = match request.sign_extends {
        true => StatxMask::empty(),
        false => time32::ambiguous(&older.layout, &stat),
    };
    if ambiguous.intersects(request.mask) {
        return Err(Errno::EOVERFLOW);
    }
    let filled: StatxMask = pin.map_or(older.layout.mask(), |pin| pin.mask);
    Ok(from_older(stat, filled - ambiguous))
}

/// Returns `Ok(errno)` if statx itself was refused, and otherwise the error for the caller.
///
/// The probe is the same call for `/`. A filter cannot read a path, so it treats the two alike.
/// This takes no `Request`, which a call would then have to store even if it succeeds.
#[cold]
fn confirm_refusal(
    errno: Errno,
    dirfd: i32,
    flags: AtFlags,
    mask: StatxMask,
) -> Result<Errno, Errno> {
    if errno.is_transient() {
        return Err(errno);
    }
    if errno == Errno::ENOSYS || errno == Errno::EPERM {
        return Ok(errno);
    }
    let probe = Request {
        mask,
        ..Request::lenient_fstatat(dirfd, RawPath::new(c"/"), flags)
    };
    match sys::statx(&probe, &mut Bytes::uninit()) {
        Ok(_) => {
            state::set_statx_has_worked();
            Err(errno)
        }
        Err(probed) if probed.is_transient() => Err(probed),
        Err(_) => Ok(errno),
    }
}

/// Makes `request` with `older`, which must be [`OLDER`], or with the pinned ABI in its place.
#[inline(always)] // The kind of call must remain a constant, so that the others are compiled out.
fn read_older(older: &OlderAbi, pin: Option<&Pin>, request: Request) -> Result<Stat, Errno> {
    // SAFETY: `older_into` writes all members of that ABI's struct or none, and `read_stat` passes
    // it an aligned buffer with room for them.
    unsafe {
        sys::read_stat(
            &older.layout,
            #[inline(always)] // As for the function.
            |buffer| older_into(pin, request, buffer),
        )
    }
}

/// Makes `request` with [`OLDER`] or the pinned ABI, and leaves the struct of `OLDER` in `buffer`.
///
/// # Safety
///
/// `buffer` must be null, or valid for writes of that struct and aligned as C aligns it.
#[inline(always)] // The kind of call must remain a constant, so that the others are compiled out.
pub(crate) unsafe fn older_into(
    pin: Option<&Pin>,
    request: Request,
    buffer: *mut c_void,
) -> Result<(), Errno> {
    let Request {
        call,
        dirfd,
        path,
        flags,
        ..
    } = request;
    // SAFETY: `OLDER` is native, and the caller guarantees the buffer for either function.
    unsafe {
        match pin {
            Some(pin) => (pin.stat)(dirfd, path, buffer, flags, call)?,
            None => sys::call_raw(OLDER.ok_or(Errno::ENOSYS)?, request, buffer)?,
        }
    }
    Ok(())
}

/// [`call`] for a function that stands in for statx, and so must not ignore `FORCE_SYNC`.
#[inline(always)] // As for `call`.
pub(crate) fn call_as_statx<T>(
    request: &Request,
    from_statx: impl FnOnce(KernelStatx) -> T,
    from_older: impl FnOnce(Stat, StatxMask) -> T,
) -> Result<T, Errno> {
    let if_synchronised = |stat: Stat, mask: StatxMask| {
        // SAFETY: the kernel has described the file, so it has read the path unless that is null.
        let is_empty = || matches!(unsafe { sys::first_byte(request.path) }, None | Some(0));
        // For a descriptor, fstatat ignores the flag and may return a stale status.
        if request.flags.contains(AtFlags::STATX_FORCE_SYNC) && is_empty() {
            return Err(Errno::EINVAL);
        }
        Ok(from_older(stat, mask))
    };
    call(request, |status| Ok(from_statx(status)), if_synchronised)?
}

/// Implements `statx`.
#[inline]
pub(crate) fn statx(request: Request) -> Result<Statx, Errno> {
    let extend =
        |stat: Stat, mask: StatxMask| Statx::new(time32::clear_times(stat, mask)).with_mask(mask);
    let mut status: Statx = call_as_statx(&request, |status| status.to_statx(), extend)?;
    // Storing the fields once, for both kinds of ABI, avoids a call of `memset` on riscv64.
    status._reserved = [0; 14];
    status.forget_placeholders();
    Ok(status)
}

/// Implements `stat`, `lstat`, `fstat` and `fstatat`.
#[inline(always)] // The kind of call must remain a constant, so that the others are compiled out.
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    match LOSSLESS {
        Some(older) => read_older(older, pinned(), request),
        None => stat_with_fallback(
            request.call,
            request.dirfd,
            request.path,
            request.flags,
            request.sign_extends,
        ),
    }
}

/// Every call site shares this. Separate arguments take less code than a `Request` in memory.
fn stat_with_fallback(
    kind: Call,
    dirfd: i32,
    path: RawPath,
    flags: AtFlags,
    sign_extends: bool,
) -> Result<Stat, Errno> {
    let request = Request {
        sign_extends,
        ..Request::new(kind, dirfd, path, flags | AtFlags::NO_AUTOMOUNT)
    };
    call(&request, |status| status.to_stat(), |stat, _| stat)
}

/// The ABI that `stat` tries first.
#[inline]
pub(crate) fn current() -> Abi {
    match (pinned(), OLDER) {
        (Some(pin), _) => pin.abi,
        (None, Some(older)) if !STATX_FIRST => older.abi,
        _ => Abi::Statx,
    }
}
