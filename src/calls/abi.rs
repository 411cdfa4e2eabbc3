//! The methods of [`Abi`] that make system calls or control the fallback.

use super::AsDescriptor;
use super::path::{self, AsPath};
use crate::arch::NATIVE;
use crate::kernel::OlderAbi;
use crate::types::request::Request;
use crate::types::{Abi, AtFlags, Errno, Field, Stat, Support};
use crate::{fallback, sys};

impl Abi {
    /// This architecture's ABIs, newest first.
    pub const ALL: &'static [Abi] = NATIVE.abis;

    /// The ABI that [`stat`](crate::stat()) tries first: the pinned one, or else the
    /// architecture's default.
    ///
    /// It makes no system call. The library remembers no refusal, so the result is the same while a
    /// seccomp filter blocks that ABI.
    ///
    /// ```
    /// rawstat::stat(c"/")?;
    /// assert!(rawstat::Abi::ALL.contains(&rawstat::Abi::current()));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn current() -> Abi {
        fallback::current()
    }

    /// Makes every later call of the five functions, in any thread, use only this
    /// ABI, until another is pinned. Under a seccomp filter that returns `SECCOMP_RET_KILL` for
    /// statx, pin an older ABI first.
    ///
    /// # Errors
    ///
    /// `ENOSYS` if the architecture has no such ABI. It makes no system call.
    ///
    /// # Examples
    ///
    /// ```standalone_crate
    /// use rawstat::Abi;
    ///
    /// // The ABIs are listed newest first. Only riscv32 has none before statx.
    /// if let Some(&older) = Abi::ALL.iter().find(|abi| **abi != Abi::Statx) {
    ///     older.pin()?;
    ///     assert_eq!(Abi::current(), older);
    /// }
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn pin(self) -> Result<(), Errno> {
        fallback::pin(self)
    }

    /// How much of `field` this ABI can hold on this architecture.
    ///
    /// ```
    /// use rawstat::{Abi, Field, Support};
    ///
    /// assert_eq!(Abi::Statx.support(Field::Seconds), Support::Whole);
    /// assert_ne!(Abi::Oldstat.support(Field::Seconds), Support::Whole);
    /// ```
    #[inline]
    pub fn support(self, field: Field) -> Support {
        OlderAbi::support(sys::OLDER, self, field)
    }

    /// [`stat`](crate::stat()) with this ABI.
    ///
    /// # Errors
    ///
    /// Those of [`stat`](crate::stat()), except that an ambiguous time is sign-extended and is no
    /// error. If the kernel or a seccomp filter blocks this ABI, its error is returned.
    ///
    /// # Examples
    ///
    /// ```
    /// let status = rawstat::Abi::Statx.stat("/dev/null")?;
    /// assert_eq!(status.file_type(), rawstat::FileType::CharDevice);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn stat(self, path: impl AsPath) -> Result<Stat, Errno> {
        path::with(&path, |path| sys::stat(self, Request::stat(path)))
    }

    /// [`lstat`](crate::lstat) with this ABI.
    ///
    /// # Errors
    ///
    /// As for [`Abi::stat`].
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(rawstat::Abi::Statx.lstat("/proc/self")?.is_symlink());
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn lstat(self, path: impl AsPath) -> Result<Stat, Errno> {
        path::with(&path, |path| sys::stat(self, Request::lstat(path)))
    }

    /// [`fstat`](crate::fstat) with this ABI.
    ///
    /// # Errors
    ///
    /// Those of [`fstat`](crate::fstat), with the differences of [`Abi::stat`].
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::Statx.fstat(rawstat::AT_FDCWD), Err(rawstat::Errno::EBADF));
    /// ```
    #[inline]
    pub fn fstat(self, fd: impl AsDescriptor) -> Result<Stat, Errno> {
        sys::stat(self, Request::fstat(fd.number()))
    }

    /// [`fstatat`](crate::fstatat) with this ABI.
    ///
    /// # Errors
    ///
    /// Those of [`fstatat`](crate::fstatat), with the differences of [`Abi::stat`]. oldstat
    /// and the 32-bit newstat have no `at` form: for them a relative path with any `dirfd` but
    /// [`AT_FDCWD`](crate::AT_FDCWD) is `ENOSYS`.
    ///
    /// # Examples
    ///
    /// ```
    /// let root = rawstat::Abi::Statx.fstatat(-1, "/", rawstat::AtFlags::empty())?;
    /// assert_eq!(root.file_type(), rawstat::FileType::Directory);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn fstatat(
        self,
        dirfd: impl AsDescriptor,
        path: impl AsPath,
        flags: AtFlags,
    ) -> Result<Stat, Errno> {
        path::with(&path, |path| {
            sys::stat(self, Request::fstatat(dirfd.number(), path, flags)?)
        })
    }
}
