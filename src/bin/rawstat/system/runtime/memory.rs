//! The C functions that the compiler calls by itself, with C's contracts.
//!
//! The compiler knows these names and does not turn their loops back into
//! calls. They use no iterators, which an unoptimised build moves with `memcpy`.

use core::ffi::{c_char, c_int, c_void};

#[repr(C, packed)]
struct Unaligned<T>(T);

/// # Safety
///
/// As for memcpy(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    const WORD: usize = size_of::<usize>();
    macro_rules! copy {
        ($type:ty: $($at:expr),*) => {{
            $(
                let piece: $type = (*from.add($at).cast::<Unaligned<$type>>()).0;
                (*to.add($at).cast::<Unaligned<$type>>()).0 = piece;
            )*
        }};
    }
    // SAFETY: both have `count` bytes and do not overlap; every access is below `count`.
    unsafe {
        // Overlapping pieces let short copies do without a loop.
        if count >= WORD {
            let mut at: usize = 0;
            while at < count - WORD {
                copy!(usize: at);
                at += WORD;
            }
            copy!(usize: count - WORD);
        } else if count >= 4 {
            copy!(u32: 0, count - 4);
        } else if count > 0 {
            copy!(u8: 0, count / 2, count - 1);
        }
    }
    to
}

/// # Safety
///
/// As for memmove(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memmove(to: *mut c_void, from: *const c_void, count: usize) -> *mut c_void {
    let mut done: usize = 0;
    while done < count {
        let at: usize = if to.cast_const() < from {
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
/// As for memset(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut c_void, byte: c_int, count: usize) -> *mut c_void {
    let mut at: usize = 0;
    while at < count {
        // SAFETY: it has `count` bytes.
        unsafe { *to.cast::<u8>().add(at) = byte as u8 };
        at += 1;
    }
    to
}

/// # Safety
///
/// As for memcmp(3).
#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const c_void, right: *const c_void, count: usize) -> c_int {
    let (mut at, mut difference): (usize, c_int) = (0, 0);
    while at < count && difference == 0 {
        // SAFETY: both have `count` bytes.
        difference = unsafe {
            c_int::from(*left.cast::<u8>().add(at)) - c_int::from(*right.cast::<u8>().add(at))
        };
        at += 1;
    }
    difference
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
unsafe extern "C" fn strlen(string: *const c_char) -> usize {
    let mut length: usize = 0;
    // SAFETY: it ends with a NUL, where this stops.
    while unsafe { string.add(length).read_volatile() } != 0 {
        length += 1;
    }
    length
}
