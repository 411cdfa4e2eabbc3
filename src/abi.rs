//! The generations of the system call, for users who want exactly one.

use core::fmt;

use crate::arch::port;
use crate::request::Request;
use crate::{AsDescriptor, AsPath, AtFlags, Errno, Stat, path, select};

/// A generation of the kernel's stat interface.
///
/// The free functions choose one by themselves. These methods use exactly one,
/// with no fallback; on a generation that is not in [`Abi::ALL`] they fail
/// with `ENOSYS`.
///
/// ```
/// use rawstat::Abi;
///
/// for abi in Abi::ALL {
///     println!("{abi}: {:?}", abi.stat(c"/").map(|status| status.st_ino));
/// }
/// assert_eq!(Abi::ALL[0], Abi::Statx);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Abi {
    /// `statx`: every architecture, from Linux 4.11.
    Statx = 1,
    /// `stat64` and its siblings: 32-bit architectures.
    Stat64 = 2,
    /// `struct stat`: whole on 64-bit architectures, narrow on i386.
    Newstat = 3,
    /// `struct __old_kernel_stat`: i386.
    Oldstat = 4,
}

/// A part of a file's status, for [`Abi::support`].
///
/// ```
/// use rawstat::{Abi, Field, Support};
///
/// assert_eq!(Abi::Statx.support(Field::BirthTime), Support::Whole);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Field {
    /// `st_dev`.
    Dev,
    /// `st_ino`.
    Ino,
    /// `st_mode`.
    Mode,
    /// `st_nlink`.
    Nlink,
    /// `st_uid`.
    Uid,
    /// `st_gid`.
    Gid,
    /// `st_rdev`.
    Rdev,
    /// `st_size`.
    Size,
    /// `st_blksize`.
    Blksize,
    /// `st_blocks`.
    Blocks,
    /// `tv_sec` of the three times.
    Seconds,
    /// `tv_nsec` of the three times.
    Nanoseconds,
    /// [`Statx::btime`](crate::Statx::btime).
    BirthTime,
}

/// How much of a [`Field`] a generation carries.
///
/// ```
/// use rawstat::{Abi, Field, Support};
///
/// assert_eq!(Abi::Oldstat.support(Field::Blocks), Support::Missing);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Support {
    /// Every value that the kernel can hold.
    Whole,
    /// Only this many bits. A larger value is `EOVERFLOW`, or is cut or replaced by the kernel.
    Narrowed(u8),
    /// Nothing: the field reads as 0 in a [`Stat`].
    Missing,
}

impl Abi {
    /// This architecture's generations, newest first.
    pub const ALL: &'static [Abi] = port::GENERATIONS;

    /// The generation that [`stat`](crate::stat()) would try first now.
    ///
    /// It makes no system call, so a refusal shows only after some call has met it.
    ///
    /// ```
    /// rawstat::stat(c"/")?;
    /// assert!(rawstat::Abi::ALL.contains(&rawstat::Abi::current()));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn current() -> Abi {
        select::current()
    }

    /// Makes every later call of the process, [`statx`](crate::statx()) too,
    /// use this generation alone, until another is pinned. Under a filter
    /// that kills on statx, pin an older one first.
    ///
    /// # Errors
    ///
    /// `ENOSYS` if the architecture has no such generation. The kernel is not asked.
    ///
    /// # Examples
    ///
    /// ```
    /// use rawstat::Abi;
    ///
    /// Abi::ALL[1].pin()?; // the newest one before statx
    /// assert_ne!(Abi::current(), Abi::Statx);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub fn pin(self) -> Result<(), Errno> {
        select::pin(self as i32)
    }

    /// Its name in lower case.
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::Stat64.name(), "stat64");
    /// ```
    pub const fn name(self) -> &'static str {
        match self {
            Abi::Statx => "statx",
            Abi::Stat64 => "stat64",
            Abi::Newstat => "newstat",
            Abi::Oldstat => "oldstat",
        }
    }

    /// How much of `field` this generation carries on this architecture.
    ///
    /// ```
    /// use rawstat::{Abi, Field, Support};
    ///
    /// let survives_2038 = Abi::current().support(Field::Seconds) == Support::Whole;
    /// assert!(survives_2038);
    /// ```
    #[inline]
    pub fn support(self, field: Field) -> Support {
        match (self, field) {
            (Abi::Statx, _) => Support::Whole,
            (_, Field::BirthTime) => Support::Missing,
            _ if !self.exists() => Support::Missing,
            _ => port::support(self, field),
        }
    }

    /// [`stat`](crate::stat()) on this generation.
    ///
    /// # Errors
    ///
    /// The same, and whatever the kernel or a filter refuses this generation with.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::ALL[1].stat("/dev/null")?.st_rdev, rawstat::makedev(1, 3));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn stat(self, path: impl AsPath) -> Result<Stat, Errno> {
        path::with(&path, |path| self.run(Request::stat(path)))
    }

    /// [`lstat`](crate::lstat) on this generation.
    ///
    /// # Errors
    ///
    /// As for [`Abi::stat`].
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::ALL[1].lstat("/proc/self")?.file_type(), rawstat::FileType::Symlink);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn lstat(self, path: impl AsPath) -> Result<Stat, Errno> {
        path::with(&path, |path| self.run(Request::lstat(path)))
    }

    /// [`fstat`](crate::fstat) on this generation.
    ///
    /// # Errors
    ///
    /// The same, and whatever the kernel or a filter refuses this generation with.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::ALL[1].fstat(rawstat::AT_FDCWD), Err(rawstat::Errno::EBADF));
    /// ```
    pub fn fstat(self, fd: impl AsDescriptor) -> Result<Stat, Errno> {
        self.run(Request::fstat(fd.number()))
    }

    /// [`fstatat`](crate::fstatat) on this generation.
    ///
    /// # Errors
    ///
    /// The same, and whatever the kernel or a filter refuses this generation
    /// with. i386's newstat and oldstat have no `at` form: for them a relative
    /// path with any `dirfd` but [`AT_FDCWD`](crate::AT_FDCWD) is `ENOSYS`.
    ///
    /// # Examples
    ///
    /// ```
    /// let root = rawstat::Abi::ALL[1].fstatat(-1, "/", rawstat::AtFlags::empty())?;
    /// assert_eq!(root.file_type(), rawstat::FileType::Directory);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn fstatat(self, dirfd: impl AsDescriptor, path: impl AsPath, flags: AtFlags) -> Result<Stat, Errno> {
        path::with(&path, |path| self.run(Request::fstatat(dirfd.number(), path, flags)?))
    }

    #[inline]
    fn run(self, request: Request) -> Result<Stat, Errno> {
        if self.exists() { select::exactly(self, request) } else { Err(Errno::ENOSYS) }
    }

    #[inline]
    fn exists(self) -> bool {
        Abi::ALL.contains(&self)
    }
}

impl fmt::Display for Abi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
