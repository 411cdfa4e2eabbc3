//! What an architecture must declare about its kernel.

use super::statx::KernelStatx;
use super::{Declaration, Declared, Order};
use crate::types::errno::Numbering;
use crate::types::{Abi, Field, Support};

/// One architecture's kernel, in either byte order.
pub(crate) trait Kernel {
    /// `struct stat64`, or [`Absent`](super::Absent).
    type Stat64: Declared;
    /// `struct stat`, or `Absent`.
    type Newstat: Declared;
    /// `struct __old_kernel_stat`, or `Absent`.
    type Oldstat: Declared;
    /// The struct that [`System::statfs`] fills.
    type Statfs: Declared;

    /// The number of statx.
    const STATX: usize;
    /// The generations before statx, newest first.
    const OLDER: &'static [Generation];
    /// Whether those came to the architecture later than statx did, so that a kernel may lack them.
    const OLDER_CAME_LATE: bool = false;
    const ERRNOS: Numbering = Numbering::GENERIC;
    const SYSTEM: System;

    /// The start of [`ABIS`](Self::ABIS). Not to be overridden, as that is not.
    const PADDED_ABIS: &'static [Abi; 4] = &{
        let mut abis = [Abi::Statx; 4];
        let mut index = 0;
        while index < Self::OLDER.len() {
            abis[index + 1] = Self::OLDER[index].abi;
            index += 1;
        }
        abis
    };
    /// statx and the older generations.
    const ABIS: &'static [Abi] = Self::PADDED_ABIS.split_at(1 + Self::OLDER.len()).0;
}

/// The call numbers of a generation before statx.
#[derive(Clone, Copy)]
pub(crate) struct Generation {
    pub(crate) abi: Abi,
    pub(crate) stat: Option<usize>,
    pub(crate) lstat: Option<usize>,
    pub(crate) fstat: usize,
    pub(crate) fstatat: Option<usize>,
}

/// The numbers and constants of the command's other system calls.
#[allow(missing_docs, reason = "they have their names from C")]
#[derive(Clone, Copy)]
pub struct System {
    pub close: usize,
    pub exit_group: usize,
    pub getcwd: usize,
    pub getdents64: usize,
    pub getxattr: usize,
    pub ioctl: usize,
    pub lgetxattr: usize,
    /// `mmap2` where there is one.
    pub mmap: usize,
    pub openat: usize,
    pub ppoll: usize,
    pub read: usize,
    pub readlinkat: usize,
    pub statfs: usize,
    pub write: usize,
    /// Whether `statfs` is `statfs64`, which takes the size of its struct.
    pub statfs_takes_size: bool,
    /// Whether `mmap` takes the address of its six arguments.
    pub mmap_takes_block: bool,
    /// 0 where every file is opened as a large one.
    pub o_largefile: usize,
    pub o_noctty: usize,
    pub o_nonblock: usize,
    pub map_anonymous: usize,
    pub tcgets: usize,
}

/// A [`Kernel`] as data, in one byte order.
pub(crate) struct Machine {
    pub(crate) name: &'static str,
    pub(crate) order: Order,
    pub(crate) statx: usize,
    pub(crate) older: &'static [Generation],
    pub(crate) abis: &'static [Abi],
    pub(crate) errnos: Numbering,
    structs: [Declaration; 3],
    #[cfg(test)]
    pub(crate) command: (System, Declaration),
}

impl Machine {
    pub(crate) const fn of<K: Kernel>(name: &'static str, order: Order) -> Machine {
        let machine = Machine {
            name,
            order,
            statx: K::STATX,
            older: K::OLDER,
            abis: K::ABIS,
            errnos: K::ERRNOS,
            structs: [K::Stat64::DECLARATION, K::Newstat::DECLARATION, K::Oldstat::DECLARATION],
            #[cfg(test)]
            command: (K::SYSTEM, K::Statfs::DECLARATION),
        };
        let mut rest: &[Abi] = &[Abi::Stat64, Abi::Newstat, Abi::Oldstat];
        while let [abi, others @ ..] = rest {
            let has_struct: bool = machine.declaration(*abi).size > 0;
            assert!(has_struct == machine.generation(*abi).is_some(), "a generation needs a struct and numbers");
            rest = others;
        }
        machine
    }

    /// The struct that `abi` fills. It is empty if the architecture has no such generation.
    pub(crate) const fn declaration(&self, abi: Abi) -> Declaration {
        match abi {
            Abi::Statx => KernelStatx::DECLARATION,
            Abi::Stat64 => self.structs[0],
            Abi::Newstat => self.structs[1],
            Abi::Oldstat => self.structs[2],
        }
    }

    /// The numbers of `abi`, if it is one of the older generations.
    pub(crate) const fn generation(&self, abi: Abi) -> Option<Generation> {
        let mut rest = self.older;
        while let [generation, others @ ..] = rest {
            if generation.abi as u8 == abi as u8 {
                return Some(*generation);
            }
            rest = others;
        }
        None
    }

    pub(crate) const fn support(&self, abi: Abi, field: Field) -> Support {
        match abi {
            Abi::Statx => Support::Whole,
            _ => self.declaration(abi).support(field),
        }
    }
}
