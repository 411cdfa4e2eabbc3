//! Where `__kernel_vsyscall` is. It uses the processor's fast instruction, and
//! the kernel names it only in the auxiliary vector.

use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

const AT_SYSINFO: usize = 32;

/// One more than the address, so that 0 is "not looked for" and 1 is "there is none".
#[cfg_attr(rawstat_archive, unsafe(export_name = "rawstat_private_entry"))]
static ENTRY: AtomicUsize = AtomicUsize::new(0);

/// The address, or 0 for `int 0x80`.
#[inline(always)]
pub(super) fn address() -> usize {
    let entry: usize = ENTRY.load(Relaxed);
    #[cfg(feature = "std")]
    if entry == 0 {
        ask_libc();
        return ENTRY.load(Relaxed).wrapping_sub(1);
    }
    entry.saturating_sub(1)
}

/// Takes the address from an auxiliary vector.
///
/// # Safety
///
/// `lookup` must give this process's value for a key, or 0.
#[inline]
pub(super) unsafe fn adopt(lookup: impl FnOnce(usize) -> usize) {
    ENTRY.store(lookup(AT_SYSINFO).wrapping_add(1), Relaxed);
}

/// Takes the address from libc, the first time. That makes no system call.
#[cfg(any(feature = "std", feature = "c-posix"))]
#[inline(always)]
pub(super) fn ask_libc() {
    if ENTRY.load(Relaxed) == 0 {
        // SAFETY: libc answers from this process's vector.
        unsafe { adopt(super::from_libc::sysinfo) };
    }
}
