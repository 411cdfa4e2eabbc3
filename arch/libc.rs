//! libc's errno, for the POSIX functions and for i386's reading of the auxiliary vector.

#![allow(unsafe_code)]

use core::ffi::c_int;

unsafe extern "C" {
    // The preload library may be loaded without a libc, so it has a function of its own.
    #[cfg_attr(rawstat_shared, link_name = "rawstat_private_errno")]
    #[cfg_attr(all(target_os = "android", not(rawstat_shared)), link_name = "__errno")]
    pub(crate) safe fn __errno_location() -> *mut c_int;
}
