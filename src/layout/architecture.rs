//! An architecture chosen at run time: its generations, calls and errnos.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use super::Layout;
use crate::arch::MACHINES;
use crate::kernel::Machine;
use crate::types::errno::Numbering;
use crate::types::{Abi, Errno, UnknownName};

/// One of the architectures that rawstat knows, in one byte order. Parse it from its name.
///
/// ```
/// use rawstat::{Abi, layout::Architecture};
///
/// let guest: Architecture = "powerpc".parse()?;
/// assert_eq!(guest.generations(), [Abi::Statx, Abi::Stat64, Abi::Newstat]);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy)]
pub struct Architecture(&'static Machine);

/// What a system call takes, for [`SystemCall`].
///
/// ```
/// use rawstat::layout::{Architecture, Call};
///
/// assert_eq!("x86_64".parse::<Architecture>()?.call(262).unwrap().call, Call::Fstatat);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Call {
    /// A path and the struct.
    Stat = 1,
    /// The same; a final link is not followed.
    Lstat = 2,
    /// A descriptor and the struct.
    Fstat = 3,
    /// A descriptor, a path, the struct and flags.
    Fstatat = 4,
    /// A descriptor, a path, flags, a mask and the struct.
    Statx = 5,
}

/// What a system call's number means.
///
/// ```
/// let lstat64 = "mips".parse::<rawstat::layout::Architecture>()?.call(4214).unwrap();
/// assert_eq!(lstat64.layout.size(), 104);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub struct SystemCall {
    /// The number, as the program gives it to the kernel.
    pub number: u32,
    /// What it takes.
    pub call: Call,
    /// The struct that it fills.
    pub layout: Layout,
}

/// A value for each of `MACHINES`.
macro_rules! for_each_machine {
    (|$machine:ident| $value:expr) => {{
        const ALL: &[Machine] = MACHINES;
        let $machine = &ALL[0];
        let mut values = [$value; ALL.len()];
        let mut index = 0;
        while index < ALL.len() {
            let $machine = &ALL[index];
            values[index] = $value;
            index += 1;
        }
        values
    }};
}

impl Architecture {
    /// All of them.
    pub const ALL: &'static [Architecture] = &for_each_machine!(|machine| Architecture(machine));

    /// Its name, which `parse` takes.
    pub const fn name(self) -> &'static str {
        self.0.name
    }

    /// Its generations, newest first: what [`Abi::ALL`] is on that machine.
    pub const fn generations(self) -> &'static [Abi] {
        self.0.kernel.abis
    }

    /// Every call of those generations.
    pub fn calls(self) -> impl Iterator<Item = SystemCall> {
        let entry = move |abi: Abi, call: Call, number: Option<u32>| {
            Some(SystemCall { number: number?, call, layout: Layout { architecture: self, abi } })
        };
        let older = self.0.kernel.older.iter().flat_map(move |it| {
            [(Call::Stat, it.stat), (Call::Lstat, it.lstat), (Call::Fstat, it.fstat), (Call::Fstatat, it.fstatat)]
                .map(|(call, number)| entry(it.abi, call, number))
        });
        [entry(Abi::Statx, Call::Statx, Some(self.0.kernel.statx))].into_iter().chain(older).flatten()
    }

    /// What `number` means, if it is one of [`calls`](Self::calls).
    pub fn call(self, number: u32) -> Option<SystemCall> {
        self.calls().find(|call| call.number == number)
    }

    /// Its positive number for `errno`. One that Linux does not define stays as it is.
    pub fn errno(self, errno: Errno) -> i32 {
        Numbering::NATIVE.name(errno.raw()).map_or(errno.raw(), |name| self.0.kernel.errnos.number(name))
    }

    /// The error that it gives the positive `number` to, if any.
    ///
    /// ```
    /// let guest: rawstat::layout::Architecture = "mipsel".parse()?;
    /// assert_eq!(guest.errno_from_raw(89), Some(rawstat::Errno::ENOSYS));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn errno_from_raw(self, number: i32) -> Option<Errno> {
        self.0.kernel.errnos.name(number).map(|name| Errno::from_raw(Numbering::NATIVE.number(name)))
    }

    pub(super) const fn machine(self) -> &'static Machine {
        self.0
    }
}

impl FromStr for Architecture {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Architecture, UnknownName> {
        const UNKNOWN: UnknownName =
            UnknownName { kind: "architecture", choices: &for_each_machine!(|machine| machine.name) };
        Architecture::ALL.iter().copied().find(|architecture| architecture.name() == name).ok_or(UNKNOWN)
    }
}

impl fmt::Display for Architecture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Architecture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl PartialEq for Architecture {
    fn eq(&self, other: &Architecture) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Architecture {}

impl Hash for Architecture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}
