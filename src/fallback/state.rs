//! The library's global state: the pinned ABI, and what the probes have found.
//!
//! The fields are independent, and every value that one has ever had is safe to act on. So threads
//! need no ordering, and only atomic loads and stores, which every processor has. At worst, two
//! threads make the same probe.

use core::ffi::c_void;
use core::sync::atomic::Ordering::Relaxed;
use core::{mem, ptr};

use crate::atomic::{AtomicPtr, AtomicU16};
use crate::types::request::{Call, RawPath};
use crate::types::{Abi, AtFlags, Errno};

/// Replaces the system call of the [lossless ABI](super::LOSSLESS), and writes the same struct.
/// Its safety requirements are those of [`super::pinned_stat`].
/// The arguments are those of `fstatat`, so that a call site prepares the same registers for both.
pub(super) type PinnedStat =
    unsafe fn(i32, RawPath, *mut c_void, AtFlags, Call) -> Result<(), Errno>;

struct State {
    /// The pinned ABI's discriminant, or 0.
    pinned: AtomicU16,
    /// A [`PinnedStat`], or null. So a program that never pins an ABI does not contain one: on
    /// x86_64 its first call takes 184 bytes instead of 2,111.
    pinned_stat: AtomicPtr<()>,
    /// 1 once statx has worked. Lookup errors are then returned without probing.
    statx_has_worked: AtomicU16,
    /// The errno with which statx is blocked, or 0.
    statx_block: AtomicU16,
    /// The optional flags that statx rejects with `EINVAL`.
    unknown_flags: AtomicU16,
    /// For each [`Call`], how many of the older ABIs the kernel lacks. It may have `stat64` but not
    /// `fstatat64`.
    missing_abis: [AtomicU16; 4],
}

// The two C archives share it under this name, which a shared library must not export.
#[cfg(rawstat_archive)]
core::arch::global_asm!(".hidden rawstat_private_state");
#[cfg_attr(rawstat_archive, unsafe(export_name = "rawstat_private_state"))]
static STATE: State = State {
    pinned: AtomicU16::new(0),
    pinned_stat: AtomicPtr::new(ptr::null_mut()),
    statx_has_worked: AtomicU16::new(0),
    statx_block: AtomicU16::new(0),
    unknown_flags: AtomicU16::new(0),
    missing_abis: [const { AtomicU16::new(0) }; 4],
};

#[inline]
pub(crate) fn pinned() -> Option<Abi> {
    Abi::from_number(STATE.pinned.load(Relaxed).into())
}

#[inline]
pub(super) fn pinned_stat() -> Option<PinnedStat> {
    // SAFETY: it is null or was stored by the next function, and null represents `None`.
    unsafe { mem::transmute::<*mut (), Option<PinnedStat>>(STATE.pinned_stat.load(Relaxed)) }
}

#[inline]
pub(super) fn set_pinned(abi: Abi, stat: Option<PinnedStat>) {
    STATE.pinned.store(abi as u16, Relaxed);
    if let Some(stat) = stat {
        STATE.pinned_stat.store(stat as *mut (), Relaxed);
    }
}

#[inline]
pub(super) fn statx_has_worked() -> bool {
    STATE.statx_has_worked.load(Relaxed) != 0
}

#[inline]
pub(super) fn set_statx_has_worked() {
    // Writing only once keeps threads from contending for the cache line.
    if !statx_has_worked() {
        STATE.statx_has_worked.store(1, Relaxed);
    }
}

#[inline]
pub(super) fn statx_block() -> Option<Errno> {
    let number: u16 = STATE.statx_block.load(Relaxed);
    (number != 0).then_some(Errno::from_raw(number.into()))
}

#[inline]
pub(super) fn unknown_flags() -> AtFlags {
    AtFlags::from_bits_retain(STATE.unknown_flags.load(Relaxed).into())
}

#[inline]
pub(super) fn add_unknown_flags(flags: AtFlags) {
    let all: AtFlags = unknown_flags() | flags;
    STATE.unknown_flags.store(all.bits() as u16, Relaxed);
}

#[inline]
pub(super) fn missing_abis(call: Call) -> usize {
    STATE.missing_abis[call as usize].load(Relaxed).into()
}

/// Records that statx is blocked with `errno`, and that `call` must skip `missing` older ABIs.
#[inline]
pub(super) fn set_fallback(errno: Errno, call: Call, missing: usize) {
    if statx_block().is_none() {
        STATE.statx_block.store(errno.raw() as u16, Relaxed);
    }
    if missing_abis(call) < missing {
        STATE.missing_abis[call as usize].store(missing as u16, Relaxed);
    }
}
