//! The stat functions, made freely or on one ABI, so that one test covers all.

use std::path::Path;

use rawstat::{Abi, AtFlags, Errno, Stat};

use crate::support::scratch::{Scratch, c_path};
use crate::support::{abis, note, target};

/// `None` stands for the free functions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Caller(pub Option<Abi>);

/// Every caller that can return the status of the files in `scratch`. Only a fresh tmpfs has inode
/// numbers that oldstat can hold, so the tests that need root cover that.
pub fn all(scratch: &Scratch) -> Vec<Caller> {
    if Abi::ALL.contains(&Abi::Oldstat) && !scratch.private {
        note("oldstat is left out, because it needs a tmpfs that only root can mount");
    }
    let usable = |abi: &&Abi| match abi {
        Abi::Statx => cfg!(miri) || !statx_rejects_no_automount(),
        Abi::Oldstat => target::has_abi("oldstat") && scratch.private,
        _ => true,
    };
    [Caller(None)]
        .into_iter()
        .chain(Abi::ALL.iter().filter(usable).map(|&abi| Caller(Some(abi))))
        .collect()
}

/// Whether this is a gVisor from before February 2023, where `Abi::Statx` gives `EINVAL`.
pub fn statx_rejects_no_automount() -> bool {
    let mut buffer = [0u64; 32];
    let (root, flags) = (c"/".as_ptr(), libc::AT_NO_AUTOMOUNT);
    // SAFETY: a C string, and room for a struct statx.
    let result = unsafe { libc::syscall(libc::SYS_statx, -1, root, flags, 0, &raw mut buffer) };
    let is_rejected =
        result == -1 && std::io::Error::last_os_error().raw_os_error() == Some(libc::EINVAL);
    if is_rejected {
        note("statx alone is left out, because this kernel rejects AT_NO_AUTOMOUNT");
    }
    is_rejected
}

impl Caller {
    pub fn stat(self, path: impl AsRef<Path>) -> Result<Stat, Errno> {
        let path = &*c_path(path);
        self.0
            .map_or_else(|| rawstat::stat(path), |abi| abi.stat(path))
    }

    pub fn lstat(self, path: impl AsRef<Path>) -> Result<Stat, Errno> {
        let path = &*c_path(path);
        self.0
            .map_or_else(|| rawstat::lstat(path), |abi| abi.lstat(path))
    }

    pub fn fstat(self, fd: i32) -> Result<Stat, Errno> {
        self.0
            .map_or_else(|| rawstat::fstat(fd), |abi| abi.fstat(fd))
    }

    pub fn fstatat(
        self,
        dirfd: i32,
        path: impl AsRef<Path>,
        flags: AtFlags,
    ) -> Result<Stat, Errno> {
        let path = &*c_path(path);
        self.0.map_or_else(
            || rawstat::fstatat(dirfd, path, flags),
            |abi| abi.fstatat(dirfd, path, flags),
        )
    }

    pub fn is_legacy(self) -> bool {
        self.0.is_some_and(|abi| abis::is_legacy(abi.name()))
    }
}
