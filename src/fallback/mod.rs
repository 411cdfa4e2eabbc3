//! Decides which system call to use. Every Rust and C entry point goes through this module.

#![allow(unsafe_code)]

pub(crate) mod older;
mod pin;
mod probe;
mod state;

pub(crate) use pin::pin;

use crate::arch::NATIVE;
use crate::kernel::OlderAbi;
use crate::sys::{self, StatxBuffer};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat};

/// The ABIs before statx that the library uses, newest first.
pub(crate) const OLDER: &[OlderAbi] = NATIVE.older.split_at(NATIVE.abis.len() - 1).0;

/// The lossless ABI that the stat functions use, on an architecture that does not prefer statx.
pub(crate) const LOSSLESS: Option<&OlderAbi> = if NATIVE.prefers_statx {
    None
} else {
    OLDER.first()
};

/// Android's seccomp filter may kill the process for statx, so there it must be pinned to be used.
pub(crate) const STATX_FIRST: bool = NATIVE.prefers_statx && !cfg!(target_os = "android");

/// Implements `stat`, `lstat`, `fstat` and `fstatat`.
#[inline(always)] // The kind of call must remain a constant, so that the others are compiled out.
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    match LOSSLESS {
        // SAFETY: both functions write the struct of this ABI, or nothing.
        Some(abi) => unsafe {
            sys::read_stat(&abi.layout, |buffer| {
                match state::pinned_stat() {
                    Some(stat) => stat(
                        request.dirfd,
                        request.path,
                        buffer,
                        request.flags,
                        request.call,
                    )?,
                    None => older::call(abi, request, buffer)?,
                }
                Ok(())
            })
        },
        None if STATX_FIRST => StatxBuffer::with(|buffer| {
            statx(&request.with(AtFlags::NO_AUTOMOUNT), buffer)?;
            buffer.to_stat()
        }),
        None => stat_with(state::pinned().unwrap_or(NATIVE.abis[1]), request),
    }
}

/// [`stat`] for a function that is inlined into its callers. Where statx comes first, they all
/// share one copy.
#[inline(always)] // As for `stat`.
pub(crate) fn stat_at_call_site(request: Request) -> Result<Stat, Errno> {
    /// Separate arguments take less code at each call site than a `Request` in memory.
    fn shared(call: Call, dirfd: i32, path: RawPath, flags: AtFlags) -> Result<Stat, Errno> {
        stat(Request::new(call, dirfd, path, flags))
    }
    if STATX_FIRST {
        shared(request.call, request.dirfd, request.path, request.flags)
    } else {
        stat(request)
    }
}

/// Implements the stat functions with exactly one ABI.
pub(crate) fn stat_with(abi: Abi, request: Request) -> Result<Stat, Errno> {
    StatxBuffer::with(|buffer| {
        call(abi, &request.with(AtFlags::NO_AUTOMOUNT), buffer)?;
        buffer.to_stat()
    })
}

/// Fills `buffer` with the newest ABI that works, and returns which one that was.
#[inline] // A further call around the system call adds 2 to 4% to the time on i386.
pub(crate) fn statx(request: &Request, buffer: &mut StatxBuffer) -> Result<Abi, Errno> {
    match state::pinned() {
        Some(abi) => call(abi, request, buffer),
        None if state::statx_block().is_some() => call_older(request, buffer),
        None => match call_statx(request, buffer) {
            Err(errno) if probe::confirm_statx_blocked(errno, request.flags)? => {
                call_older(request, buffer)
            }
            result => result,
        },
    }
}

/// The ABI that `stat` would try first.
#[inline]
pub(crate) fn current() -> Abi {
    match (state::pinned(), OLDER.get(state::missing_abis(Call::Stat))) {
        (Some(pinned), _) => pinned,
        (None, Some(older)) if !STATX_FIRST || state::statx_block().is_some() => older.abi,
        _ => Abi::Statx,
    }
}

/// Fills `buffer` with exactly one ABI.
#[inline]
fn call(abi: Abi, request: &Request, buffer: &mut StatxBuffer) -> Result<Abi, Errno> {
    match abi {
        Abi::Statx => call_statx(request, buffer),
        _ => older::call_as_statx(abi, request, buffer),
    }
}

/// Calls statx without the optional flags that it is known to reject.
fn call_statx(request: &Request, buffer: &mut StatxBuffer) -> Result<Abi, Errno> {
    loop {
        let Request {
            dirfd,
            path,
            flags,
            mask,
            ..
        } = request.without(state::unknown_flags());
        // SAFETY: the buffer is a `struct statx`.
        match unsafe { sys::statx(dirfd, path, flags, mask, buffer.as_mut_ptr()) } {
            Ok(()) => break,
            Err(Errno::EINVAL) if probe::confirm_unknown_flags(flags)? => continue,
            Err(errno) => return Err(errno),
        }
    }
    buffer.written()?;
    state::set_statx_has_worked();
    Ok(Abi::Statx)
}

/// Fills `buffer` with the newest ABI before statx that the kernel has.
#[cold]
#[inline(never)]
fn call_older(request: &Request, buffer: &mut StatxBuffer) -> Result<Abi, Errno> {
    for (index, &OlderAbi { abi, .. }) in OLDER
        .iter()
        .enumerate()
        .skip(state::missing_abis(request.call))
    {
        match older::call_as_statx(abi, request, buffer) {
            Err(Errno::ENOSYS) if probe::confirm_missing(abi, request.call)? => {
                // The oldest is tried every time: a filter may block it in one thread only.
                state::set_missing_abis(request.call, (index + 1).min(OLDER.len() - 1));
            }
            result => return result,
        }
    }
    // There is nothing to fall back to, so the cause is whatever blocked statx.
    Err(state::statx_block().unwrap_or(Errno::ENOSYS))
}
