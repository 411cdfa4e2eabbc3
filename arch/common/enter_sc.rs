//! Enters the kernel through the `sc` crate.

use crate::arch::syscall::{Argument, six};

/// Makes system call `nr`.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
pub unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize {
    // sc takes integers. Exposing the pointers lets the kernel's accesses count.
    let [a, b, c, d, e, f]: [Argument; 6] = six(arguments);
    let raw: fn(Argument) -> usize = Argument::expose_provenance;
    // SAFETY: the caller's promise. The kernel ignores surplus arguments.
    let returned: usize = unsafe {
        match N {
            0..=2 => sc::syscall2(nr, raw(a), raw(b)),
            3..=4 => sc::syscall4(nr, raw(a), raw(b), raw(c), raw(d)),
            _ => sc::syscall6(nr, raw(a), raw(b), raw(c), raw(d), raw(e), raw(f)),
        }
    };
    returned as isize
}
