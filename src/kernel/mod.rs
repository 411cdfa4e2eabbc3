//! What an architecture declares, and what follows from that. All of it is safe, and means the same on any host.

mod declare;
pub(crate) mod generic;
mod kernel;
pub(crate) mod repack;
pub(crate) mod statx;

pub(crate) use declare::{Absent, Declaration, Declared, Member, Members, Order, Place, declare};
pub use kernel::System;
pub(crate) use kernel::{Generation, Kernel, Machine};
