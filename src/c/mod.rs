//! The C interfaces. `cargo xtask dist` cuts each function into an archive
//! member of its own; see docs/c.md.

#[cfg(feature = "c")]
mod native;
#[cfg(feature = "c-posix")]
pub(crate) mod posix;

use crate::Errno;

/// A null result pointer is `EFAULT`, whatever else is wrong.
#[inline(always)]
fn non_null<T>(status: *mut T) -> Result<(), Errno> {
    if status.is_null() { Err(Errno::EFAULT) } else { Ok(()) }
}

/// Only as a `staticlib`, which must have this, is the crate optimised as a
/// whole. Nothing can panic, so it reaches no archive.
#[cfg(rawstat_archive)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn rawstat_can_panic() -> !;
    }
    rawstat_can_panic()
}
