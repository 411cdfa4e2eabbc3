//! The library's global state: the pinned ABI, and what the probes have found.
//!
//! The fields are independent, and every value that one has ever had is safe to act on. So threads
//! need no ordering, and only atomic loads and stores, which every processor has. At worst, two
//! threads make the same probe.

use core::ffi::c_void;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicU16, AtomicU32};
use core::{mem, ptr};

use crate::types::request::{Call, RawPath};
use crate::types::{Abi, AtFlags, Errno};

/// Replaces the system call of the [lossless ABI](super::LOSSLESS), and writes the same struct.
/// The arguments are those of `fstatat`, so that a call site prepares the same registers for both.
pub(super) type PinnedStat =
    unsafe fn(i32, RawPath, *mut c_void, AtFlags, Call) -> Result<(), Errno>;

struct State {
    /// The pinned ABI's discriminant, or 0.
    pinned: AtomicU8,
    /// A [`PinnedStat`], or null.
    pinned_stat: AtomicPtr<()>,
    /// Once statx has worked, lookup errors are returned without probing.
    statx_has_worked: AtomicBool,
    /// The errno with which statx is blocked, or 0.
    statx_block: AtomicU16,
    /// The optional flags that statx rejects with `EINVAL`.
    unknown_flags: AtomicU32,
    /// For each [`Call`], how many of the older ABIs the kernel lacks. It may have `stat64` but not
    /// `fstatat64`.
    missing_abis: [AtomicU8; 4],
}

// The members of the C archives share it under this name.
#[cfg_attr(rawstat_archive, unsafe(export_name = "rawstat_private_state"))]
static STATE: State = State {
    pinned: AtomicU8::new(0),
    pinned_stat: AtomicPtr::new(ptr::null_mut()),
    statx_has_worked: AtomicBool::new(false),
    statx_block: AtomicU16::new(0),
    unknown_flags: AtomicU32::new(0),
    missing_abis: [const { AtomicU8::new(0) }; 4],
};

#[inline]
pub(super) fn pinned() -> Option<Abi> {
    Abi::from_number(STATE.pinned.load(Relaxed).into())
}

#[inline]
pub(super) fn set_pinned(abi: Abi) {
    STATE.pinned.store(abi as u8, Relaxed);
}

#[inline]
pub(super) fn pinned_stat() -> Option<PinnedStat> {
    // SAFETY: it is null or was stored by the next function, and null represents `None`.
    unsafe { mem::transmute::<*mut (), Option<PinnedStat>>(STATE.pinned_stat.load(Relaxed)) }
}

#[inline]
pub(super) fn set_pinned_stat(function: PinnedStat) {
    STATE.pinned_stat.store(function as *mut (), Relaxed);
}

#[inline]
pub(super) fn statx_has_worked() -> bool {
    STATE.statx_has_worked.load(Relaxed)
}

#[inline]
pub(super) fn set_statx_has_worked() {
    // Writing only once keeps threads from contending for the cache line.
    if !statx_has_worked() {
        STATE.statx_has_worked.store(true, Relaxed);
    }
}

#[inline]
pub(super) fn statx_block() -> Option<Errno> {
    let number: u16 = STATE.statx_block.load(Relaxed);
    (number != 0).then_some(Errno::from_raw(number.into()))
}

#[inline]
pub(super) fn set_statx_block(errno: Errno) {
    STATE.statx_block.store(errno.raw() as u16, Relaxed);
}

#[inline]
pub(super) fn unknown_flags() -> AtFlags {
    AtFlags::from_bits_retain(STATE.unknown_flags.load(Relaxed))
}

#[inline]
pub(super) fn add_unknown_flags(flags: AtFlags) {
    STATE
        .unknown_flags
        .store((unknown_flags() | flags).bits(), Relaxed);
}

#[inline]
pub(super) fn missing_abis(call: Call) -> usize {
    STATE.missing_abis[call as usize].load(Relaxed).into()
}

#[inline]
pub(super) fn set_missing_abis(call: Call, count: usize) {
    STATE.missing_abis[call as usize].store(count as u8, Relaxed);
}
