//! The C functions that the compiler calls by itself. Volatile keeps each loop from becoming a call
//! of itself, and so does `while`: a debug build moves an iterator with `memcpy`.

use core::ffi::{c_char, c_int, c_void};

/// # Safety
///
/// As for memmove(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memmove(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    let mut done: usize = 0;
    while done < count {
        let at = if to.cast_const() < from {
            done
        } else {
            count - 1 - done
        };
        // SAFETY: both have `count` bytes, and this order reads each before it is overwritten.
        unsafe {
            to.cast::<u8>()
                .add(at)
                .write_volatile(*from.cast::<u8>().add(at))
        };
        done += 1;
    }
    to
}

/// # Safety
///
/// As for memcpy(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    // SAFETY: its requirements are weaker than this function's.
    unsafe { memmove(to, from, count) }
}

/// # Safety
///
/// As for memset(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut c_void, byte: c_int, mut count: usize) -> *mut c_void {
    while count > 0 {
        count -= 1;
        // SAFETY: it has that many bytes.
        unsafe { to.cast::<u8>().add(count).write_volatile(byte as u8) };
    }
    to
}

/// # Safety
///
/// As for memcmp(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const c_void, right: *const c_void, count: usize) -> c_int {
    // SAFETY: both have `count` bytes.
    let byte = |of: *const c_void, at: usize| {
        c_int::from(unsafe { of.cast::<u8>().add(at).read_volatile() })
    };
    let mut at: usize = 0;
    while at < count && byte(left, at) == byte(right, at) {
        at += 1;
    }
    if at < count {
        byte(left, at) - byte(right, at)
    } else {
        0
    }
}

/// # Safety
///
/// As for bcmp(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn bcmp(left: *const c_void, right: *const c_void, count: usize) -> c_int {
    // SAFETY: the same contract.
    unsafe { memcmp(left, right, count) }
}

/// # Safety
///
/// As for strlen(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn strlen(text: *const c_char) -> usize {
    let mut length: usize = 0;
    // SAFETY: it ends with a NUL, where this stops.
    while unsafe { text.add(length).read_volatile() } != 0 {
        length += 1;
    }
    length
}
