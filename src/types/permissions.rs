//! The permission bits in `st_mode`.

use core::fmt;

use super::bit_set::set_operations;

/// The twelve permission bits. `Display` writes them as `ls -l` does, and `{:o}` as `chmod` takes
/// them.
///
/// ```
/// use rawstat::Permissions;
///
/// let permissions = Permissions::from_mode(0o104754);
/// assert_eq!(format!("{permissions} {permissions:o}"), "rwsr-xr-- 4754");
/// assert!(permissions.contains(Permissions::SUID | Permissions::XUSR));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Permissions(u32);

set_operations!(Permissions(u32), 0o7777);

impl Permissions {
    /// It runs as its owner.
    pub const SUID: Permissions = Permissions(0o4000);
    /// Set-group-ID: a program runs with the file's group, and new files in a directory get that
    /// group.
    pub const SGID: Permissions = Permissions(0o2000);
    /// Sticky: in a directory, only a file's owner may remove it.
    pub const SVTX: Permissions = Permissions(0o1000);
    /// The owner may read, write and execute.
    pub const RWXU: Permissions = Permissions(0o700);
    /// The owner may read.
    pub const RUSR: Permissions = Permissions(0o400);
    /// The owner may write.
    pub const WUSR: Permissions = Permissions(0o200);
    /// The owner may execute or search.
    pub const XUSR: Permissions = Permissions(0o100);
    /// The group may read, write and execute.
    pub const RWXG: Permissions = Permissions(0o70);
    /// The group may read.
    pub const RGRP: Permissions = Permissions(0o40);
    /// The group may write.
    pub const WGRP: Permissions = Permissions(0o20);
    /// The group may execute or search.
    pub const XGRP: Permissions = Permissions(0o10);
    /// Others may read, write and execute.
    pub const RWXO: Permissions = Permissions(0o7);
    /// Others may read.
    pub const ROTH: Permissions = Permissions(0o4);
    /// Others may write.
    pub const WOTH: Permissions = Permissions(0o2);
    /// Others may execute or search.
    pub const XOTH: Permissions = Permissions(0o1);

    /// The permissions in a `st_mode`.
    ///
    /// ```
    /// assert_eq!(rawstat::Permissions::from_mode(0o041777).to_string(), "rwxrwxrwt");
    /// ```
    #[inline]
    pub const fn from_mode(mode: u32) -> Permissions {
        Permissions(mode & 0o7777)
    }
}

impl fmt::Display for Permissions {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For owner, group and others: the shift, the special bit and its letter.
        let classes: [(u32, u32, u8); 3] =
            [(6, 0o4000, b's'), (3, 0o2000, b's'), (0, 0o1000, b't')];
        let text: [[u8; 3]; 3] = classes.map(|(shift, special, letter)| {
            let bits: u32 = self.0 >> shift;
            let execute: u8 = match (self.0 & special != 0, bits & 1 != 0) {
                (true, true) => letter,
                (true, false) => letter.to_ascii_uppercase(),
                (false, true) => b'x',
                (false, false) => b'-',
            };
            [
                if bits & 4 != 0 { b'r' } else { b'-' },
                if bits & 2 != 0 { b'w' } else { b'-' },
                execute,
            ]
        });
        f.pad(core::str::from_utf8(text.as_flattened()).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Permissions {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Permissions({:#o})", self.0)
    }
}

impl fmt::Octal for Permissions {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Octal::fmt(&self.0, f)
    }
}

/// Bits beyond the twelve are an error.
#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Permissions {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Permissions, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "Permissions")]
        struct Bits(u32);

        match Bits::deserialize(from)? {
            Bits(bits @ ..=0o7777) => Ok(Permissions(bits)),
            Bits(bits) => Err(serde::de::Error::invalid_value(
                serde::de::Unexpected::Unsigned(bits.into()),
                &"permissions up to 0o7777",
            )),
        }
    }
}
