//! From the kernel's entry to [`crate::run`] and back.

#[cfg(not(feature = "std"))]
mod freestanding;
#[cfg(not(feature = "std"))]
mod heap;
#[cfg(not(feature = "std"))]
mod memory;

use alloc::vec::Vec;
use core::ffi::{CStr, c_char};

/// With the `std` feature libc is linked, and starts the program.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
unsafe extern "C" fn main(_: i32, arguments: *const *const c_char, environment: *const *const c_char) -> i32 {
    // SAFETY: libc passes the kernel's two lists.
    unsafe { crate::run(strings(arguments), strings(environment)) }.into()
}

/// The strings in a list that ends with null.
///
/// # Safety
///
/// `list` must be such a list, and it and its strings must never change.
unsafe fn strings(list: *const *const c_char) -> &'static [&'static CStr] {
    // SAFETY: the caller's promise; nothing after the null is read.
    unsafe {
        let count: usize = (0..).take_while(|&index| !list.add(index).read().is_null()).count();
        let strings: Vec<&CStr> = (0..count).map(|index| CStr::from_ptr(list.add(index).read())).collect();
        strings.leak()
    }
}
