//! Error numbers.

mod names;

use core::fmt;

pub(crate) use names::Name;

/// A Linux error number; see [`errno(3)`](https://man7.org/linux/man-pages/man3/errno.3.html). The
/// numbers are the target's own, which differ on mips, powerpc and sparc64. With the `std` feature
/// it converts to and from `io::Error`.
///
/// ```
/// use rawstat::Errno;
///
/// match rawstat::stat("/no/such/file") {
///     Err(errno @ Errno::ENOENT) => assert_eq!(errno.to_string(), "No such file or directory"),
///     other => panic!("{other:?}"),
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Errno(i32);

impl Errno {
    /// The error with that positive number, known or not.
    ///
    /// ```
    /// assert_eq!(rawstat::Errno::from_raw(2), rawstat::Errno::ENOENT);
    /// ```
    #[inline]
    pub const fn from_raw(number: i32) -> Errno {
        Errno(number)
    }

    /// Its positive number.
    ///
    /// ```
    /// assert_eq!(rawstat::Errno::ENOENT.raw(), 2);
    /// ```
    #[inline]
    pub const fn raw(self) -> i32 {
        self.0
    }

    /// Another name for [`EAGAIN`](Self::EAGAIN).
    pub const EWOULDBLOCK: Errno = Errno::EAGAIN;
    /// Another name for [`EOPNOTSUPP`](Self::EOPNOTSUPP).
    pub const ENOTSUP: Errno = Errno::EOPNOTSUPP;
}

#[allow(dead_code, reason = "unused on an unsupported target")]
impl Errno {
    /// Whether it is a path lookup error. No known sandbox blocks a system call with one of these.
    #[inline]
    pub(crate) const fn is_lookup_error(self) -> bool {
        matches!(
            self,
            Errno::ENOENT
                | Errno::EBADF
                | Errno::ENOTDIR
                | Errno::ELOOP
                | Errno::ENAMETOOLONG
                | Errno::EOVERFLOW
        )
    }

    /// Whether it is transient: the same call may succeed if it is repeated.
    #[inline]
    pub(crate) const fn is_transient(self) -> bool {
        matches!(self, Errno::ENOMEM | Errno::EINTR | Errno::EAGAIN)
    }
}

impl fmt::Display for Errno {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.message() {
            Some(message) => f.pad(message),
            None => write!(f, "Unknown error {}", self.0),
        }
    }
}

impl fmt::Debug for Errno {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.pad(name),
            None => write!(f, "Errno({})", self.0),
        }
    }
}

impl core::error::Error for Errno {}

/// An architecture's errno numbers, stored as their differences from the generic ones.
#[derive(Clone, Copy)]
pub(crate) struct Numbering(pub(crate) &'static [(Name, u16)]);

impl Numbering {
    pub(crate) const GENERIC: Numbering = Numbering(&[]);
    /// The target's numbers. The data types use nothing else from `arch/`.
    pub(crate) const NATIVE: Numbering = crate::arch::ERRNOS;

    pub(crate) const fn number(self, name: Name) -> i32 {
        let mut rest = self.0;
        while let [(listed, number), others @ ..] = rest {
            if *listed as u8 == name as u8 {
                return *number as i32;
            }
            rest = others;
        }
        match name {
            Name::EDEADLOCK => Name::EDEADLK as i32,
            _ => name as i32,
        }
    }

    /// The error that has `number` here.
    #[cfg(feature = "layouts")]
    pub(crate) fn name(self, number: i32) -> Option<Name> {
        Name::ALL
            .iter()
            .copied()
            .find(|&name| self.number(name) == number)
    }
}
