//! Tells a blocked system call from one file's error.
//!
//! A seccomp filter can return any errno, and so can a FUSE file. Only a probe, which never reaches
//! a file system, tells them apart. Its pointers are valid, but its path is empty and its
//! descriptor is -1. A probe's transient error is returned, and nothing is recorded.

use super::state;
use super::sys::{self, Bytes, StatBuffer, StatxBuffer};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{AtFlags, Errno, StatxMask};

/// Whether statx with `flags` failed with `errno` because it is blocked. A block is not recorded.
#[cold]
#[inline(never)]
pub(super) fn confirm_statx_blocked(errno: Errno, flags: AtFlags) -> Result<bool, Errno> {
    if errno.is_transient() || sys::OLDER.is_empty() {
        return Ok(false);
    }
    // The probe must fail differently from the call, or a filter that always returns `errno` would
    // look like a working statx. The reserved mask bit gives EINVAL, before the kernel allocates or
    // waits for anything. Without that bit, the invalid descriptor gives EBADF.
    let mask: StatxMask = match errno {
        Errno::EINVAL => StatxMask::empty(),
        _ => StatxMask::RESERVED,
    };
    // If a filter blocks an optional flag, the fallback is safer than dropping the flag.
    let flags: AtFlags = (flags & AtFlags::OPTIONAL) - state::unknown_flags();
    let probed: Option<Errno> = probe_statx(flags, mask)?;
    // A filter may block the probe's arguments but allow the call's, which then gave a lookup error.
    let works: bool = probed.is_some_and(|it| {
        it != errno && (matches!(it, Errno::EINVAL | Errno::EBADF) || errno.is_lookup_error())
    });
    if works {
        state::set_statx_has_worked();
    }
    Ok(!works)
}

/// The optional ones of `flags` that a working statx rejects with `EINVAL`, which are recorded.
/// Each is probed alone, so that a rejected sync flag does not also remove `AT_NO_AUTOMOUNT`.
#[cold]
#[inline(never)]
pub(super) fn confirm_unknown_flags(flags: AtFlags) -> Result<AtFlags, Errno> {
    let probe = |flags: AtFlags| probe_statx(flags, StatxMask::empty());
    let mut unknown = AtFlags::empty();
    if flags.intersects(AtFlags::OPTIONAL) && probe(AtFlags::empty())? == Some(Errno::EBADF) {
        for flag in [flags & AtFlags::NO_AUTOMOUNT, flags & AtFlags::SYNC] {
            if !flag.is_empty() && probe(flag)? == Some(Errno::EINVAL) {
                unknown |= flag;
            }
        }
        state::add_unknown_flags(unknown);
    }
    Ok(unknown)
}

/// Whether the kernel lacks `call` in the older ABI at `index`. If it has it, that returns
/// `ENOENT` or `EBADF`.
#[inline]
pub(super) fn confirm_missing(index: usize, call: Call) -> Result<bool, Errno> {
    let request: Request = Request::new(call, -1, RawPath::new(c""), AtFlags::empty());
    let result: Result<(), Errno> =
        sys::older_at(index, &request, &mut StatBuffer::new(&mut Bytes::uninit()));
    Ok(lasting_errno(result)? == Some(Errno::ENOSYS))
}

#[inline(never)]
fn probe_statx(flags: AtFlags, mask: StatxMask) -> Result<Option<Errno>, Errno> {
    let request: Request = Request::probe(flags, mask);
    lasting_errno(sys::statx(
        &request,
        &mut StatxBuffer::new(&mut Bytes::uninit()),
    ))
}

/// The errno of a probe, or `Err` if that is transient. A filter can also make a probe succeed.
#[inline]
fn lasting_errno(result: Result<(), Errno>) -> Result<Option<Errno>, Errno> {
    match result {
        Err(errno) if errno.is_transient() => Err(errno),
        result => Ok(result.err()),
    }
}
