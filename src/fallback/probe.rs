//! Tells a refused call from one file's error. A filter may give any errno, and so may a FUSE
//! file; only a call about no file at all tells them apart.

use super::state;
use crate::sys::ask;
use crate::types::request::Call;
use crate::types::{Abi, AtFlags, Errno, StatxMask};

/// Why statx failed.
pub(super) enum Verdict {
    /// The error is the caller's answer.
    Genuine,
    /// statx works, but does not know one of the hints. That is left out from now on.
    FlagDropped,
    /// statx is refused, and is not tried again.
    Refused,
}

/// Finds out why statx with `flags` gave `errno`, and remembers it. If a probe meets a transient
/// error, that error is returned and nothing is remembered.
#[cold]
#[inline(never)]
pub(super) fn judge(errno: Errno, flags: AtFlags, may_fall_back: bool) -> Result<Verdict, Errno> {
    let hints = flags & AtFlags::HINTS;
    // Only EINVAL says that the flag is unknown. A filter that forbids it on real Linux gets
    // the fallback, which does not automount.
    if errno == Errno::EINVAL && drop_unknown(hints)? {
        return Ok(Verdict::FlagDropped);
    }
    if !may_fall_back {
        return Ok(Verdict::Genuine);
    }
    if probe(errno, hints)?.is_ok() {
        state::statx_answered().set();
        return Ok(Verdict::Genuine);
    }
    state::set_statx_block(errno);
    Ok(Verdict::Refused)
}

/// Whether statx with `hints` works; if not, what it says.
///
/// A working one refuses the reserved mask bit with `EINVAL`, before it allocates or waits for
/// anything, and a bad descriptor with `EBADF`. We ask for the one that is not `seen`, so a
/// filter that gives the same errno to every call cannot pass.
#[inline(never)]
fn probe(seen: Errno, hints: AtFlags) -> Result<Result<(), Errno>, Errno> {
    let mask = if seen == Errno::EINVAL { StatxMask::empty() } else { StatxMask::RESERVED };
    match ask::statx_about_nothing(hints, mask) {
        Err(errno) if errno.may_pass() => Err(errno),
        Err(errno @ (Errno::EINVAL | Errno::EBADF)) if errno != seen => Ok(Ok(())),
        Err(errno) => Ok(Err(errno)),
        Ok(()) => Ok(Err(Errno::ENOSYS)),
    }
}

/// If statx works without `hints`, leaves out from now on those that it does not know. Gives
/// whether there are any. Each is tried alone, so that a refused sync flag does not cost `NO_AUTOMOUNT`.
#[inline]
fn drop_unknown(hints: AtFlags) -> Result<bool, Errno> {
    if hints.is_empty() || probe(Errno::EINVAL, AtFlags::empty())?.is_err() {
        return Ok(false);
    }
    let mut unknown = AtFlags::empty();
    for hint in [hints & AtFlags::NO_AUTOMOUNT, hints & AtFlags::SYNC] {
        if !hint.is_empty() && probe(Errno::EINVAL, hint)? == Err(Errno::EINVAL) {
            unknown |= hint;
        }
    }
    state::add_unknown_flags(unknown);
    Ok(!unknown.is_empty())
}

/// Whether an `ENOSYS` from an older generation came from the kernel rather than from one file.
#[inline(never)]
pub(super) fn lacks(abi: Abi, call: Call) -> Result<bool, Errno> {
    match ask::older_about_nothing(abi, call) {
        Err(errno) if errno.may_pass() => Err(errno),
        result => Ok(result == Err(Errno::ENOSYS)),
    }
}
