//! The ABIs, and the types that describe what each can hold.

use core::fmt;
use core::str::FromStr;

use super::Errno;

/// One of Linux's four versions of the stat system call.
///
/// The free functions choose one automatically. These methods use exactly one, with no fallback;
/// for an ABI that is not in [`Abi::ALL`] they fail with `ENOSYS`. They return what the kernel
/// wrote, so 32-bit seconds are sign-extended, and 2040 reads as 1903.
///
/// ```
/// use rawstat::Abi;
///
/// for abi in Abi::ALL {
///     println!("{abi}: {:?}", abi.stat(c"/").map(|status| status.st_ino));
/// }
/// assert_eq!(Abi::ALL[0], Abi::Statx);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Abi {
    /// `statx`: every architecture, from Linux 4.11.
    Statx = 1,
    /// `stat64` and related calls: sparc64, and the 32-bit architectures other than riscv32 and
    /// x32.
    Stat64 = 2,
    /// `struct stat`: lossless on x32 and on 64-bit architectures other than mips64 and sparc64.
    /// Its fields are narrow on i386, mips and powerpc, and in the layout for m68k.
    Newstat = 3,
    /// `struct __old_kernel_stat`: i386, and the layouts for m68k and powerpc.
    Oldstat = 4,
}

/// A part of a file's status, for [`Abi::support`].
///
/// ```
/// use rawstat::{Abi, Field, Support};
///
/// assert_eq!(Abi::Statx.support(Field::BirthTime), Support::Whole);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Field {
    /// `st_dev`.
    Dev,
    /// `st_ino`.
    Ino,
    /// `st_mode`.
    Mode,
    /// `st_nlink`.
    Nlink,
    /// `st_uid`.
    Uid,
    /// `st_gid`.
    Gid,
    /// `st_rdev`.
    Rdev,
    /// `st_size`.
    Size,
    /// `st_blksize`.
    Blksize,
    /// `st_blocks`.
    Blocks,
    /// `tv_sec` of the three times.
    Seconds,
    /// `tv_nsec` of the three times.
    Nanoseconds,
    /// [`Statx::btime`](crate::Statx::btime).
    BirthTime,
}

/// How much of a [`Field`] an ABI can hold.
///
/// ```
/// use rawstat::{Abi, Field, Support};
///
/// assert_eq!(Abi::Oldstat.support(Field::Blocks), Support::Missing);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Support {
    /// Every value that the kernel can hold.
    Whole,
    /// Only this many bits. For a larger value the kernel returns `EOVERFLOW`, truncates it or
    /// replaces it.
    Narrowed(u8),
    /// Nothing: the field reads as 0 in a [`Stat`](super::Stat).
    Missing,
}

/// The error from parsing an unknown name. `?` turns it into `EINVAL`.
///
/// ```
/// let error: rawstat::UnknownName = "stat32".parse::<rawstat::Abi>().unwrap_err();
/// assert_eq!(error.to_string(), "unknown ABI; choose from statx, stat64, newstat, oldstat");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct UnknownName {
    pub(crate) kind: &'static str,
    pub(crate) choices: &'static [&'static str],
}

impl Abi {
    /// Its name in lower case.
    ///
    /// ```
    /// assert_eq!(rawstat::Abi::Stat64.name(), "stat64");
    /// ```
    pub const fn name(self) -> &'static str {
        match self {
            Abi::Statx => "statx",
            Abi::Stat64 => "stat64",
            Abi::Newstat => "newstat",
            Abi::Oldstat => "oldstat",
        }
    }

    /// The ABI with that discriminant.
    #[allow(dead_code, reason = "unused on an unsupported target")]
    #[inline]
    pub(crate) const fn from_number(number: i32) -> Option<Abi> {
        match number {
            1 => Some(Abi::Statx),
            2 => Some(Abi::Stat64),
            3 => Some(Abi::Newstat),
            4 => Some(Abi::Oldstat),
            _ => None,
        }
    }
}

impl fmt::Display for Abi {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// From its [name](Abi::name), whether or not this architecture has it.
impl FromStr for Abi {
    type Err = UnknownName;

    #[inline]
    fn from_str(name: &str) -> Result<Abi, UnknownName> {
        const UNKNOWN: UnknownName = UnknownName {
            kind: "ABI",
            choices: &["statx", "stat64", "newstat", "oldstat"],
        };
        (1..)
            .map_while(Abi::from_number)
            .find(|abi| abi.name() == name)
            .ok_or(UNKNOWN)
    }
}

impl Field {
    /// Those that a `Stat` holds.
    #[rustfmt::skip]
    pub(crate) const BASIC: [Field; 12] = [
        Field::Dev, Field::Ino, Field::Mode, Field::Nlink, Field::Uid, Field::Gid, Field::Rdev,
        Field::Size, Field::Blksize, Field::Blocks, Field::Seconds, Field::Nanoseconds,
    ];
}

impl fmt::Display for UnknownName {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {}", self.kind)?;
        let mut choices = self.choices.iter().enumerate();
        choices.try_for_each(|(index, name)| {
            write!(
                f,
                "{} {name}",
                if index == 0 { "; choose from" } else { "," }
            )
        })
    }
}

impl core::error::Error for UnknownName {}

impl From<UnknownName> for Errno {
    #[inline]
    fn from(_: UnknownName) -> Errno {
        Errno::EINVAL
    }
}
