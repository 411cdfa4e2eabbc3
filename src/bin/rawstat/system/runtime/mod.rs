//! From the kernel's entry to [`crate::run`] and back.

#[cfg(not(feature = "std"))]
mod entry;
#[cfg(not(feature = "std"))]
mod freestanding;
#[cfg(not(feature = "std"))]
mod heap;
#[cfg(not(feature = "std"))]
mod memory;
#[cfg(not(feature = "std"))]
mod relocate;

use core::ffi::{CStr, c_char};

/// An entry of `argv` or `envp`. The kernel's lists are used in place, because a copy of a long
/// one costs page faults.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct ProcessString(*const c_char);

impl From<ProcessString> for &'static CStr {
    fn from(string: ProcessString) -> &'static CStr {
        // SAFETY: only the startup code creates these, from the kernel's lists of C strings, which
        // never change.
        unsafe { CStr::from_ptr(string.0) }
    }
}

/// With the `std` feature libc is linked, and starts the program.
///
/// # Safety
///
/// Both lists must be as [`strings`] requires.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
unsafe extern "C" fn main(
    _: i32,
    arguments: *mut *const c_char,
    environment: *mut *const c_char,
) -> i32 {
    if !super::IS_SUPPORTED {
        eprintln!("rawstat: the command does not support this architecture; only the library does");
        return 1;
    }
    // SAFETY: libc passes the kernel's two lists.
    unsafe { crate::run(strings(arguments), strings(environment)) }.into()
}

/// The entries of a null-terminated list.
///
/// # Safety
///
/// `list` must be such a list, nothing else may change it, and its strings must never change.
#[cfg(feature = "std")]
unsafe fn strings(list: *mut *const c_char) -> &'static mut [ProcessString] {
    // SAFETY: the caller guarantees it; nothing after the null is read.
    unsafe {
        let count: usize = (0..)
            .take_while(|&index| !list.add(index).read().is_null())
            .count();
        core::slice::from_raw_parts_mut(list.cast(), count)
    }
}
