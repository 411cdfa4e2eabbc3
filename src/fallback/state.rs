//! The library's global state: the pinned ABI, and one hint.
//!
//! Each is one word, which a call reads once, and every value that either has ever had is safe to
//! act on. So threads need no ordering, and only atomic loads and stores, which every processor
//! has.

use core::ffi::c_void;
use core::ptr;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicPtr};

use crate::types::request::{Call, RawPath};
use crate::types::{Abi, AtFlags, Errno, StatxMask};

/// What a call needs to know about a pinned ABI.
pub(crate) struct Pin {
    pub(super) abi: Abi,
    /// The fields that the ABI fills.
    pub(super) mask: StatxMask,
    /// Makes a request with the ABI. Its result and its safety requirements are those of
    /// [`older_into`](super::older_into), and its first arguments are those of `fstatat`, so that a
    /// call site prepares the same registers for both.
    ///
    /// Because this is a pointer, a program that never pins an ABI does not contain the code. On
    /// x86_64 its first call then takes 184 bytes instead of 2,111.
    pub(super) stat: unsafe fn(i32, RawPath, *mut c_void, AtFlags, Call) -> Result<(), Errno>,
}

/// Null, or a `&'static Pin`.
static PINNED: AtomicPtr<Pin> = AtomicPtr::new(ptr::null_mut());

/// Once this is set, a lookup error from statx needs no probe.
static STATX_HAS_WORKED: AtomicBool = AtomicBool::new(false);

#[inline]
pub(crate) fn pinned() -> Option<&'static Pin> {
    // SAFETY: it is null or came from the reference that `set_pinned` got. Every `Pin` is a
    // constant, so its contents are visible to any thread without ordering.
    unsafe { PINNED.load(Relaxed).as_ref() }
}

#[inline]
pub(super) fn set_pinned(pin: &'static Pin) {
    PINNED.store(ptr::from_ref(pin).cast_mut(), Relaxed);
}

#[inline]
pub(super) fn statx_has_worked() -> bool {
    STATX_HAS_WORKED.load(Relaxed)
}

#[inline]
pub(super) fn set_statx_has_worked() {
    // Writing only once keeps threads from contending for the cache line.
    if !statx_has_worked() {
        STATX_HAS_WORKED.store(true, Relaxed);
    }
}

/// Restores the initial state, for tests/fallback.
#[cfg(test)]
#[allow(dead_code, reason = "the library's own unit tests do not need it")]
pub(crate) fn reset() {
    PINNED.store(ptr::null_mut(), Relaxed);
    STATX_HAS_WORKED.store(false, Relaxed);
}
