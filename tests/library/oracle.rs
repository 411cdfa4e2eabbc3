//! The expected results: glibc's, narrowed for each ABI as the kernel does it.

use std::path::Path;

use rawstat::{Abi, AtFlags, Errno, Stat};

use crate::caller::Caller;
use crate::support::abis;

/// glibc's `lstat`.
pub fn glibc(path: impl AsRef<Path>) -> Stat {
    #[cfg(all(miri, feature = "std"))]
    return std::fs::symlink_metadata(path).unwrap().into();
    #[cfg(not(all(miri, feature = "std")))]
    abis::glibc(libc::AT_FDCWD, path, libc::AT_SYMLINK_NOFOLLOW).unwrap()
}

/// glibc's `fstat`.
pub fn glibc_fd(fd: i32) -> Stat {
    abis::glibc(fd, "", libc::AT_EMPTY_PATH).unwrap()
}

/// Asserts that the result is what `caller` must return for a file whose true status is `truth`.
#[track_caller]
pub fn check(caller: Caller, result: Result<Stat, Errno>, truth: Stat) {
    let abi = caller.0.map_or(abis::default(), Abi::name);
    abis::check(
        abi,
        &format!("{caller:?}"),
        result.map_err(Errno::raw),
        Ok(truth),
    );
}

/// The same for `fstatat`, which must describe `file`.
#[track_caller]
pub fn check_at(caller: Caller, dirfd: i32, path: impl AsRef<Path>, flags: AtFlags, file: &Path) {
    check(caller, caller.fstatat(dirfd, path, flags), glibc(file));
}

/// The same for `fstat` on `fd`.
#[track_caller]
pub fn check_fstat(caller: Caller, fd: i32, truth: Stat) {
    check(caller, caller.fstat(fd), truth);
}
