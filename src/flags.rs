//! Sets of bits, with the kernel's values.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign};

macro_rules! bit_set {
    ($(#[$doc:meta])* $set:ident($bits:ty) { $($(#[$bit_doc:meta])* $bit:ident = $value:expr;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
        #[repr(transparent)]
        pub struct $set($bits);

        impl $set {
            $($(#[$bit_doc])* pub const $bit: Self = Self($value);)*

            /// No bits.
            ///
            /// ```
            #[doc = concat!("assert_eq!(rawstat::", stringify!($set), "::empty().bits(), 0);")]
            /// ```
            #[inline]
            pub const fn empty() -> Self {
                Self(0)
            }

            /// The set of exactly these bits, known or not.
            ///
            /// ```
            #[doc = concat!("assert_eq!(rawstat::", stringify!($set), "::from_bits_retain(1 << 30).bits(), 1 << 30);")]
            /// ```
            #[inline]
            pub const fn from_bits_retain(bits: $bits) -> Self {
                Self(bits)
            }

            /// The value that the kernel uses.
            ///
            /// ```
            #[doc = concat!("assert_eq!(rawstat::", stringify!($set), "::default().bits(), 0);")]
            /// ```
            #[inline]
            pub const fn bits(self) -> $bits {
                self.0
            }

            /// Whether every bit of `other` is set.
            ///
            /// ```
            #[doc = concat!("let of = rawstat::", stringify!($set), "::from_bits_retain;")]
            /// assert!(of(0b110).contains(of(0b100)) && !of(0b110).contains(of(0b101)));
            /// ```
            #[inline]
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }
        }

        impl BitOr for $set {
            type Output = Self;
            #[inline]
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitOrAssign for $set {
            #[inline]
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }

        impl BitAnd for $set {
            type Output = Self;
            #[inline]
            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }

        impl fmt::Debug for $set {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({:#x})", stringify!($set), self.0)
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
        /// statx only: make a network file system ask its server.
        STATX_FORCE_SYNC = 0x2000;
        /// statx only: let a network file system answer from its cache.
        STATX_DONT_SYNC = 0x4000;
    }
}

bit_set! {
    /// The `STATX_*` bits: fields asked of [`statx`](crate::statx()), or filled by it.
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
        /// The mount id of `/proc/self/mountinfo` (Linux 5.8).
        MNT_ID = 0x1000;
        /// The direct-I/O alignments (Linux 6.1).
        DIOALIGN = 0x2000;
        /// The mount id that is never reused, in place of the other (Linux 6.8).
        MNT_ID_UNIQUE = 0x4000;
        /// The subvolume (Linux 6.10).
        SUBVOL = 0x8000;
        /// The limits of atomic writes (Linux 6.11).
        WRITE_ATOMIC = 0x10000;
        /// A separate direct-I/O alignment for reads (Linux 6.14).
        DIO_READ_ALIGN = 0x20000;
        /// Every field that this release knows, but [`MNT_ID_UNIQUE`](Self::MNT_ID_UNIQUE).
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
