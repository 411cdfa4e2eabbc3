//! The C interfaces; see docs/c.md.
//!
//! rustc makes one object for each module, and make turns those into the members of the archives.
//! So each stat function has a module of its own, and a program links only those that it calls. The
//! functions for emulators share two modules.
//!
//! make sets the option `rawstat_archive`, and for the shared libraries `rawstat_shared` as well.
//!
//! A C caller's arguments may overlap. So the functions take raw pointers, and no reference to an
//! argument is alive while a result is stored.

#![allow(unsafe_code)]

/// Gives the function `$name` protected visibility in the archives.
///
/// Each shared library that links an archive has its own pin. Without this, the loader could bind
/// its calls to another library's copy of the function, which knows nothing of that pin. Our own
/// shared libraries need the default visibility, or else a program that is not position-independent
/// could not take a function's address.
macro_rules! bind_locally {
    ($name:expr) => {
        #[cfg(all(rawstat_archive, not(rawstat_shared)))]
        core::arch::global_asm!(concat!(".protected ", $name));
    };
}

#[cfg(all(feature = "c", feature = "layouts"))]
pub(crate) mod layout;
#[cfg(feature = "c-posix")]
pub(crate) mod libc;
#[cfg(feature = "c")]
mod native;
#[cfg(feature = "c-posix")]
mod posix;
#[cfg(all(feature = "c-posix", rawstat_shared))]
mod preload;
#[cfg(all(feature = "c-posix", not(target_env = "musl")))]
mod xstat;

#[cfg(feature = "c")]
use crate::types::Errno;

/// 0 or a negative errno.
#[cfg(feature = "c")]
#[inline]
fn code(result: Result<(), Errno>) -> core::ffi::c_int {
    result.map_or_else(|errno| errno.raw().wrapping_neg(), |()| 0)
}

/// Stores `value` for the C caller. Null is `EFAULT`.
///
/// # Safety
///
/// `to` must be null, or aligned and valid for writes.
#[cfg(feature = "c")]
#[inline]
unsafe fn store<T>(to: *mut T, value: T) -> Result<(), Errno> {
    if to.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: it is not null, so the caller guarantees it.
    unsafe { to.write(value) };
    written(to.cast(), size_of::<T>());
    Ok(())
}

/// Informs MemorySanitizer, if the program uses it, of a write that it could not see.
#[inline]
fn written(_start: *mut core::ffi::c_void, _length: usize) {
    #[cfg(rawstat_archive)]
    {
        unsafe extern "C" {
            /// In support/written.c, because stable Rust has no weak references.
            safe fn rawstat_private_written(start: *mut core::ffi::c_void, length: usize);
        }
        rawstat_private_written(_start, _length);
    }
}

/// A `staticlib` requires a panic handler. Nothing can panic, so no archive gets this object.
#[cfg(rawstat_archive)]
mod panic {
    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        unsafe extern "C" {
            safe fn rawstat_can_panic() -> !;
        }
        rawstat_can_panic()
    }
}
