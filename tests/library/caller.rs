//! The stat functions, made freely or on one ABI, so that one test covers all.

use std::path::Path;

use rawstat::{Abi, AtFlags, Errno, Stat};

use crate::support::scratch::{Scratch, c_path};
use crate::support::{require, target};

/// `None` stands for the free functions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Caller(pub Option<Abi>);

/// Every caller that can return the status of the files in `scratch`.
pub fn all(scratch: &Scratch) -> Vec<Caller> {
    let usable = |abi: &&Abi| {
        target::has_abi(abi.name())
            && (**abi != Abi::Oldstat
                || require(
                    scratch.private,
                    "oldstat needs root, for the small inodes of a fresh tmpfs",
                ))
    };
    [Caller(None)]
        .into_iter()
        .chain(Abi::ALL.iter().filter(usable).map(|&abi| Caller(Some(abi))))
        .collect()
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

    /// The ABIs that stat64 has replaced, which have narrow fields and no `at` form.
    pub fn is_legacy(self) -> bool {
        target::abis().contains(&"stat64") && matches!(self.0, Some(Abi::Newstat | Abi::Oldstat))
    }
}
