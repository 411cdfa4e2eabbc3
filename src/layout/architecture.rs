//! An architecture chosen at run time: its ABIs, calls and errnos.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use super::{Call, Layout, SystemCall};
use crate::arch::MACHINES;
use crate::kernel::Machine;
use crate::types::errno::{Name, Numbering};
use crate::types::{Abi, Errno, UnknownName};

/// One of the architectures that rawstat describes, in one byte order.
///
/// Each has a constant, such as [`Architecture::X86_64`]. It also parses from its
/// [name](Self::name), and from the names that `uname -m`, Debian, QEMU and Rust use for it. On
/// mips, `uname -m` does not show the byte order: `mips` and `mips64` are big-endian.
///
/// ```
/// use rawstat::{Abi, layout::Architecture};
///
/// assert_eq!(Architecture::POWERPC.generations(), [Abi::Statx, Abi::Stat64, Abi::Newstat]);
/// assert_eq!("arm64".parse::<Architecture>()?, Architecture::AARCH64);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy)]
pub struct Architecture(&'static Machine);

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

/// Defines a constant for each row of `MACHINES`, in the same order.
macro_rules! constants {
    ($($name:ident)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Row {
            $($name,)*
        }

        /// A constant for each canonical name.
        impl Architecture {
            $(
                #[doc = concat!("Its name is `", stringify!($name), "` in lower case.")]
                pub const $name: Architecture = Architecture(&MACHINES[Row::$name as usize]);
            )*
        }
    };
}

constants! {
    X86_64 I386 AARCH64 ARMV7 ARMV5 RISCV64 RISCV32 LOONGARCH64 S390X POWERPC POWERPC64 POWERPC64LE
    MIPS MIPSEL MIPS64EL MIPS64 AARCH64_BE ARMEB X32 SPARC64 HEXAGON M68K MIPSN32 MIPSN32EL
}

impl Architecture {
    /// All of them.
    pub const ALL: &'static [Architecture] = &for_each_machine!(|machine| Architecture(machine));

    /// The architecture that this code was compiled for. It exists on the supported targets.
    ///
    /// ```
    /// assert_eq!(rawstat::layout::Architecture::NATIVE.generations(), rawstat::Abi::ALL);
    /// ```
    #[cfg(not(rawstat_unsupported))]
    pub const NATIVE: Architecture = {
        let mut index: usize = 0;
        while !MACHINES[index].has_name(crate::arch::NATIVE_NAME) {
            index += 1;
        }
        Architecture(&MACHINES[index])
    };

    /// Its canonical name.
    pub const fn name(self) -> &'static str {
        self.0.name
    }

    /// The ABIs that rawstat uses there, newest first: the value of [`Abi::ALL`] on that machine.
    pub const fn generations(self) -> &'static [Abi] {
        self.0.kernel.abis
    }

    /// Every stat system call that its kernel has. On ARM and powerpc that includes an ABI which
    /// is not among [`generations`](Self::generations).
    pub fn calls(self) -> impl Iterator<Item = SystemCall> {
        let entry = move |abi: Abi, call: Call, number: Option<u32>| {
            Some(SystemCall {
                number: number?,
                call,
                layout: Layout {
                    architecture: self,
                    abi,
                },
            })
        };
        let older = self.0.kernel.older.iter().flat_map(move |it| {
            [
                (Call::Stat, it.stat),
                (Call::Lstat, it.lstat),
                (Call::Fstat, it.fstat),
                (Call::Fstatat, it.fstatat),
            ]
            .map(|(call, number)| entry(it.abi, call, number))
        });
        [entry(Abi::Statx, Call::Statx, Some(self.0.kernel.statx))]
            .into_iter()
            .chain(older)
            .flatten()
    }

    /// The system call with `number`, if it is one of [`calls`](Self::calls).
    pub fn call(self, number: u32) -> Option<SystemCall> {
        self.calls().find(|call| call.number == number)
    }

    /// This architecture's positive number for `errno`.
    ///
    /// An errno that rawstat does not know, such as one of a newer kernel, becomes `EIO` wherever
    /// its number could mean another error here. That is so between mips, sparc64 and the other
    /// architectures. Otherwise it is returned unchanged.
    pub fn errno(self, errno: Errno) -> i32 {
        let (number, guest): (i32, Numbering) = (errno.raw(), self.0.kernel.errnos);
        if let Some(name) = Numbering::NATIVE.name(number) {
            return guest.number(name);
        }
        // Each architecture appends new errnos to its own list. The kernel's internal ones, which
        // sometimes escape, start at 512 everywhere.
        let is_same_list: bool = guest.number(Name::EFTYPE) == Errno::EFTYPE.raw();
        if guest.name(number).is_none() && (is_same_list || !(1..512).contains(&number)) {
            number
        } else {
            guest.number(Name::EIO)
        }
    }

    /// The error that has the positive `number` on this architecture, if any.
    ///
    /// ```
    /// let guest: rawstat::layout::Architecture = "mipsel".parse()?;
    /// assert_eq!(guest.errno_from_raw(89), Some(rawstat::Errno::ENOSYS));
    /// # Ok::<(), rawstat::Errno>(())
    /// ```
    pub fn errno_from_raw(self, number: i32) -> Option<Errno> {
        self.0
            .kernel
            .errnos
            .name(number)
            .map(|name| Errno::from_raw(Numbering::NATIVE.number(name)))
    }

    /// The architecture with that name or alias.
    pub(crate) fn find(name: &[u8]) -> Option<Architecture> {
        MACHINES
            .iter()
            .find(|machine| machine.is_called(name))
            .map(Architecture)
    }

    pub(super) const fn machine(self) -> &'static Machine {
        self.0
    }
}

impl FromStr for Architecture {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Architecture, UnknownName> {
        const UNKNOWN: UnknownName = UnknownName {
            kind: "architecture",
            choices: &for_each_machine!(|machine| machine.name),
        };
        Architecture::find(name.as_bytes()).ok_or(UNKNOWN)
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
