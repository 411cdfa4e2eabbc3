//! The part of preload.c that knows the ABIs. Only the preload library links it.

use core::ffi::{CStr, c_char, c_int};

use crate::fallback;
use crate::types::Abi;

const MESSAGE: &str = "librawstat_preload.so: ignoring RAWSTAT_ABI; choose from ";

// These are in support/preload.c.
unsafe extern "C" {
    /// Pins the ABI that `RAWSTAT_ABI` names, unless that has been done.
    pub(super) safe fn rawstat_private_read_variable();

    /// libc's function, or a substitute where the library is loaded without a libc.
    #[link_name = "rawstat_private_errno"]
    pub(super) safe fn __errno_location() -> *mut c_int;
}

core::arch::global_asm!(".hidden rawstat_private_is_pinned, rawstat_private_pin");

#[unsafe(no_mangle)]
extern "C" fn rawstat_private_is_pinned() -> bool {
    fallback::pinned().is_some()
}

/// Pins the ABI called `name` and returns 0, or else writes an error to `line` and returns its
/// length.
///
/// # Safety
///
/// `name` must be a C string.
#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_private_pin(name: *const c_char, line: &mut [u8; 128]) -> usize {
    // SAFETY: the caller guarantees it.
    let name: &[u8] = unsafe { CStr::from_ptr(name) }.to_bytes();
    let abi: Option<&Abi> = Abi::ALL.iter().find(|abi| abi.name().as_bytes() == name);
    if abi.is_some_and(|abi| abi.pin().is_ok()) {
        return 0;
    }
    let mut length: usize = 0;
    let mut append = |text: &str| {
        for (to, byte) in line.iter_mut().skip(length).zip(text.bytes()) {
            *to = byte;
            length += 1;
        }
    };
    for (index, abi) in Abi::ALL.iter().enumerate() {
        append(if index == 0 { MESSAGE } else { ", " });
        append(abi.name());
    }
    append("\n");
    length
}
