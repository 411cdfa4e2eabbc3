//! Any architecture's `struct stat`, read and written on any host. Needs the `layouts` feature.
//!
//! ```
//! use rawstat::layout::{Architecture, Layout};
//! use rawstat::{Abi, Errno, Stat};
//!
//! let guest: Architecture = "mips".parse()?;
//! let layout = Layout::new(guest, Abi::Stat64).unwrap();
//! let mut status = Stat::new();
//! status.st_size = 5 << 30;
//!
//! let mut bytes = [0; 256];
//! let length = layout.encode(&status, &mut bytes)?;
//! assert_eq!(bytes[56..64], (5u64 << 30).to_be_bytes());
//! assert_eq!(layout.decode(&bytes[..length])?, status);
//! assert_eq!(guest.errno(Errno::EOVERFLOW), 79);
//! # Ok::<(), Errno>(())
//! ```

mod architecture;
mod bytes;

pub use architecture::{Architecture, Call, SystemCall};
use bytes::Bytes;

use crate::kernel::{Declaration, Member, Place, repack, statx};
use crate::types::{Abi, Errno, Field, Stat, Statx, Support};

/// The struct that one generation of one architecture's kernel fills.
///
/// ```
/// use rawstat::{Abi, layout::Layout};
///
/// assert_eq!(Layout::new("i386".parse()?, Abi::Oldstat).map(Layout::size), Some(32));
/// assert_eq!(Layout::new("s390x".parse()?, Abi::Stat64), None);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Layout {
    architecture: Architecture,
    abi: Abi,
}

impl Layout {
    /// No layout is larger.
    pub const MAX_SIZE: usize = 256;

    /// `None` if the architecture has no such generation.
    pub fn new(architecture: Architecture, abi: Abi) -> Option<Layout> {
        architecture.generations().contains(&abi).then_some(Layout { architecture, abi })
    }

    /// Whose it is.
    pub const fn architecture(self) -> Architecture {
        self.architecture
    }

    /// Its generation.
    pub const fn abi(self) -> Abi {
        self.abi
    }

    /// The bytes of the struct.
    pub fn size(self) -> usize {
        self.declaration().size
    }

    /// How much of `field` it carries.
    pub fn support(self, field: Field) -> Support {
        self.architecture.machine().support(self.abi, field)
    }

    /// The fields of `status` that would not come back as they are: cut, replaced, left out, or
    /// the cause of an `EOVERFLOW`.
    ///
    /// ```
    /// use rawstat::{Abi, Field, Stat, layout::Layout};
    ///
    /// let mut status = Stat::new();
    /// status.st_mtim.tv_sec = 2_208_988_800; // 2040
    /// let layout = Layout::new("armv7".parse()?, Abi::Stat64).unwrap();
    /// assert!(layout.losses(&status).eq([Field::Seconds]));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn losses(self, status: &Stat) -> impl Iterator<Item = Field> + use<> {
        let before = *status;
        let mut bytes = [0; Layout::MAX_SIZE];
        // A value that overflows is stored as 0, which it never is.
        self.write(&mut bytes, |place| self.stored(&Statx::new(before), place).unwrap_or(0));
        let after = self.decode(&bytes).unwrap_or_default();
        Field::BASIC.into_iter().filter(move |&field| values(&before, field) != values(&after, field))
    }

    /// Writes what the architecture's kernel would write for `status` to the start of `bytes`, and gives its [`size`](Self::size).
    ///
    /// Padding is zero, an owner or group that does not fit is 65534, and the kernel's silent cuts
    /// are made too; [`losses`](Self::losses) tells beforehand.
    ///
    /// # Errors
    ///
    /// `EOVERFLOW` where the kernel gives it, and `ERANGE` if `bytes` is too short. Nothing is written then.
    pub fn encode(self, status: &Stat, bytes: &mut [u8]) -> Result<usize, Errno> {
        self.encode_statx(&Statx::new(*status), bytes)
    }

    /// [`encode`](Self::encode) for a whole `Statx`. The generations before statx take its basic fields.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn encode_statx(self, status: &Statx, bytes: &mut [u8]) -> Result<usize, Errno> {
        let bytes = bytes.get_mut(..self.size()).ok_or(Errno::ERANGE)?;
        if self.declaration().places.iter().any(|&place| self.stored(status, place).is_none()) {
            return Err(Errno::EOVERFLOW);
        }
        bytes.fill(0);
        self.write(bytes, |place| self.stored(status, place).unwrap_or(0));
        Ok(bytes.len())
    }

    /// What the library would give on that machine for the struct at the start of `bytes`, which may have any alignment.
    ///
    /// # Errors
    ///
    /// `ERANGE` if `bytes` is too short.
    pub fn decode(self, bytes: &[u8]) -> Result<Stat, Errno> {
        self.decode_statx(bytes).map(Stat::from)
    }

    /// [`decode`](Self::decode) to a whole `Statx`. The generations before statx fill its basic fields.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn decode_statx(self, bytes: &[u8]) -> Result<Statx, Errno> {
        let from = Bytes::new(self.declaration(), self.architecture.machine().order, bytes).ok_or(Errno::ERANGE)?;
        Ok(match self.abi {
            Abi::Statx => statx::read(&from),
            _ => Statx::new(repack::read(&from)).with_mask(self.declaration().mask()),
        })
    }

    fn declaration(self) -> Declaration {
        self.architecture.machine().declaration(self.abi)
    }

    /// What the kernel stores at `place`; `None` for `EOVERFLOW`.
    fn stored(self, status: &Statx, place: Place) -> Option<u64> {
        let member: Member = place.member;
        let whole: u64 =
            if self.abi == Abi::Statx { statx::value(status, member) } else { repack::value(&status.stat, member) };
        repack::narrow(whole, member, 8 * u32::from(place.width))
    }

    fn write(self, bytes: &mut [u8], value: impl Fn(Place) -> u64) {
        for &place in self.declaration().places {
            bytes::store(bytes, place, self.architecture.machine().order, value(place));
        }
    }
}

/// The one or three values that `field` stands for.
fn values(status: &Stat, field: Field) -> [u64; 3] {
    let times = [status.st_atim, status.st_mtim, status.st_ctim];
    match field {
        Field::Seconds => times.map(|time| time.tv_sec as u64),
        Field::Nanoseconds => times.map(|time| time.tv_nsec.into()),
        _ => [Member::of(field).map_or(0, |(member, _)| repack::value(status, member)); 3],
    }
}
