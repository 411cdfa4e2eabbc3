//! What goes into a system call and what comes out.

use core::ffi::c_void;
use core::ptr;

use crate::Errno;

/// One argument. It is a pointer, so that pointers stay pointers down to the instruction.
pub type Argument = *const c_void;

/// A number as an argument.
#[inline(always)]
pub const fn number(value: usize) -> Argument {
    ptr::without_provenance(value)
}

/// A descriptor as an argument. The kernel reads only the low 32 bits.
#[inline(always)]
pub const fn descriptor(fd: i32) -> Argument {
    number(fd as u32 as usize)
}

/// What a call that gives 0 or a negative errno has returned.
#[derive(Clone, Copy)]
#[must_use]
pub(crate) struct Returned(pub(crate) isize);

impl Returned {
    #[inline(always)]
    pub(crate) const fn is(self, errno: Errno) -> bool {
        self.0 == -(errno.raw() as isize)
    }

    /// Whether it is success or an error of looking a file up, which no sandbox refuses a call with.
    #[inline]
    pub(crate) fn is_from_lookup(self) -> bool {
        macro_rules! bytes {
            ($($name:ident)*) => { [0, $(Errno::$name.raw() as u8),*] };
        }
        const ERRNOS: [u8; 7] = bytes!(ENOENT EBADF ENOTDIR ELOOP ENAMETOOLONG EOVERFLOW);
        ERRNOS.iter().any(|&errno| self.0 == -isize::from(errno))
    }

    /// Any other value comes from a sandbox that skipped the call, so the
    /// buffer is unfilled: that is `ENOSYS`.
    #[inline(always)]
    pub(crate) const fn result(self) -> Result<(), Errno> {
        match self.0 {
            0 => Ok(()),
            -4095..0 => Err(Errno::from_raw(-self.0 as i32)),
            _ => Err(Errno::ENOSYS),
        }
    }
}

/// `arguments`, followed by zeros up to the six that a system call can take.
#[inline(always)]
pub(crate) fn six<const N: usize>(arguments: [Argument; N]) -> [Argument; 6] {
    const { assert!(N <= 6) };
    let at = |index: usize| arguments.get(index).copied().unwrap_or(ptr::null());
    [at(0), at(1), at(2), at(3), at(4), at(5)]
}
