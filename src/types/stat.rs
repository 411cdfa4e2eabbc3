//! The one status struct.

use core::fmt;
#[cfg(feature = "std")]
use std::time::SystemTime;

#[cfg(feature = "std")]
use super::Errno;
use super::{FileType, Permissions, Timespec, seen_by_c};

/// A file's status, as C's [`struct stat`](https://man7.org/linux/man-pages/man3/stat.3type.html).
///
/// It is plain data of 120 bytes, with the same types and offsets on every architecture and no
/// implicit padding. The kernel may read the fields at different times, so they are not an atomic
/// snapshot.
///
/// ```
/// let status: rawstat::Stat = rawstat::stat(c"/dev/null")?;
/// println!("{}{} {} bytes", status.file_type().letter(), status.permissions(), status.st_size);
/// println!("device {}:{}", rawstat::major(status.st_rdev), rawstat::minor(status.st_rdev));
/// assert_eq!(status.st_size, 0);
/// # Ok::<(), rawstat::Errno>(())
/// ```
// The order is that of x86_64's kernel, which makes the conversion there a plain copy.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C, align(8))]
pub struct Stat {
    /// The device that holds the file; see [`major`](crate::major) and [`minor`](crate::minor).
    pub st_dev: u64,
    /// The inode number.
    pub st_ino: u64,
    /// The number of hard links.
    pub st_nlink: u64,
    /// The [file type](Stat::file_type) and [permissions](Stat::permissions).
    pub st_mode: u32,
    /// The owner.
    pub st_uid: u32,
    /// The group.
    pub st_gid: u32,
    /// Always 0. It is public only so that `..Default::default()` compiles.
    #[doc(hidden)]
    #[cfg_attr(feature = "serde", serde(skip))]
    pub _padding: u32,
    /// The device that a device file represents.
    pub st_rdev: u64,
    /// The size in bytes; for a symbolic link, the length of its target.
    pub st_size: u64,
    /// The preferred size for reads and writes.
    pub st_blksize: u64,
    /// The space in use, in units of 512 bytes.
    pub st_blocks: u64,
    /// The last access.
    pub st_atim: Timespec,
    /// The last change of content.
    pub st_mtim: Timespec,
    /// The last change of status.
    pub st_ctim: Timespec,
}

seen_by_c! {
    Stat, 120 bytes:
    st_dev 0,
    st_ino 8,
    st_nlink 16,
    st_mode 24,
    st_uid 28,
    st_gid 32,
    _padding 36,
    st_rdev 40,
    st_size 48,
    st_blksize 56,
    st_blocks 64,
    st_atim 72,
    st_mtim 88,
    st_ctim 104,
}

impl Stat {
    /// All zeros, for a mock, a FUSE server or an emulator to fill in.
    ///
    /// ```
    /// use rawstat::{S_IFDIR, Stat};
    ///
    /// const ROOT: Stat = Stat { st_ino: 1, st_mode: S_IFDIR | 0o755, ..Stat::new() };
    /// assert!(ROOT.is_dir());
    /// ```
    #[inline]
    pub const fn new() -> Stat {
        const EPOCH: Timespec = Timespec::new(0, 0);
        Stat {
            st_dev: 0,
            st_ino: 0,
            st_nlink: 0,
            st_mode: 0,
            st_uid: 0,
            st_gid: 0,
            _padding: 0,
            st_rdev: 0,
            st_size: 0,
            st_blksize: 0,
            st_blocks: 0,
            st_atim: EPOCH,
            st_mtim: EPOCH,
            st_ctim: EPOCH,
        }
    }

    /// The type in `st_mode`.
    ///
    /// ```
    /// assert_eq!(rawstat::stat(c"/")?.file_type(), rawstat::FileType::Directory);
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub const fn file_type(&self) -> FileType {
        FileType::from_mode(self.st_mode)
    }

    /// Whether it is a directory.
    #[inline]
    pub const fn is_dir(&self) -> bool {
        self.file_type().is_dir()
    }

    /// Whether it is a regular file.
    #[inline]
    pub const fn is_file(&self) -> bool {
        self.file_type().is_file()
    }

    /// Whether it is a symbolic link. Only a call that does not follow links can report one.
    #[inline]
    pub const fn is_symlink(&self) -> bool {
        self.file_type().is_symlink()
    }

    /// The permission bits in `st_mode`.
    ///
    /// ```
    /// assert_eq!(rawstat::stat(c"/proc/version")?.permissions().to_string(), "r--r--r--");
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub const fn permissions(&self) -> Permissions {
        Permissions::from_mode(self.st_mode)
    }

    /// Whether both have the same device and inode number. A deleted file's
    /// number may be reused, so keep one of them open if that matters.
    ///
    /// ```
    /// assert!(rawstat::stat("/dev")?.is_same_file(&rawstat::stat("/dev/.")?));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    #[inline]
    pub const fn is_same_file(&self, other: &Stat) -> bool {
        self.st_dev == other.st_dev && self.st_ino == other.st_ino
    }
}

/// These need the `std` feature. A time that `SystemTime` cannot represent is `EOVERFLOW`.
#[cfg(feature = "std")]
impl Stat {
    /// The last access.
    #[inline]
    pub fn accessed(&self) -> Result<SystemTime, Errno> {
        self.st_atim.try_into()
    }

    /// The last change of content.
    #[inline]
    pub fn modified(&self) -> Result<SystemTime, Errno> {
        self.st_mtim.try_into()
    }

    /// The last change of status.
    #[inline]
    pub fn changed(&self) -> Result<SystemTime, Errno> {
        self.st_ctim.try_into()
    }
}

impl fmt::Debug for Stat {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stat")
            .field("st_dev", &self.st_dev)
            .field("st_ino", &self.st_ino)
            .field("st_nlink", &self.st_nlink)
            .field("st_mode", &format_args!("{:#o}", self.st_mode))
            .field("st_uid", &self.st_uid)
            .field("st_gid", &self.st_gid)
            .field("st_rdev", &self.st_rdev)
            .field("st_size", &self.st_size)
            .field("st_blksize", &self.st_blksize)
            .field("st_blocks", &self.st_blocks)
            .field("st_atim", &self.st_atim)
            .field("st_mtim", &self.st_mtim)
            .field("st_ctim", &self.st_ctim)
            .finish()
    }
}
