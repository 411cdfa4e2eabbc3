//! The file type in `st_mode`.

/// The bits of `st_mode` that hold the file type.
///
/// ```
/// assert_eq!(rawstat::stat(c"/")?.st_mode & rawstat::S_IFMT, rawstat::S_IFDIR);
/// # Ok::<(), rawstat::Errno>(())
/// ```
pub const S_IFMT: u32 = 0o170000;
/// A socket, under [`S_IFMT`].
pub const S_IFSOCK: u32 = 0o140000;
/// A symbolic link, under [`S_IFMT`].
pub const S_IFLNK: u32 = 0o120000;
/// A regular file, under [`S_IFMT`].
pub const S_IFREG: u32 = 0o100000;
/// A block device, under [`S_IFMT`].
pub const S_IFBLK: u32 = 0o060000;
/// A directory, under [`S_IFMT`].
pub const S_IFDIR: u32 = 0o040000;
/// A character device, under [`S_IFMT`].
pub const S_IFCHR: u32 = 0o020000;
/// A named or unnamed pipe, under [`S_IFMT`].
pub const S_IFIFO: u32 = 0o010000;

/// The type of a file; see [`inode(7)`](https://man7.org/linux/man-pages/man7/inode.7.html).
///
/// ```
/// assert_eq!(rawstat::stat("/dev/null")?.file_type(), rawstat::FileType::CharDevice);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum FileType {
    /// [`S_IFREG`].
    Regular,
    /// [`S_IFDIR`].
    Directory,
    /// [`S_IFLNK`].
    Symlink,
    /// [`S_IFIFO`].
    Fifo,
    /// [`S_IFSOCK`].
    Socket,
    /// [`S_IFCHR`].
    CharDevice,
    /// [`S_IFBLK`].
    BlockDevice,
    /// None of these. An eventfd, for example, has no type.
    Unknown,
}

impl FileType {
    /// The type in a `st_mode`.
    ///
    /// ```
    /// assert_eq!(rawstat::FileType::from_mode(0o100644), rawstat::FileType::Regular);
    /// ```
    #[inline]
    pub const fn from_mode(mode: u32) -> FileType {
        match mode & S_IFMT {
            S_IFREG => FileType::Regular,
            S_IFDIR => FileType::Directory,
            S_IFLNK => FileType::Symlink,
            S_IFIFO => FileType::Fifo,
            S_IFSOCK => FileType::Socket,
            S_IFCHR => FileType::CharDevice,
            S_IFBLK => FileType::BlockDevice,
            _ => FileType::Unknown,
        }
    }

    /// Its bits under [`S_IFMT`], or 0 for `Unknown`. It is the inverse of
    /// [`from_mode`](Self::from_mode).
    ///
    /// ```
    /// assert_eq!(rawstat::FileType::Regular.to_mode() | 0o644, 0o100644);
    /// ```
    #[inline]
    pub const fn to_mode(self) -> u32 {
        match self {
            FileType::Regular => S_IFREG,
            FileType::Directory => S_IFDIR,
            FileType::Symlink => S_IFLNK,
            FileType::Fifo => S_IFIFO,
            FileType::Socket => S_IFSOCK,
            FileType::CharDevice => S_IFCHR,
            FileType::BlockDevice => S_IFBLK,
            FileType::Unknown => 0,
        }
    }

    /// The type in a directory entry's `d_type`. It is `Unknown` if the file system does not report
    /// one; call [`lstat`](crate::lstat) then.
    ///
    /// ```
    /// assert_eq!(rawstat::FileType::from_d_type(4), rawstat::FileType::Directory);
    /// ```
    #[inline]
    pub const fn from_d_type(d_type: u8) -> FileType {
        match d_type {
            0..16 => FileType::from_mode((d_type as u32) << 12),
            _ => FileType::Unknown,
        }
    }

    /// Whether it is a directory.
    #[inline]
    pub const fn is_dir(self) -> bool {
        matches!(self, FileType::Directory)
    }

    /// Whether it is a regular file.
    #[inline]
    pub const fn is_file(self) -> bool {
        matches!(self, FileType::Regular)
    }

    /// Whether it is a symbolic link.
    #[inline]
    pub const fn is_symlink(self) -> bool {
        matches!(self, FileType::Symlink)
    }

    /// Whether it is a block device.
    #[inline]
    pub const fn is_block_device(self) -> bool {
        matches!(self, FileType::BlockDevice)
    }

    /// Whether it is a character device.
    #[inline]
    pub const fn is_char_device(self) -> bool {
        matches!(self, FileType::CharDevice)
    }

    /// Whether it is a named or unnamed pipe.
    #[inline]
    pub const fn is_fifo(self) -> bool {
        matches!(self, FileType::Fifo)
    }

    /// Whether it is a socket.
    #[inline]
    pub const fn is_socket(self) -> bool {
        matches!(self, FileType::Socket)
    }

    /// The letter that `ls -l` puts before the permissions.
    ///
    /// ```
    /// assert_eq!(rawstat::FileType::Directory.letter(), 'd');
    /// ```
    #[inline]
    pub const fn letter(self) -> char {
        match self {
            FileType::Regular => '-',
            FileType::Directory => 'd',
            FileType::Symlink => 'l',
            FileType::Fifo => 'p',
            FileType::Socket => 's',
            FileType::CharDevice => 'c',
            FileType::BlockDevice => 'b',
            FileType::Unknown => '?',
        }
    }
}
