//! Makes a guest's system call on the host.

use core::ffi::CStr;

use super::{Arguments, Call, SystemCall};
use crate::fallback;
use crate::types::request::{RawPath, Request};
use crate::types::{AtFlags, Errno, Statx};

impl SystemCall {
    /// Makes the call on the host, writes the struct that the guest's kernel would write to the
    /// start of `bytes`, and returns its size. It exists only on targets that have the system
    /// calls.
    ///
    /// **It resolves the path on the host, and confines nothing.** Prefixing a root directory is
    /// not enough, because `..` and symbolic links lead out of it. If the guest has a root
    /// directory or files of its own, use [`target`](Self::target) and look the file up yourself.
    ///
    /// `path` is as for `target`. The caller then copies the struct to `arguments.buffer`.
    ///
    /// If the host lacks statx, the guest gets no error for an
    /// [ambiguous time](crate::manual::seccomp#times-with-32-bit-seconds), which is sign-extended.
    ///
    /// # Errors
    ///
    /// First those of [`target`](Self::target), and then these. `bytes` is unchanged.
    ///
    /// | Errno | Cause |
    /// |---|---|
    /// | any | the host's error for that file |
    /// | `EINVAL` | `statx` has `AT_STATX_FORCE_SYNC` and an empty path, and the host lacks statx |
    /// | `ERANGE` | `bytes` is too short; [`Layout::MAX_SIZE`](super::Layout::MAX_SIZE) always suffices |
    /// | `EOVERFLOW` | a value does not fit the guest's struct |
    ///
    /// # Examples
    ///
    /// ```
    /// let stat64 = rawstat::layout::Architecture::MIPS.call(4213).unwrap();
    /// let arguments = stat64.arguments([0x1000, 0x2000, 0, 0, 0, 0]);
    /// let mut bytes = [0; 256];
    /// assert_eq!(stat64.serve_unconfined(&arguments, Some(c"/dev"), &mut bytes), Ok(104));
    /// assert_eq!(bytes[26] >> 4, 4); // S_IFDIR, in the big-endian st_mode
    /// ```
    pub fn serve_unconfined(
        self,
        arguments: &Arguments,
        path: Option<&CStr>,
        bytes: &mut [u8],
    ) -> Result<usize, Errno> {
        self.target(arguments, path)?;
        // The host gets the guest's own arguments: unlike an empty path, the target `"."` would
        // need search permission.
        let (dirfd, flags): (i32, AtFlags) = (arguments.dirfd, arguments.flags);
        let path = RawPath::new(path.unwrap_or(c""));
        let request: Request = match self.call {
            Call::Statx => Request::statx(dirfd, path, flags, arguments.mask)?,
            Call::Fstat => Request::fstat(dirfd),
            _ => Request::lenient_fstatat(dirfd, path, flags).with_one_sync_flag(),
        };
        let status: Statx = match self.call {
            Call::Statx => fallback::statx(request.sign_extending())?,
            _ => Statx::new(fallback::stat(request.sign_extending())?),
        };
        self.layout.encode_statx(&status, bytes)
    }
}
