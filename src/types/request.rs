//! The arguments of one call, validated and independent of the ABI.

use core::ffi::{CStr, c_char};
use core::marker::PhantomData;

use super::{AT_FDCWD, AtFlags, Errno, StatxMask};

/// Which stat function was called; `statx` counts as `fstatat`. The older ABIs have a system call
/// for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Call {
    Stat,
    Lstat,
    Fstat,
    Fstatat,
}

/// A C string of unknown length, such as one from `argv`. It is passed to the kernel unchanged,
/// with no `strlen`.
///
/// ```
/// let argument: *const core::ffi::c_char = c"/".as_ptr();
/// // SAFETY: it is a C string that lives as long as the program.
/// let path = unsafe { rawstat::RawPath::from_ptr(argument) };
/// assert!(rawstat::stat(path)?.is_dir());
/// # Ok::<(), rawstat::Errno>(())
/// ```
// One from the C interface may be an invalid pointer; see `unchecked`.
#[derive(Clone, Copy, Debug)]
pub struct RawPath<'a> {
    pub(crate) start: *const c_char,
    lifetime: PhantomData<&'a CStr>,
}

impl<'a> RawPath<'a> {
    #[inline]
    pub(crate) const fn new(path: &'a CStr) -> Self {
        RawPath {
            start: path.as_ptr(),
            lifetime: PhantomData,
        }
    }

    /// # Safety
    ///
    /// `start` must be null, or a C string that does not change while the `RawPath` is in use. It
    /// may also be an address that the kernel cannot read, provided that no seccomp filter replaces
    /// the result of `stat` or `lstat`.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) const unsafe fn unchecked(start: *const c_char) -> Self {
        RawPath {
            start,
            lifetime: PhantomData,
        }
    }
}

/// For every function, the other fields hold the equivalent `fstatat` arguments.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) call: Call,
    pub(crate) dirfd: i32,
    pub(crate) path: RawPath<'a>,
    pub(crate) flags: AtFlags,
    pub(crate) mask: StatxMask,
    /// Whether an ambiguous 32-bit time is returned as the earlier of its two dates.
    pub(crate) sign_extends: bool,
}

impl<'a> Request<'a> {
    /// A request for the basic fields. The arguments are not validated.
    #[inline]
    pub(crate) const fn new(call: Call, dirfd: i32, path: RawPath<'a>, flags: AtFlags) -> Self {
        Request {
            call,
            dirfd,
            path,
            flags,
            mask: StatxMask::BASIC_STATS,
            sign_extends: false,
        }
    }

    #[inline]
    pub(crate) const fn stat(path: RawPath<'a>) -> Self {
        Request::new(Call::Stat, AT_FDCWD, path, AtFlags::empty())
    }

    #[inline]
    pub(crate) const fn lstat(path: RawPath<'a>) -> Self {
        Request::new(Call::Lstat, AT_FDCWD, path, AtFlags::SYMLINK_NOFOLLOW)
    }

    /// The path is empty, not null: kernels before 6.11 return `EFAULT` for null.
    #[inline]
    pub(crate) const fn fstat(fd: i32) -> Self {
        // statx would treat AT_FDCWD as the working directory; -1 is EBADF everywhere.
        let dirfd = if fd == AT_FDCWD { -1 } else { fd };
        Request::new(Call::Fstat, dirfd, RawPath::new(c""), AtFlags::EMPTY_PATH)
    }

    /// Flags are checked here because kernels and ABIs differ in which they accept.
    #[inline]
    pub(crate) const fn fstatat(
        dirfd: i32,
        path: RawPath<'a>,
        flags: AtFlags,
    ) -> Result<Self, Errno> {
        if !AtFlags::KNOWN.difference(AtFlags::SYNC).contains(flags) {
            return Err(Errno::EINVAL);
        }
        Ok(Request::lenient_fstatat(dirfd, path, flags))
    }

    #[inline]
    pub(crate) const fn statx(
        dirfd: i32,
        path: RawPath<'a>,
        flags: AtFlags,
        mask: StatxMask,
    ) -> Result<Self, Errno> {
        if !AtFlags::KNOWN.contains(flags) {
            return Err(Errno::EINVAL);
        }
        Request::lenient_statx(dirfd, path, flags, mask)
    }

    /// Lets the kernel validate the flags, as libc does.
    #[inline]
    pub(crate) const fn lenient_fstatat(dirfd: i32, path: RawPath<'a>, flags: AtFlags) -> Self {
        Request::new(Call::Fstatat, dirfd, path, flags)
    }

    /// Rejects only what every statx rejects and an older ABI would accept.
    #[inline]
    pub(crate) const fn lenient_statx(
        dirfd: i32,
        path: RawPath<'a>,
        flags: AtFlags,
        mask: StatxMask,
    ) -> Result<Self, Errno> {
        if flags.contains(AtFlags::SYNC) || mask.contains(StatxMask::RESERVED) {
            return Err(Errno::EINVAL);
        }
        Ok(Request {
            mask,
            ..Request::lenient_fstatat(dirfd, path, flags)
        })
    }

    /// fstatat accepts both sync flags together, and then synchronises. statx accepts only one.
    #[inline]
    pub(crate) const fn with_one_sync_flag(self) -> Self {
        if self.flags.contains(AtFlags::SYNC) {
            self.without(AtFlags::STATX_DONT_SYNC)
        } else {
            self
        }
    }

    /// For a caller that was written for libc or the kernel. Such a program takes any error to mean
    /// that the file is missing, so it gets no error for an ambiguous time.
    #[inline]
    pub(crate) const fn sign_extending(self) -> Self {
        Request {
            sign_extends: true,
            ..self
        }
    }

    #[inline]
    pub(crate) const fn with(self, flags: AtFlags) -> Self {
        Request {
            flags: self.flags.union(flags),
            ..self
        }
    }

    #[inline]
    pub(crate) const fn without(self, flags: AtFlags) -> Self {
        Request {
            flags: self.flags.difference(flags),
            ..self
        }
    }
}

impl AtFlags {
    pub(crate) const SYNC: AtFlags = AtFlags::STATX_FORCE_SYNC.union(AtFlags::STATX_DONT_SYNC);
    pub(crate) const KNOWN: AtFlags = AtFlags::SYNC
        .union(AtFlags::NO_AUTOMOUNT)
        .union(AtFlags::SYMLINK_NOFOLLOW)
        .union(AtFlags::EMPTY_PATH);
}

impl StatxMask {
    pub(crate) const RESERVED: StatxMask = StatxMask::from_bits_retain(1 << 31);
    pub(crate) const KNOWN: StatxMask = StatxMask::ALL.union(StatxMask::MNT_ID_UNIQUE);
}
