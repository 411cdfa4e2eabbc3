//! What goes into a system call.

use core::ffi::c_void;
use core::ptr;

/// One argument. It is a pointer, so that pointers stay pointers down to the port.
pub type Argument = *const c_void;

/// A number as an argument.
#[inline(always)]
pub const fn number(value: usize) -> Argument {
    ptr::without_provenance(value)
}

/// A descriptor as an argument.
#[inline(always)]
pub const fn descriptor(fd: i32) -> Argument {
    number(fd as usize)
}

/// `arguments` as register values, followed by zeros up to the six that a system call can take.
/// Exposing the pointers lets the kernel's accesses count.
#[inline(always)]
pub(crate) fn six<const N: usize>(arguments: [Argument; N]) -> [usize; 6] {
    const { assert!(N <= 6) };
    let at = |index: usize| if index < N { arguments[index].expose_provenance() } else { 0 };
    [at(0), at(1), at(2), at(3), at(4), at(5)]
}

/// Arguments that travel in memory, for `asm!` that moves the stack pointer.
///
/// The compiler's unwind tables know nothing of that move. But a local that is aligned more
/// strictly than the stack makes it anchor the frame, and the tables, to the frame pointer. So
/// debuggers and profilers can still walk the stack from inside the call.
#[repr(C, align(32))]
pub(crate) struct Anchored<const N: usize>(pub(crate) [usize; N]);
