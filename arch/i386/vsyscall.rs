//! The address of `__kernel_vsyscall`, which uses the processor's fast system call instruction.
//! The kernel publishes it only in the auxiliary vector.

use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

const AT_SYSINFO: usize = 32;

/// The address plus one, so that 0 means "not looked up" and 1 means "there is none".
static ENTRY: AtomicUsize = AtomicUsize::new(0);

/// The address, or 0 for `int 0x80`.
#[inline]
pub(super) fn address() -> usize {
    #[cfg(feature = "std")]
    init_from_libc();
    ENTRY.load(Relaxed).saturating_sub(1)
}

/// Takes the address from an auxiliary vector.
///
/// # Safety
///
/// `lookup` must return this process's value for a key, or 0.
#[inline]
pub(crate) unsafe fn init(lookup: impl FnOnce(usize) -> usize) {
    ENTRY.store(lookup(AT_SYSINFO).wrapping_add(1), Relaxed);
}

/// Takes the address from libc, the first time. That makes no system call.
#[cfg(any(feature = "std", feature = "c-posix"))]
#[inline]
pub(crate) fn init_from_libc() {
    if ENTRY.load(Relaxed) == 0 {
        // SAFETY: libc reads this process's vector.
        unsafe { init(super::from_libc::sysinfo) };
    }
}
