//! Any architecture's `struct stat`, read and written on any host. Needs the `layouts` feature.
//!
//! ```
//! use rawstat::layout::{Architecture, Layout};
//! use rawstat::{Abi, Errno, Stat};
//!
//! let guest = Architecture::MIPS;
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
mod call;
#[cfg(not(rawstat_unsupported))]
mod serve;
mod target;

pub use architecture::Architecture;
pub use call::{Arguments, Call, SystemCall};
pub use target::Target;

use crate::kernel::{Machine, Member, OlderAbi, narrow, statx};
use crate::types::{Abi, Errno, Field, Stat, Statx, Support, Timespec};

/// The struct that one ABI of one architecture's kernel fills.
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

    /// `None` if the architecture has no such ABI.
    pub fn new(architecture: Architecture, abi: Abi) -> Option<Layout> {
        let layout = Layout { architecture, abi };
        (abi == Abi::Statx || layout.older().is_some()).then_some(layout)
    }

    /// Whose it is.
    pub const fn architecture(self) -> Architecture {
        self.architecture
    }

    /// Its ABI.
    pub const fn abi(self) -> Abi {
        self.abi
    }

    /// The bytes of the struct.
    pub fn size(self) -> usize {
        self.older()
            .map_or(statx::SIZE, |older| older.layout.size.into())
    }

    /// How much of `field` it carries.
    pub fn support(self, field: Field) -> Support {
        OlderAbi::support(self.architecture.machine().kernel.older, self.abi, field)
    }

    /// The fields of `status` that would not survive encoding and decoding: those that are
    /// truncated, replaced or omitted, or that cause `EOVERFLOW`.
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
        let before: Stat = *status;
        let mut bytes: [u8; Layout::MAX_SIZE] = [0; Layout::MAX_SIZE];
        self.write(&Statx::new(before), &mut bytes);
        let after: Stat = self.decode(&bytes).unwrap_or_default();
        let is_lost = move |&field: &Field| {
            self.overflows(&before, field) || values(&before, field) != values(&after, field)
        };
        Field::BASIC.into_iter().filter(is_lost)
    }

    /// Writes what the architecture's kernel would write for `status` to the start of `bytes`, and
    /// returns its [`size`](Self::size).
    ///
    /// Padding is zero, an owner or group that does not fit is 65534, and fields that the kernel
    /// silently truncates are truncated too. [`losses`](Self::losses) reports these in advance.
    ///
    /// # Errors
    ///
    /// `EOVERFLOW` where the kernel returns it, and `ERANGE` if `bytes` is too short. Nothing is
    /// written then.
    pub fn encode(self, status: &Stat, bytes: &mut [u8]) -> Result<usize, Errno> {
        self.encode_statx(&Statx::new(*status), bytes)
    }

    /// [`encode`](Self::encode) for a `Statx`. The ABIs before statx use its basic fields.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn encode_statx(self, status: &Statx, bytes: &mut [u8]) -> Result<usize, Errno> {
        let bytes = bytes.get_mut(..self.size()).ok_or(Errno::ERANGE)?;
        if Field::BASIC
            .into_iter()
            .any(|field| self.overflows(&status.stat, field))
        {
            return Err(Errno::EOVERFLOW);
        }
        bytes.fill(0);
        self.write(status, bytes);
        Ok(bytes.len())
    }

    /// What the kernel wrote in the struct at the start of `bytes`, whether or not a mask says that
    /// it is filled. As with the methods of [`Abi`], 32-bit seconds are sign-extended. `bytes` may
    /// have any alignment.
    ///
    /// # Errors
    ///
    /// `ERANGE` if `bytes` is too short.
    pub fn decode(self, bytes: &[u8]) -> Result<Stat, Errno> {
        self.decode_statx(bytes).map(|it| it.to_stat_lossy())
    }

    /// [`decode`](Self::decode) to a `Statx`. The ABIs before statx fill its basic fields.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn decode_statx(self, bytes: &[u8]) -> Result<Statx, Errno> {
        let bytes: &[u8] = bytes.get(..self.size()).ok_or(Errno::ERANGE)?;
        let load = |member: Member| bytes::load(bytes, self.architecture.machine().order, member);
        Ok(match self.older() {
            Some(older) => Statx::new(older.layout.decode(load)).with_mask(older.layout.mask()),
            None => statx::decode(load),
        })
    }

    /// `None` for statx.
    fn older(self) -> Option<&'static OlderAbi> {
        OlderAbi::find(self.architecture.machine().kernel.older, self.abi)
    }

    fn overflows(self, stat: &Stat, field: Field) -> bool {
        match self.older() {
            Some(older) => narrow::overflows(older, stat, field),
            None => field == Field::Nlink && !statx::stx_nlink.can_hold(stat.st_nlink),
        }
    }

    fn write(self, status: &Statx, bytes: &mut [u8]) {
        let &Machine { kernel, order, .. } = self.architecture.machine();
        let store = |member: Member, value: u64| bytes::store(bytes, order, member, value);
        match self.older() {
            Some(OlderAbi { layout, .. }) => {
                layout.encode(&narrow::substitute(kernel, layout, &status.stat), store)
            }
            None => statx::encode(status, store),
        }
    }
}

/// The value of `field` in each of the three timestamps. Any other field is repeated three times.
fn values(stat: &Stat, field: Field) -> [u64; 3] {
    let times: [Timespec; 3] = [stat.st_atim, stat.st_mtim, stat.st_ctim];
    match field {
        Field::Dev => [stat.st_dev; 3],
        Field::Ino => [stat.st_ino; 3],
        Field::Mode => [stat.st_mode.into(); 3],
        Field::Nlink => [stat.st_nlink; 3],
        Field::Uid => [stat.st_uid.into(); 3],
        Field::Gid => [stat.st_gid.into(); 3],
        Field::Rdev => [stat.st_rdev; 3],
        Field::Size => [stat.st_size; 3],
        Field::Blksize => [stat.st_blksize; 3],
        Field::Blocks => [stat.st_blocks; 3],
        Field::Seconds => times.map(|time| time.tv_sec as u64),
        Field::Nanoseconds => times.map(|time| time.tv_nsec.into()),
        Field::BirthTime => [0; 3],
    }
}
