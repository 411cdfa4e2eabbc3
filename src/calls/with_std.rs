//! Conversions to and from the standard library's types. They depend on Linux's numbers, so they
//! exist only on supported targets.

use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt};

use crate::types::{Errno, FileType, Permissions, Stat, Statx, Timespec};

/// These need the `std` feature.
impl Errno {
    /// The kind that an `io::Error` with this number has.
    ///
    /// ```
    /// assert_eq!(rawstat::Errno::ENOENT.kind(), std::io::ErrorKind::NotFound);
    /// ```
    #[inline]
    pub fn kind(self) -> io::ErrorKind {
        io::Error::from(self).kind()
    }

    /// The number in `error`, if it came from the system.
    #[inline]
    pub fn from_io_error(error: &io::Error) -> Option<Errno> {
        error.raw_os_error().map(Errno::from_raw)
    }
}

/// Needs the `std` feature.
impl From<Errno> for io::Error {
    #[inline]
    fn from(errno: Errno) -> io::Error {
        io::Error::from_raw_os_error(errno.raw())
    }
}

/// Needs the `std` feature. An error that has no number is returned unchanged.
impl TryFrom<io::Error> for Errno {
    type Error = io::Error;

    #[inline]
    fn try_from(error: io::Error) -> Result<Errno, io::Error> {
        Errno::from_io_error(&error).ok_or(error)
    }
}

/// Needs the `std` feature. There is no reverse conversion, because only std can construct a
/// `Metadata`.
impl From<&Metadata> for Stat {
    #[inline]
    fn from(metadata: &Metadata) -> Stat {
        // On a 32-bit target `mtime` may be truncated where `modified` is not. `ctime` has no such
        // alternative.
        let time = |precise: io::Result<std::time::SystemTime>, seconds: i64, nanoseconds: i64| {
            precise.map_or(Timespec::new(seconds, nanoseconds as u32), Timespec::from)
        };
        Stat {
            st_dev: metadata.dev(),
            st_ino: metadata.ino(),
            st_nlink: metadata.nlink(),
            st_mode: metadata.mode(),
            st_uid: metadata.uid(),
            st_gid: metadata.gid(),
            _padding: 0,
            st_rdev: metadata.rdev(),
            st_size: metadata.size(),
            st_blksize: metadata.blksize(),
            st_blocks: metadata.blocks(),
            st_atim: time(metadata.accessed(), metadata.atime(), metadata.atime_nsec()),
            st_mtim: time(metadata.modified(), metadata.mtime(), metadata.mtime_nsec()),
            st_ctim: Timespec::new(metadata.ctime(), metadata.ctime_nsec() as u32),
        }
    }
}

/// Needs the `std` feature.
impl From<Metadata> for Stat {
    #[inline]
    fn from(metadata: Metadata) -> Stat {
        Stat::from(&metadata)
    }
}

/// Needs the `std` feature. It has the basic fields, and the birth time if std knows it.
impl From<&Metadata> for Statx {
    #[inline]
    fn from(metadata: &Metadata) -> Statx {
        let basic = Statx::new(metadata.into());
        let mut status: Statx = metadata
            .created()
            .map_or(basic, |born| basic.with_btime(born.into()));
        status.forget_placeholders();
        status
    }
}

/// Needs the `std` feature.
impl From<fs::Permissions> for Permissions {
    #[inline]
    fn from(permissions: fs::Permissions) -> Permissions {
        Permissions::from_mode(permissions.mode())
    }
}

/// Needs the `std` feature.
impl From<Permissions> for fs::Permissions {
    #[inline]
    fn from(permissions: Permissions) -> fs::Permissions {
        fs::Permissions::from_mode(permissions.bits())
    }
}

/// Needs the `std` feature.
impl From<fs::FileType> for FileType {
    #[inline]
    fn from(kind: fs::FileType) -> FileType {
        match kind {
            _ if kind.is_file() => FileType::Regular,
            _ if kind.is_dir() => FileType::Directory,
            _ if kind.is_symlink() => FileType::Symlink,
            _ if kind.is_fifo() => FileType::Fifo,
            _ if kind.is_socket() => FileType::Socket,
            _ if kind.is_char_device() => FileType::CharDevice,
            _ if kind.is_block_device() => FileType::BlockDevice,
            _ => FileType::Unknown,
        }
    }
}
