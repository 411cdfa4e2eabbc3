//! Decides which ABI to use.
//!
//! Only two kinds of POSIX function bypass this module, and so also a pin: those whose struct is
//! the kernel's own lossless one, and `__xstat` when it is asked for the kernel's struct.

#![allow(unsafe_code)]

mod probe;
mod state;

use core::ffi::c_void;

pub(crate) use state::pinned;

// Not `crate::`, because tests/fallback compiles this module once for each architecture.
use super::arch::{IS_ANDROID, NATIVE};
use super::sys::{self, Bytes, KernelStatx, OLDER, StatBuffer, StatxBuffer};
use crate::kernel::OlderAbi;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// The lossless ABI that the stat functions use, on an architecture that does not prefer statx.
pub(crate) const LOSSLESS: Option<&OlderAbi> = match NATIVE.prefers_statx {
    true => None,
    false => OLDER.first(),
};

/// Android's seccomp filter may kill the process for statx, so there it must be pinned to be used.
pub(crate) const STATX_FIRST: bool = NATIVE.prefers_statx && !IS_ANDROID;

/// Makes `request` with the newest ABI that works, or with `only` that one. One of the two
/// functions makes the result, from the kernel's `struct statx` or from an older ABI's status and
/// the mask of its fields.
#[inline(always)] // A further call adds 2 to 4% on i386.
pub(crate) fn call<T>(
    only: Option<Abi>,
    request: &Request,
    from_statx: impl FnOnce(KernelStatx) -> T,
    from_older: impl FnOnce(Stat, StatxMask) -> T,
) -> Result<T, Errno> {
    let mut bytes: Bytes = Bytes::uninit();
    let mut block: Option<Errno> = only.map_or_else(state::statx_block, |_| None);
    if only.map_or(block.is_none(), |abi| abi == Abi::Statx) {
        let mut buffer: StatxBuffer = StatxBuffer::new(&mut bytes);
        let Err(errno) = call_statx(request, &mut buffer) else {
            return Ok(from_statx(buffer.written()?));
        };
        // Once statx has worked, a missing file costs one system call.
        let is_final: bool =
            (errno.is_lookup_error() && state::statx_has_worked()) || only.is_some();
        if is_final || !probe::confirm_statx_blocked(errno, request.flags)? {
            return Err(errno);
        }
        block = Some(errno);
    }
    let mut buffer: StatBuffer = StatBuffer::new(&mut bytes);
    call_older(only, block.unwrap_or(Errno::ENOSYS), request, &mut buffer)?;
    Ok(from_older(buffer.to_stat()?, buffer.written()?.mask()))
}

/// The part of [`call`] that is for statx. It omits the optional flags that statx rejects.
#[inline]
fn call_statx(request: &Request, buffer: &mut StatxBuffer) -> Result<(), Errno> {
    let mut request: Request = request.without(state::unknown_flags());
    while let Err(errno) = sys::statx(&request, buffer) {
        if errno != Errno::EINVAL {
            return Err(errno);
        }
        let unknown: AtFlags = probe::confirm_unknown_flags(request.flags)?;
        if unknown.is_empty() {
            return Err(errno);
        }
        request.flags -= unknown;
    }
    buffer.written().map(|_| state::set_statx_has_worked())
}

/// The part of [`call`] that is for the ABIs before statx. `block` is the errno from statx.
#[cold]
#[inline(never)]
fn call_older(
    only: Option<Abi>,
    block: Errno,
    request: &Request,
    buffer: &mut StatBuffer,
) -> Result<(), Errno> {
    let request: Request = request.without(AtFlags::OPTIONAL);
    let mut index: usize = match only {
        Some(abi) => OLDER
            .iter()
            .position(|it| it.abi == abi)
            .ok_or(Errno::ENOSYS)?,
        None => state::missing_abis(request.call),
    };
    let result: Result<(), Errno> = loop {
        match sys::older_at(index, &request, buffer).and_then(|()| buffer.written()) {
            Err(Errno::ENOSYS) if only.is_none() => index = fall_back(index, request.call, block)?,
            result => break result.map(drop),
        }
    };
    // A filter may block only some arguments, so a call that no ABI serves records nothing.
    if only.is_none() && result.err().is_none_or(Errno::is_lookup_error) {
        state::set_fallback(block, request.call, index);
    }
    result
}

/// The index of the next ABI, if the kernel lacks `call` in the one at `index`.
#[inline(never)]
fn fall_back(index: usize, call: Call, block: Errno) -> Result<usize, Errno> {
    match probe::confirm_missing(index, call)? {
        true if index + 1 < OLDER.len() => Ok(index + 1),
        // There is nothing to fall back to, so the cause is whatever blocked statx.
        true => Err(block),
        false => Err(Errno::ENOSYS),
    }
}

/// Implements `statx`.
#[inline]
pub(crate) fn statx(request: Request) -> Result<Statx, Errno> {
    let extend = |stat: Stat, mask: StatxMask| Statx::new(stat).with_mask(mask);
    let mut status: Statx = call(pinned(), &request, |status| status.to_statx(), extend)?;
    // Storing the fields once, for both kinds of ABI, avoids a call of `memset` on riscv64.
    status._reserved = [0; 14];
    Ok(status)
}

/// Implements the stat functions with exactly one ABI.
#[inline(always)] // With a constant ABI, the code of the others is left out.
pub(crate) fn stat_with(abi: Abi, request: Request) -> Result<Stat, Errno> {
    let plain: Request = request.without(AtFlags::OPTIONAL);
    match abi {
        Abi::Statx => {
            let mut bytes: Bytes = Bytes::uninit();
            let mut buffer: StatxBuffer = StatxBuffer::new(&mut bytes);
            call_statx(&request.with(AtFlags::NO_AUTOMOUNT), &mut buffer)?;
            Ok(buffer.written()?.to_stat())
        }
        Abi::Stat64 => sys::older(Abi::Stat64, plain),
        Abi::Newstat => sys::older(Abi::Newstat, plain),
        Abi::Oldstat => sys::older(Abi::Oldstat, plain),
    }
}

/// Implements `stat`, `lstat`, `fstat` and `fstatat`. With a lossless ABI that is one system call,
/// unless an ABI is pinned.
#[inline(always)] // The kind of call must remain a constant, so that the others are compiled out.
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    /// Every call site shares this. Separate arguments take less code than a `Request` in memory.
    #[cfg_attr(rawstat_archive, inline(always))] // There the caller is shared; a call adds 4%.
    fn shared(kind: Call, dirfd: i32, path: RawPath, flags: AtFlags) -> Result<Stat, Errno> {
        let on_android: Option<Abi> = NATIVE.abis.get(1).copied().filter(|_| !STATX_FIRST);
        let request = Request::new(kind, dirfd, path, flags | AtFlags::NO_AUTOMOUNT);
        call(
            pinned().or(on_android),
            &request,
            |status| status.to_stat(),
            |stat, _| stat,
        )
    }
    let dirfd: i32 = request.dirfd;
    let path: RawPath = request.path;
    let flags: AtFlags = request.flags;
    let Some(abi) = LOSSLESS else {
        return shared(request.call, dirfd, path, flags);
    };
    // SAFETY: the ABI is the first of `OLDER`, and both functions write all members of its struct
    // or none. The buffer is aligned and has room for that.
    unsafe {
        sys::read_stat(
            &abi.layout,
            #[inline(always)] // As for the function.
            |buffer| {
                match state::pinned_stat() {
                    Some(stat) => stat(dirfd, path, buffer, flags, request.call)?,
                    None => sys::call_raw(abi, request, buffer)?,
                }
                Ok(())
            },
        )
    }
}

/// The [`state::PinnedStat`].
///
/// # Safety
///
/// `buffer` must be aligned, and valid for writes of the lossless ABI's struct.
unsafe fn pinned_stat(
    dirfd: i32,
    path: RawPath,
    buffer: *mut c_void,
    flags: AtFlags,
    call: Call,
) -> Result<(), Errno> {
    let lossless: &OlderAbi = LOSSLESS.ok_or(Errno::ENOSYS)?;
    let request = Request::new(call, dirfd, path, flags);
    // SAFETY: that ABI is native, and the caller guarantees the buffer.
    unsafe {
        match pinned() {
            Some(abi) if abi != lossless.abi => {
                stat_with(abi, request).map(|stat| sys::write_stat(&lossless.layout, &stat, buffer))
            }
            _ => sys::call_raw(lossless, request, buffer),
        }
    }
}

/// Makes all later calls use `abi`.
#[inline]
pub(crate) fn pin(abi: Abi) -> Result<(), Errno> {
    if !NATIVE.abis.contains(&abi) {
        return Err(Errno::ENOSYS);
    }
    state::set_pinned(abi, LOSSLESS.and(Some(pinned_stat)));
    Ok(())
}

/// The ABI that `stat` would try first.
#[inline]
pub(crate) fn current() -> Abi {
    match (pinned(), OLDER.get(state::missing_abis(Call::Stat))) {
        (Some(pinned), _) => pinned,
        (None, Some(older)) if !STATX_FIRST || state::statx_block().is_some() => older.abi,
        _ => Abi::Statx,
    }
}
