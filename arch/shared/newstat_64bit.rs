//! The generations of a 64-bit port. Its `struct stat` loses nothing, so the
//! four calls need no statx and keep working where that is forbidden.

use super::{Answer, nr, syscall};
use crate::arch::syscall::{descriptor, number, status};
use crate::request::{Call, Request};
use crate::{Abi, Errno, Field, Stat, Support};

pub(crate) const GENERATIONS: &[Abi] = &[Abi::Statx, Abi::Newstat];
pub(crate) const PREFERRED: Abi = Abi::Newstat;

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn ask(_: Abi, request: Request, answer: *mut Answer) -> Result<(), Errno> {
    let (fd, flags) = (descriptor(request.dirfd), number(request.flags.bits() as usize));
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    status(unsafe {
        match request.call {
            // Faster than newfstatat with an empty path.
            Call::Fstat => syscall(nr::FSTAT, [fd, answer.cast()]),
            // Never x86_64's own stat and lstat: some Android filters kill on them.
            _ => syscall(nr::NEWFSTATAT, [fd, request.path.start.cast(), answer.cast(), flags]),
        }
    })
}

/// # Safety
///
/// [`ask`] must have filled `answer`.
#[inline(always)]
pub(crate) unsafe fn repack(_: Abi, answer: *const Answer) -> Stat {
    // SAFETY: the caller's promise.
    unsafe { &*answer }.repack()
}

#[inline]
pub(crate) const fn support(_: Abi, _: Field) -> Support {
    Support::Whole
}
