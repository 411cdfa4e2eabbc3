//! stat(2)'s own interface, in glibc's layouts.
//!
//! Each symbol is called `rawstat_posix_NAME` here and loses the prefix in the
//! archive. So enabling the feature in a Rust program does not replace libc's functions.

use core::ffi::{c_char, c_int, c_uint};

use super::non_null;
use crate::arch::{KernelStatx, port};
use crate::request::{RawPath, Request};
use crate::{AtFlags, Errno, StatxMask, select};

unsafe extern "C" {
    #[cfg_attr(target_os = "android", link_name = "__errno")]
    safe fn __errno_location() -> *mut c_int;
}

/// One of glibc's `struct stat`.
pub(crate) trait CallerStat {
    /// Answers `request` into `status`.
    ///
    /// # Safety
    ///
    /// `status` must be writable and aligned.
    unsafe fn fill(request: Request, status: *mut Self) -> Result<(), Errno>;
}

/// Runs `call`, and gives 0, or -1 with errno set.
#[inline(always)]
pub(crate) fn with_errno<T>(status: *mut T, call: impl FnOnce() -> Result<(), Errno>) -> c_int {
    port::fast_entry::ask_libc();
    let Err(errno) = non_null(status).and_then(|()| call()) else { return 0 };
    // SAFETY: the runtime gives the address of this thread's errno.
    unsafe { __errno_location().write(errno.raw()) };
    -1
}

/// Defines the four calls for one struct, under the given C names.
macro_rules! family {
    ($struct:ty: $stat:literal, $lstat:literal, $fstat:literal, $fstatat:literal) => {
        const _: () = {
            use core::ffi::{c_char, c_int};

            use crate::c::posix::with_errno;
            use crate::request::RawPath;

            #[unsafe(export_name = concat!("rawstat_posix_", $stat))]
            unsafe extern "C" fn stat(path: *const c_char, status: *mut $struct) -> c_int {
                // SAFETY: stat(2) asks the C caller for a writable struct.
                with_errno(status, || unsafe { <$struct>::fill(Request::stat(RawPath::unchecked(path)), status) })
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $lstat))]
            unsafe extern "C" fn lstat(path: *const c_char, status: *mut $struct) -> c_int {
                // SAFETY: as above.
                with_errno(status, || unsafe { <$struct>::fill(Request::lstat(RawPath::unchecked(path)), status) })
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $fstat))]
            unsafe extern "C" fn fstat(fd: c_int, status: *mut $struct) -> c_int {
                // SAFETY: as above.
                with_errno(status, || unsafe { <$struct>::fill(Request::fstat(fd), status) })
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $fstatat))]
            unsafe extern "C" fn fstatat(
                dirfd: c_int,
                path: *const c_char,
                status: *mut $struct,
                flags: c_int,
            ) -> c_int {
                with_errno(status, || {
                    let flags: crate::AtFlags = crate::AtFlags::from_bits_retain(flags as u32);
                    let request: Request = Request::fstatat(dirfd, RawPath::unchecked(path), flags)?;
                    // SAFETY: as above.
                    unsafe { <$struct>::fill(request, status) }
                })
            }
        };
    };
}

pub(crate) use family;

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_posix_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: *mut KernelStatx,
) -> c_int {
    let (flags, mask): (AtFlags, StatxMask) =
        (AtFlags::from_bits_retain(flags as u32), StatxMask::from_bits_retain(mask));
    with_errno(status, || {
        let request: Request = Request::statx(dirfd, RawPath::unchecked(path), flags, mask)?;
        // SAFETY: statx(2) asks the C caller for a writable struct, which is the kernel's own.
        unsafe { select::newest_first(&request, mask, status) }.result()
    })
}
