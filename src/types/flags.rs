//! Sets of bits, with the kernel's values.

use core::fmt;

use super::bit_set::set_operations;

/// As a `dirfd`: start at the working directory.
///
/// ```
/// assert!(rawstat::fstatat(rawstat::AT_FDCWD, ".", rawstat::AtFlags::empty()).is_ok());
/// ```
pub const AT_FDCWD: i32 = -100;

macro_rules! bit_set {
    (
        $(#[$doc:meta])*
        $set:ident($bits:ty) { $($(#[$bit_doc:meta])* $bit:ident = $value:expr;)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[repr(transparent)]
        pub struct $set($bits);

        impl $set {
            $($(#[$bit_doc])* pub const $bit: Self = Self($value);)*

            /// The set of exactly these bits, known or not.
            #[inline]
            pub const fn from_bits_retain(bits: $bits) -> Self {
                Self(bits)
            }

            /// Each bit that is set and has a name of its own, from the lowest.
            #[inline]
            pub fn iter_names(self) -> impl Iterator<Item = (&'static str, Self)> {
                const NAMED: &[(&str, $set)] = &[$((stringify!($bit), $set::$bit)),*];
                let named = NAMED.iter().copied();
                named.filter(move |(_, bit)| bit.0.is_power_of_two() && self.contains(*bit))
            }
        }

        set_operations!($set($bits), <$bits>::MAX);

        impl fmt::Debug for $set {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(concat!(stringify!($set), "("))?;
                let mut rest = *self;
                for (name, bit) in self.iter_names() {
                    rest.remove(bit);
                    write!(f, "{name}{}", if rest.is_empty() { "" } else { " | " })?;
                }
                if !rest.is_empty() || self.is_empty() {
                    write!(f, "{:#x}", rest.0)?;
                }
                f.write_str(")")
            }
        }
    };
}

bit_set! {
    /// The `AT_*` flags of [`fstatat`](crate::fstatat) and [`statx`](crate::statx()).
    ///
    /// ```
    /// use rawstat::AtFlags;
    ///
    /// assert_eq!((AtFlags::EMPTY_PATH | AtFlags::SYMLINK_NOFOLLOW).bits(), 0x1100);
    /// ```
    AtFlags(u32) {
        /// Describe a final symbolic link itself.
        SYMLINK_NOFOLLOW = 0x100;
        /// Leave a final automount point unmounted. `fstatat` always does.
        NO_AUTOMOUNT = 0x800;
        /// An empty path means `dirfd` itself, of any file type.
        EMPTY_PATH = 0x1000;
        /// statx only: make a network file system synchronise with its server.
        STATX_FORCE_SYNC = 0x2000;
        /// statx only: let a network file system use its cache.
        STATX_DONT_SYNC = 0x4000;
    }
}

bit_set! {
    /// The `STATX_*` bits: the fields requested from [`statx`](crate::statx()), or filled by it.
    ///
    /// ```
    /// use rawstat::StatxMask;
    ///
    /// assert!(StatxMask::ALL.contains(StatxMask::BASIC_STATS | StatxMask::BTIME));
    /// ```
    StatxMask(u32) {
        /// The file type.
        TYPE = 0x1;
        /// The permission bits.
        MODE = 0x2;
        /// The link count.
        NLINK = 0x4;
        /// The owner.
        UID = 0x8;
        /// The group.
        GID = 0x10;
        /// The access time.
        ATIME = 0x20;
        /// The modification time.
        MTIME = 0x40;
        /// The status change time.
        CTIME = 0x80;
        /// The inode number.
        INO = 0x100;
        /// The size.
        SIZE = 0x200;
        /// The block count.
        BLOCKS = 0x400;
        /// All of the above: what a [`Stat`](crate::Stat) holds.
        BASIC_STATS = 0x7ff;
        /// The birth time.
        BTIME = 0x800;
        /// The mount ID of `/proc/self/mountinfo` (Linux 5.8).
        MNT_ID = 0x1000;
        /// The direct-I/O alignments (Linux 6.1).
        DIOALIGN = 0x2000;
        /// The mount ID that is never reused, instead of [`MNT_ID`](Self::MNT_ID) (Linux 6.8).
        MNT_ID_UNIQUE = 0x4000;
        /// The subvolume (Linux 6.10).
        SUBVOL = 0x8000;
        /// The limits of atomic writes (Linux 6.11).
        WRITE_ATOMIC = 0x10000;
        /// A separate direct-I/O alignment for reads (Linux 6.14).
        DIO_READ_ALIGN = 0x20000;
        /// Every field that this release supports, except [`MNT_ID_UNIQUE`](Self::MNT_ID_UNIQUE).
        ALL = 0x3bfff;
    }
}

bit_set! {
    /// The `STATX_ATTR_*` bits of [`Statx::attributes`](crate::Statx::attributes).
    ///
    /// ```
    /// assert_eq!(rawstat::Attributes::IMMUTABLE.bits(), 0x10);
    /// ```
    Attributes(u64) {
        /// The file system compresses the file.
        COMPRESSED = 0x4;
        /// The file cannot be changed.
        IMMUTABLE = 0x10;
        /// The file can only be appended to.
        APPEND = 0x20;
        /// Backups should skip the file.
        NODUMP = 0x40;
        /// The file system needs a key to read the file.
        ENCRYPTED = 0x800;
        /// The directory is an automount point.
        AUTOMOUNT = 0x1000;
        /// The file is the root of a mount.
        MOUNT_ROOT = 0x2000;
        /// fs-verity protects the file.
        VERITY = 0x10_0000;
        /// The file is accessed directly, without the page cache.
        DAX = 0x20_0000;
        /// The file supports atomic writes.
        WRITE_ATOMIC = 0x40_0000;
    }
}
