//! All that the 64-bit ports have in common. Each adds its `struct stat`, as
//! `Answer`, and the command's entry point.

#[cfg(feature = "cli")]
#[path = "command_sc.rs"]
pub(crate) mod command;
#[path = "enter_sc.rs"]
mod enter;
#[path = "no_fast_entry.rs"]
pub(crate) mod fast_entry;
#[path = "newstat_64bit.rs"]
mod generations;
#[cfg(feature = "c-posix")]
#[path = "glibc_64bit.rs"]
mod glibc;

pub use enter::syscall;
pub(crate) use generations::{GENERATIONS, ask, moves, support};

use super::Answer;

crate::arch::numbers! {
    FSTAT "fstat" = sc::nr::FSTAT,
    NEWFSTATAT "newfstatat" = sc::nr::NEWFSTATAT,
    STATX "statx" = sc::nr::STATX,
}
