//! The generations of the system call, and the words for what each carries.

use core::fmt;
use core::str::FromStr;

use super::Errno;

/// A generation of the kernel's stat interface.
///
/// The free functions choose one by themselves. These methods use exactly one,
/// with no fallback; on a generation that is not in [`Abi::ALL`] they fail
/// with `ENOSYS`.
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
    /// `stat64` and its siblings: 32-bit architectures but riscv32.
    Stat64 = 2,
    /// `struct stat`: whole on 64-bit architectures but mips64el; narrow on i386, mips and powerpc.
    Newstat = 3,
    /// `struct __old_kernel_stat`: i386.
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

/// How much of a [`Field`] a generation carries.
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
    /// Only this many bits. A larger value is `EOVERFLOW`, or is cut or replaced by the kernel.
    Narrowed(u8),
    /// Nothing: the field reads as 0 in a [`Stat`](super::Stat).
    Missing,
}

/// The error of parsing a name that means nothing. `?` turns it into `EINVAL`.
///
/// ```
/// let error: rawstat::UnknownName = "stat32".parse::<rawstat::Abi>().unwrap_err();
/// assert_eq!(error.to_string(), "unknown generation; choose from statx, stat64, newstat, oldstat");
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

    /// The generation with that discriminant.
    #[allow(dead_code, reason = "a target with no port has no use for it")]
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
            kind: "generation",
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
