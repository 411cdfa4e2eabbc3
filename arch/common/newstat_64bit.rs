//! The generations of a 64-bit port. Its `struct stat` loses nothing, so the
//! four calls need no statx and keep working where that is forbidden.

use super::{Answer, nr, syscall};
use crate::arch::syscall::{descriptor, number};
use crate::arch::{Move, Returned};
use crate::request::{Call, Request};
use crate::{Abi, Field, Support};

pub(crate) const GENERATIONS: &[Abi] = &[Abi::Statx, Abi::Newstat];

/// Makes the system call.
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn ask(_: Abi, request: &Request, answer: *mut Answer) -> Returned {
    let (fd, flags) = (descriptor(request.dirfd), number(request.lookup_flags()));
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    Returned(unsafe {
        match request.call {
            // Faster than newfstatat with an empty path.
            Call::Fstat => syscall(nr::FSTAT, [fd, answer.cast()]),
            // Never x86_64's own stat and lstat: some Android filters kill on them.
            _ => syscall(nr::NEWFSTATAT, [fd, request.path.start.cast(), answer.cast(), flags]),
        }
    })
}

#[inline]
pub(crate) const fn moves(_: Abi) -> &'static [Move] {
    Answer::MOVES
}

#[inline]
pub(crate) const fn support(_: Abi, _: Field) -> Support {
    Support::Whole
}
