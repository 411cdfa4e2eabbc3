//! One call's arguments, checked and ready for any generation.

use core::ffi::{CStr, c_char};
use core::marker::PhantomData;
use core::ptr;

use crate::{AT_FDCWD, AtFlags, Errno, StatxMask};

/// Which of the four calls was made. The older generations have a system call for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Call {
    Stat,
    Lstat,
    Fstat,
    Fstatat,
}

/// A path on its way to the kernel. One from C may be a bad pointer, so only
/// the kernel may be first to read it.
#[derive(Clone, Copy)]
pub(crate) struct RawPath<'a> {
    pub(crate) start: *const c_char,
    lifetime: PhantomData<&'a CStr>,
}

impl<'a> RawPath<'a> {
    #[inline]
    pub(crate) const fn new(path: &'a CStr) -> Self {
        RawPath::unchecked(path.as_ptr())
    }

    #[inline]
    pub(crate) const fn unchecked(start: *const c_char) -> Self {
        RawPath { start, lifetime: PhantomData }
    }
}

/// Whatever the call, the other fields hold its `fstatat` form.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) call: Call,
    pub(crate) dirfd: i32,
    pub(crate) path: RawPath<'a>,
    pub(crate) flags: AtFlags,
}

const LOOKUP: u32 = AtFlags::SYMLINK_NOFOLLOW.bits() | AtFlags::NO_AUTOMOUNT.bits() | AtFlags::EMPTY_PATH.bits();
const SYNC: u32 = AtFlags::STATX_FORCE_SYNC.bits() | AtFlags::STATX_DONT_SYNC.bits();
const RESERVED_MASK: u32 = 1 << 31;

impl<'a> Request<'a> {
    #[inline]
    pub(crate) const fn stat(path: RawPath<'a>) -> Self {
        Request { call: Call::Stat, dirfd: AT_FDCWD, path, flags: AtFlags::empty() }
    }

    #[inline]
    pub(crate) const fn lstat(path: RawPath<'a>) -> Self {
        Request { call: Call::Lstat, dirfd: AT_FDCWD, path, flags: AtFlags::SYMLINK_NOFOLLOW }
    }

    /// The path is empty, not null: kernels before 6.11 answer null with `EFAULT`.
    #[inline]
    pub(crate) const fn fstat(fd: i32) -> Self {
        // statx would take AT_FDCWD for the working directory; -1 is EBADF everywhere.
        let dirfd: i32 = if fd == AT_FDCWD { -1 } else { fd };
        Request { call: Call::Fstat, dirfd, path: RawPath::new(c""), flags: AtFlags::EMPTY_PATH }
    }

    /// Flags are checked here because kernels and generations differ in which they let pass.
    #[inline]
    pub(crate) const fn fstatat(dirfd: i32, path: RawPath<'a>, flags: AtFlags) -> Result<Self, Errno> {
        if flags.bits() & !LOOKUP != 0 {
            return Err(Errno::EINVAL);
        }
        Ok(Request { call: Call::Fstatat, dirfd, path, flags })
    }

    #[inline]
    pub(crate) const fn statx(dirfd: i32, path: RawPath<'a>, flags: AtFlags, mask: StatxMask) -> Result<Self, Errno> {
        if flags.bits() & !(LOOKUP | SYNC) != 0 || flags.bits() & SYNC == SYNC || mask.bits() & RESERVED_MASK != 0 {
            return Err(Errno::EINVAL);
        }
        Ok(Request { call: Call::Fstatat, dirfd, path, flags })
    }

    /// For statx standing in for one of the four calls, which never automount.
    #[inline]
    pub(crate) fn without_automount(self) -> Self {
        Request { flags: self.flags | AtFlags::NO_AUTOMOUNT, ..self }
    }

    /// The flags without statx's own, for an older generation that stands in for it.
    #[inline]
    pub(crate) const fn lookup_flags(&self) -> usize {
        (self.flags.bits() & LOOKUP) as usize
    }

    /// `call` about no file at all. A kernel that has the system call answers
    /// `EFAULT`, or `EBADF` for `fstat`, without asking a file system.
    #[inline]
    pub(crate) const fn probe(call: Call) -> Self {
        Request { call, dirfd: AT_FDCWD, path: RawPath::unchecked(ptr::null()), flags: AtFlags::empty() }
    }
}
