//! The two halves of `st_mode`: file type and permissions.

use core::fmt;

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
    /// None of these; an eventfd has no type, for one.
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

/// The twelve permission bits. `Display` writes them as `ls -l` does.
///
/// ```
/// assert_eq!(rawstat::Permissions::from_mode(0o104754).to_string(), "rwsr-xr--");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Permissions(u32);

impl Permissions {
    /// The permissions in a `st_mode`.
    ///
    /// ```
    /// assert_eq!(rawstat::Permissions::from_mode(0o041777).to_string(), "rwxrwxrwt");
    /// ```
    #[inline]
    pub const fn from_mode(mode: u32) -> Permissions {
        Permissions(mode & 0o7777)
    }

    /// The bits, as `chmod` takes them.
    ///
    /// ```
    /// assert_eq!(rawstat::Permissions::from_mode(0o100644).bits(), 0o644);
    /// ```
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }
}

impl fmt::Display for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For owner, group and others: the shift, the special bit and its letter.
        let classes: [(u32, u32, u8); 3] = [(6, 0o4000, b's'), (3, 0o2000, b's'), (0, 0o1000, b't')];
        let text: [[u8; 3]; 3] = classes.map(|(shift, special, letter)| {
            let bits: u32 = self.0 >> shift;
            let execute: u8 = match (self.0 & special != 0, bits & 1 != 0) {
                (true, true) => letter,
                (true, false) => letter.to_ascii_uppercase(),
                (false, true) => b'x',
                (false, false) => b'-',
            };
            [if bits & 4 != 0 { b'r' } else { b'-' }, if bits & 2 != 0 { b'w' } else { b'-' }, execute]
        });
        f.pad(core::str::from_utf8(text.as_flattened()).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Permissions({:#o})", self.0)
    }
}
