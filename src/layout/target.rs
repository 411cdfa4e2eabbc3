//! Validates a guest's system call, and finds the file that it refers to.

use core::ffi::CStr;

use super::{Arguments, Call, SystemCall};
use crate::types::{AT_FDCWD, AtFlags, Errno, PATH_MAX, StatxMask};

/// The file that a guest's call refers to; from [`SystemCall::target`].
///
/// ```
/// use rawstat::layout::{Architecture, Target};
///
/// let fstat = Architecture::AARCH64.call(80).unwrap();
/// let arguments = fstat.arguments([3, 0x1000, 0, 0, 0, 0]);
/// assert_eq!(fstat.target(&arguments, None), Ok(Target::Descriptor(3)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Target<'a> {
    /// An open file: for `fstat`, or for `AT_EMPTY_PATH` with an empty path or the address 0. The
    /// descriptor is not negative.
    Descriptor(i32),
    /// A path to look up.
    Path {
        /// Where the lookup starts. It is [`AT_FDCWD`] if the path is absolute, and otherwise
        /// `AT_FDCWD` or not negative.
        dirfd: i32,
        /// It is not empty: with `AT_FDCWD` and `AT_EMPTY_PATH`, an empty path becomes `"."`.
        path: &'a CStr,
        /// Whether a final symbolic link is followed.
        follow: bool,
    },
}

impl SystemCall {
    /// Validates the call as the guest's kernel does, and returns the file that it refers to. It
    /// makes no system call, and exists on every target.
    ///
    /// `path` is the string at the guest address `arguments.path`, or `None` if that address is 0
    /// or cannot be read. If the first [`PATH_MAX`] bytes have no NUL, stop there and add one.
    /// `fstat` ignores it.
    ///
    /// # Errors
    ///
    /// The first of these that applies, in the host's numbering:
    /// [`Architecture::errno`](super::Architecture::errno) converts them. The
    /// [manual](crate::manual::layouts) says which kernels behave so.
    ///
    /// | Errno | Cause |
    /// |---|---|
    /// | `EINVAL` | an unknown flag; for `statx`, also both sync flags or the reserved mask bit |
    /// | `EFAULT` | `path` is `None`, except for the address 0 with `AT_EMPTY_PATH` |
    /// | `ENAMETOOLONG` | the path has `PATH_MAX` bytes or more |
    /// | `ENOENT` | the path is empty, without `AT_EMPTY_PATH` |
    /// | `EBADF` | the descriptor is needed and negative; `AT_FDCWD` only for `fstat` |
    ///
    /// # Examples
    ///
    /// ```
    /// use rawstat::layout::{Architecture, Target};
    /// use rawstat::{AT_FDCWD, Errno};
    ///
    /// let lstat64 = Architecture::MIPS.call(4214).unwrap();
    /// let arguments = lstat64.arguments([0x1000, 0x2000, 0, 0, 0, 0]);
    /// let expected = Target::Path { dirfd: AT_FDCWD, path: c"link", follow: false };
    /// assert_eq!(lstat64.target(&arguments, Some(c"link")), Ok(expected));
    /// assert_eq!(lstat64.target(&arguments, Some(c"")), Err(Errno::ENOENT));
    /// ```
    pub fn target<'a>(
        self,
        arguments: &Arguments,
        path: Option<&'a CStr>,
    ) -> Result<Target<'a>, Errno> {
        let &Arguments { dirfd, flags, .. } = arguments;
        let descriptor: Result<i32, Errno> = if dirfd < 0 {
            Err(Errno::EBADF)
        } else {
            Ok(dirfd)
        };
        if self.call == Call::Fstat {
            return descriptor.map(Target::Descriptor);
        }
        let is_invalid_for_statx: bool =
            flags.contains(AtFlags::SYNC) || arguments.mask.contains(StatxMask::RESERVED);
        if !AtFlags::KNOWN.contains(flags) || (self.call == Call::Statx && is_invalid_for_statx) {
            return Err(Errno::EINVAL);
        }
        let allows_empty: bool = flags.contains(AtFlags::EMPTY_PATH);
        let path: &CStr = match path {
            Some(path) => path,
            None if allows_empty && arguments.path == Some(0) => c"",
            None => return Err(Errno::EFAULT),
        };
        let (dirfd, path): (i32, &CStr) = match path.to_bytes() {
            bytes if bytes.len() >= PATH_MAX => return Err(Errno::ENAMETOOLONG),
            [] if !allows_empty => return Err(Errno::ENOENT),
            [] if dirfd == AT_FDCWD => (AT_FDCWD, c"."),
            [] => return descriptor.map(Target::Descriptor),
            [first, ..] if *first == b'/' || dirfd == AT_FDCWD => (AT_FDCWD, path),
            _ => (descriptor?, path),
        };
        let follow: bool = !flags.contains(AtFlags::SYMLINK_NOFOLLOW);
        Ok(Target::Path {
            dirfd,
            path,
            follow,
        })
    }
}
