//! Tells a blocked system call from one file's error.
//!
//! A seccomp filter can return any errno, and so can a FUSE file. Only a probe with invalid
//! arguments, which never reaches a file system, tells them apart. If a probe fails with a
//! transient error, these functions return that error and record nothing.

use core::ptr;

use super::{OLDER, older, state};
use crate::sys;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{AT_FDCWD, Abi, AtFlags, Errno, StatxMask};

/// Whether statx with `flags` failed with `errno` because it is blocked. If so, that is recorded.
#[cold]
#[inline(never)]
pub(super) fn confirm_statx_blocked(errno: Errno, flags: AtFlags) -> Result<bool, Errno> {
    if OLDER.is_empty()
        || errno.is_transient()
        || (errno.is_lookup_error() && state::statx_has_worked())
    {
        return Ok(false);
    }
    // A working statx rejects the reserved mask bit with EINVAL, before it allocates or waits for
    // anything, and otherwise the descriptor with EBADF. The probe provokes an errno other than the
    // one just seen, so a filter that returns the same errno for every call cannot pass. It keeps
    // the optional flags: if a filter blocks one of those, the fallback is safer than dropping it.
    let mask: StatxMask = if errno == Errno::EINVAL {
        StatxMask::empty()
    } else {
        StatxMask::RESERVED
    };
    let probed: Option<Errno> =
        probe_statx((flags & AtFlags::OPTIONAL) - state::unknown_flags(), mask)?;
    let works: bool = matches!(probed, Some(Errno::EINVAL | Errno::EBADF)) && probed != Some(errno);
    if works {
        state::set_statx_has_worked();
    } else {
        state::set_statx_block(errno);
    }
    Ok(!works)
}

/// Whether statx works, but rejects an optional one of `flags` with `EINVAL`. If so, that flag is
/// left out from now on. Each is probed alone, so that a rejected sync flag does not also remove
/// `AT_NO_AUTOMOUNT`.
#[cold]
#[inline(never)]
pub(super) fn confirm_unknown_flags(flags: AtFlags) -> Result<bool, Errno> {
    let probe = |flags: AtFlags| probe_statx(flags, StatxMask::empty());
    if !flags.intersects(AtFlags::OPTIONAL) || probe(AtFlags::empty())? != Some(Errno::EBADF) {
        return Ok(false);
    }
    let mut unknown = AtFlags::empty();
    for flag in [flags & AtFlags::NO_AUTOMOUNT, flags & AtFlags::SYNC] {
        if !flag.is_empty() && probe(flag)? == Some(Errno::EINVAL) {
            unknown |= flag;
        }
    }
    state::add_unknown_flags(unknown);
    Ok(!unknown.is_empty())
}

/// Whether the kernel lacks `call` in `abi`. One that has it returns `EFAULT` for
/// the null path, or `EBADF` for the descriptor.
#[inline]
pub(super) fn confirm_missing(abi: Abi, call: Call) -> Result<bool, Errno> {
    let path: RawPath = RawPath::unchecked(ptr::null());
    let request = Request::new(call, AT_FDCWD, path, AtFlags::empty());
    // SAFETY: the buffer is null.
    let result: Result<(), Errno> = unsafe { older::call_any(abi, &request, ptr::null_mut()) };
    Ok(errno_of(result)? == Some(Errno::ENOSYS))
}

/// The errno of statx for an invalid descriptor. A null path would not do, because qemu-user
/// rejects it without making the call that its host's filter blocks.
#[inline(never)]
fn probe_statx(flags: AtFlags, mask: StatxMask) -> Result<Option<Errno>, Errno> {
    // SAFETY: the buffer is null.
    errno_of(unsafe {
        sys::statx(
            -1,
            RawPath::new(c""),
            flags | AtFlags::EMPTY_PATH,
            mask,
            ptr::null_mut(),
        )
    })
}

/// The errno of a probe, or `Err` if that is transient. A filter can also make a probe succeed.
#[inline]
fn errno_of(result: Result<(), Errno>) -> Result<Option<Errno>, Errno> {
    match result {
        Err(errno) if errno.is_transient() => Err(errno),
        _ => Ok(result.err()),
    }
}
