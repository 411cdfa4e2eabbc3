//! The public functions. Each builds a [`Request`] and passes it to [`fallback`].

mod abi;
#[allow(unsafe_code)]
mod auxv;
mod fd;
#[allow(unsafe_code)]
mod path;
#[cfg(feature = "std")]
mod with_std;

pub use auxv::set_auxv;
pub use fd::AsDescriptor;
pub use path::AsPath;

use crate::fallback;
use crate::types::request::Request;
use crate::types::{AtFlags, Errno, Stat, Statx, StatxMask};

/// [`stat(2)`]: the status of the file at `path`, following symbolic links.
///
/// It needs search permission on the directories and none on the file, and
/// leaves an automount point unmounted.
///
/// # Errors
///
/// | Errno | Cause |
/// |---|---|
/// | `EACCES` | search permission is denied on a directory in the path |
/// | `EINVAL` | the path contains a NUL |
/// | `ELOOP` | too many symbolic links |
/// | `ENAMETOOLONG` | a name is too long, or the path has [`PATH_MAX`](crate::PATH_MAX) bytes or more |
/// | `ENOENT` | a component is missing, a link dangles or the path is empty |
/// | `ENOTDIR` | a component before the last is not a directory |
/// | `EOVERFLOW` | a value does not fit the kernel's struct (see [`Abi::support`](crate::Abi::support)), or its 32-bit seconds could mean [two dates](crate::manual::seccomp#times-with-32-bit-seconds) |
///
/// Other errors from the kernel, including `ENOMEM` and `EINTR`, are returned unchanged, unless
/// they mean that statx is [blocked](crate::manual::seccomp#how-the-fallback-works).
///
/// # Examples
///
/// ```
/// use rawstat::{Errno, FileType, stat};
///
/// assert_eq!(stat(c"/")?.file_type(), FileType::Directory);
/// assert_eq!(stat(""), Err(Errno::ENOENT));
/// # Ok::<(), Errno>(())
/// ```
///
/// [`stat(2)`]: https://man7.org/linux/man-pages/man2/stat.2.html
#[inline]
pub fn stat(path: impl AsPath) -> Result<Stat, Errno> {
    path::with(&path, |path| fallback::stat(Request::stat(path)))
}

/// [`lstat(2)`]: as [`stat`], but a final symbolic link is described itself.
/// Its size is the length of its target.
///
/// # Errors
///
/// Those of [`stat`]. A dangling final link is not an error.
///
/// # Examples
///
/// ```
/// assert_eq!(rawstat::lstat("/proc/self")?.file_type(), rawstat::FileType::Symlink);
/// # Ok::<(), rawstat::Errno>(())
/// ```
///
/// [`lstat(2)`]: https://man7.org/linux/man-pages/man2/lstat.2.html
#[inline]
pub fn lstat(path: impl AsPath) -> Result<Stat, Errno> {
    path::with(&path, |path| fallback::stat(Request::lstat(path)))
}

/// [`fstat(2)`]: the status of an open file, `O_PATH` included.
///
/// # Errors
///
/// `EBADF` if `fd` is not open or is negative, as [`AT_FDCWD`](crate::AT_FDCWD) is. `EOVERFLOW` and
/// other errors as for [`stat`].
///
/// # Examples
///
/// ```
/// use rawstat::{Errno, fstat};
///
/// let file = std::fs::File::open("/dev/null").unwrap();
/// let fd = std::os::fd::AsRawFd::as_raw_fd(&file);
/// assert_eq!(fstat(fd)?.file_type(), rawstat::FileType::CharDevice);
/// assert_eq!(fstat(-1), Err(Errno::EBADF));
/// # Ok::<(), Errno>(())
/// ```
///
/// [`fstat(2)`]: https://man7.org/linux/man-pages/man2/fstat.2.html
#[inline]
pub fn fstat(fd: impl AsDescriptor) -> Result<Stat, Errno> {
    fallback::stat(Request::fstat(fd.number()))
}

/// [`fstatat(2)`]: as [`stat`], but a relative path starts at `dirfd`, or at
/// the working directory for [`AT_FDCWD`](crate::AT_FDCWD). An absolute path
/// ignores `dirfd`, even an invalid one.
///
/// # Errors
///
/// Those of [`stat`], and for a relative path `EBADF` if `dirfd` is not open and `ENOTDIR` if it is
/// not a directory. Any flag but [`SYMLINK_NOFOLLOW`](AtFlags::SYMLINK_NOFOLLOW),
/// [`EMPTY_PATH`](AtFlags::EMPTY_PATH) and [`NO_AUTOMOUNT`](AtFlags::NO_AUTOMOUNT) is `EINVAL`,
/// whatever the kernel would do.
///
/// # Examples
///
/// ```
/// use rawstat::{AT_FDCWD, AtFlags, fstatat, stat};
///
/// let here = fstatat(AT_FDCWD, c"", AtFlags::EMPTY_PATH)?;
/// assert!(here.is_same_file(&stat(".")?));
/// # Ok::<(), rawstat::Errno>(())
/// ```
///
/// [`fstatat(2)`]: https://man7.org/linux/man-pages/man2/fstatat.2.html
#[inline]
pub fn fstatat(dirfd: impl AsDescriptor, path: impl AsPath, flags: AtFlags) -> Result<Stat, Errno> {
    path::with(&path, |path| {
        fallback::stat(Request::fstatat(dirfd.number(), path, flags)?)
    })
}

/// [`statx(2)`]: as [`fstatat`], with birth time and other newer fields.
///
/// `mask` is only a request: the kernel may fill more fields or fewer. A birth time of zero counts
/// as not filled, and so does a mount ID of zero, with the fields that are newer than it. If statx
/// is blocked, or an older ABI is [pinned](crate::Abi::pin), the result has the basic fields from
/// that ABI. Unlike the other functions, statx triggers an automount unless
/// [`NO_AUTOMOUNT`](AtFlags::NO_AUTOMOUNT) is passed.
///
/// Android 8 to 10 kills an app for the statx system call. So on Android the result has only the
/// basic fields, unless [`Abi::Statx`](crate::Abi::Statx) is pinned.
///
/// # Errors
///
/// Those of [`fstatat`], except that one of the two sync flags is allowed.
/// Both together, or the reserved top bit of `mask`, are `EINVAL`. So is
/// [`STATX_FORCE_SYNC`](AtFlags::STATX_FORCE_SYNC) if an older ABI serves the call and cannot
/// synchronise, as with an empty path. An ambiguous time is `EOVERFLOW` only if `mask` asks for it.
///
/// # Examples
///
/// ```
/// use rawstat::{AT_FDCWD, AtFlags, StatxMask, statx};
///
/// let status = statx(AT_FDCWD, c"/proc/version", AtFlags::empty(), StatxMask::ALL)?;
/// assert_eq!(status.nlink(), Some(1));
/// assert_eq!(status.btime(), None); // procfs keeps no birth times
/// # Ok::<(), rawstat::Errno>(())
/// ```
///
/// [`statx(2)`]: https://man7.org/linux/man-pages/man2/statx.2.html
#[inline]
pub fn statx(
    dirfd: impl AsDescriptor,
    path: impl AsPath,
    flags: AtFlags,
    mask: StatxMask,
) -> Result<Statx, Errno> {
    path::with(&path, |path| {
        fallback::statx(Request::statx(dirfd.number(), path, flags, mask)?)
    })
}
