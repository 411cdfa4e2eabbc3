//! What the process has been told and has learnt.
//!
//! Each part stands alone, and every value that it ever had is safe to act on. So threads need no
//! ordering, and only loads and stores, which every processor has: at worst two of them probe.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8, AtomicU16, AtomicU32};

use crate::kernel::Kernel;
use crate::sys::NativeKernel;
use crate::types::request::Call;
use crate::types::{Abi, AtFlags, Errno};

struct State {
    /// The pinned generation's discriminant, or 0.
    pinned: AtomicU8,
    statx_answered: Fact,
    /// The errno with which statx is blocked, or 0.
    statx_block: AtomicU16,
    /// Hints that statx answers with `EINVAL`.
    unknown_flags: AtomicU32,
    /// How many of the older generations the kernel lacks, for each of the four calls: it may
    /// have `stat64` but not `fstatat64`.
    lacking: [AtomicU8; 4],
}

// The members of the C archives share it by this name.
#[cfg_attr(rawstat_archive, allow(unsafe_code), unsafe(export_name = "rawstat_private_state"))]
static STATE: State = State {
    pinned: AtomicU8::new(0),
    statx_answered: Fact(AtomicBool::new(false)),
    statx_block: AtomicU16::new(0),
    unknown_flags: AtomicU32::new(0),
    lacking: [const { AtomicU8::new(0) }; 4],
};

/// A fact that, once learnt, stays.
pub(super) struct Fact(AtomicBool);

impl Fact {
    #[inline(always)]
    pub(super) fn get(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// It writes only once, so that threads do not fight over the cache line.
    #[inline(always)]
    pub(super) fn set(&self) {
        if !self.get() {
            self.0.store(true, Relaxed);
        }
    }
}

/// statx has given an answer of its own, so the errors of a lookup are believed without a probe.
#[inline(always)]
pub(super) fn statx_answered() -> &'static Fact {
    &STATE.statx_answered
}

#[inline(always)]
pub(super) fn statx_block() -> Option<Errno> {
    let number: u16 = STATE.statx_block.load(Relaxed);
    (number != 0).then_some(Errno::from_raw(number.into()))
}

#[inline]
pub(super) fn set_statx_block(errno: Errno) {
    STATE.statx_block.store(errno.raw() as u16, Relaxed);
}

#[inline(always)]
pub(super) fn pinned() -> Option<Abi> {
    Abi::from_number(STATE.pinned.load(Relaxed).into())
}

#[inline]
pub(crate) fn pin(abi: Abi) -> Result<(), Errno> {
    if !NativeKernel::ABIS.contains(&abi) {
        return Err(Errno::ENOSYS);
    }
    STATE.pinned.store(abi as u8, Relaxed);
    Ok(())
}

#[inline(always)]
pub(super) fn unknown_flags() -> AtFlags {
    AtFlags::from_bits_retain(STATE.unknown_flags.load(Relaxed))
}

#[inline]
pub(super) fn add_unknown_flags(flags: AtFlags) {
    STATE.unknown_flags.store((unknown_flags() | flags).bits(), Relaxed);
}

#[inline]
pub(super) fn lacking(call: Call) -> usize {
    STATE.lacking[call as usize].load(Relaxed).into()
}

#[inline]
pub(super) fn set_lacking(call: Call, count: usize) {
    STATE.lacking[call as usize].store(count as u8, Relaxed);
}
