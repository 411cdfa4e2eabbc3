//! Pins the ABI that `RAWSTAT_ABI` names. Only the preload library has this module.

use core::ffi::{CStr, c_char};
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use crate::fallback;
use crate::types::Abi;

const MESSAGE: &str = "librawstat_preload.so: ignoring RAWSTAT_ABI; choose from ";

/// Whether the variable has been found empty or invalid. A valid one is recorded by the pin itself,
/// so no thread can see that the work is done and yet miss the pin.
static HAS_NOTHING_TO_PIN: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    /// The variable's value, or an empty string. It is in support/preload.c.
    safe fn rawstat_private_variable() -> *const c_char;
}

/// Every call starts with this, because it may come before the library's constructor.
#[inline(never)]
pub(super) fn pin_if_requested() {
    if !HAS_NOTHING_TO_PIN.load(Relaxed) && fallback::pinned().is_none() {
        read_variable();
    }
}

/// Pins the ABI that the variable names, and returns `false` if the name is invalid.
#[cold]
fn read_variable() -> bool {
    // SAFETY: it is a constant C string, or the end of one in the environment.
    let name: &[u8] = unsafe { CStr::from_ptr(rawstat_private_variable()) }.to_bytes();
    let abi: Option<&Abi> = Abi::ALL.iter().find(|abi| abi.name().as_bytes() == name);
    if abi.is_some_and(|abi| abi.pin().is_ok()) {
        return true;
    }
    HAS_NOTHING_TO_PIN.store(true, Relaxed);
    name.is_empty()
}

core::arch::global_asm!(".hidden rawstat_private_pin");

/// For the constructor. If the name is invalid, this writes a warning to `line` and returns its
/// length. Otherwise it returns 0.
#[unsafe(no_mangle)]
extern "C" fn rawstat_private_pin(line: &mut [u8; 128]) -> usize {
    if read_variable() {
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
