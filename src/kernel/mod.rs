//! How an architecture is described. This module has no `unsafe` code and compiles on any host.

#![allow(dead_code, reason = "the system calls and the layouts each use a part")]

mod declare;
pub(crate) mod generic;
pub(crate) mod narrow;
mod stat;
pub(crate) mod statx;
pub(crate) mod time32;

pub(crate) use declare::{Member, check_offsets, declare};
pub(crate) use stat::StatStruct;

use crate::types::errno::Numbering;
use crate::types::{Abi, Field, Support};

/// What one architecture's kernel offers.
pub(crate) struct Kernel {
    /// The ABIs that the library uses, newest first: statx, then the leading entries of `older`.
    pub(crate) abis: &'static [Abi],
    /// Whether `stat`, `lstat`, `fstat` and `fstatat` try statx first. They should avoid it if they
    /// can, because some seccomp filters kill the process for it.
    pub(crate) prefers_statx: bool,
    /// Whether `fstat` is made as `fstatat` with an empty path, although it has a call of its own.
    pub(crate) avoids_fstat: bool,
    /// The system call number of statx.
    pub(crate) statx: u32,
    /// The ABIs before statx, newest first. Those that are not in `abis` serve only the layouts.
    pub(crate) older: &'static [OlderAbi],
    /// The width of a pointer in user space.
    pub(crate) pointer_bits: u32,
    /// What replaces a user or group ID that does not fit in 16 bits, if the kernel has
    /// `CONFIG_UID16`. Otherwise such an ID is truncated.
    pub(crate) overflow_id: Option<u16>,
    pub(crate) errnos: Numbering,
}

/// The system call numbers and the struct of an ABI before statx.
pub(crate) struct OlderAbi {
    pub(crate) abi: Abi,
    pub(crate) stat: Option<u32>,
    pub(crate) lstat: Option<u32>,
    pub(crate) fstat: Option<u32>,
    pub(crate) fstatat: Option<u32>,
    pub(crate) layout: StatStruct,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

/// A kernel with the name and the byte order under which users know it.
pub(crate) struct Machine {
    pub(crate) name: &'static str,
    /// Other names, separated by spaces.
    aliases: &'static str,
    pub(crate) kernel: &'static Kernel,
    pub(crate) order: ByteOrder,
}

impl Machine {
    /// Fails to compile if the kernel's policy does not match its structs.
    pub(crate) const fn new(
        name: &'static str,
        kernel: &'static Kernel,
        order: ByteOrder,
    ) -> Machine {
        assert!(
            kernel.prefers_statx
                || matches!(kernel.older, [newest, ..] if newest.layout.is_lossless()),
            "`prefers_statx` must be true unless the newest older struct is lossless"
        );
        assert!(
            matches!(kernel.abis, [Abi::Statx, ..]),
            "`abis` must start with statx"
        );
        let mut index: usize = 1;
        while index < kernel.abis.len() {
            assert!(
                kernel.abis[index] as u8 == kernel.older[index - 1].abi as u8,
                "`abis` must follow `older`"
            );
            index += 1;
        }
        Machine {
            name,
            aliases: "",
            kernel,
            order,
        }
    }

    pub(crate) const fn aliases(self, aliases: &'static str) -> Machine {
        Machine { aliases, ..self }
    }

    /// `self.name == name`, for constants.
    pub(crate) const fn has_name(&self, name: &str) -> bool {
        let ours: &[u8] = self.name.as_bytes();
        let mut same: usize = 0;
        while same < ours.len() && same < name.len() && ours[same] == name.as_bytes()[same] {
            same += 1;
        }
        same == ours.len() && same == name.len()
    }

    #[inline]
    pub(crate) fn is_called(&self, name: &[u8]) -> bool {
        let mut aliases = self.aliases.as_bytes().split(|&byte| byte == b' ');
        name == self.name.as_bytes() || (!name.is_empty() && aliases.any(|alias| alias == name))
    }
}

impl OlderAbi {
    /// The entry for `abi` in `list`.
    #[inline]
    pub(crate) const fn find(mut list: &[OlderAbi], abi: Abi) -> Option<&OlderAbi> {
        while let [older, rest @ ..] = list {
            if older.abi as u8 == abi as u8 {
                return Some(older);
            }
            list = rest;
        }
        None
    }

    /// How much of `field` the struct of `abi` holds. `list` has the ABIs before statx.
    #[inline]
    pub(crate) fn support(list: &[OlderAbi], abi: Abi, field: Field) -> Support {
        match OlderAbi::find(list, abi) {
            Some(older) => older.layout.support(field),
            None if abi == Abi::Statx => Support::Whole,
            None => Support::Missing,
        }
    }
}
