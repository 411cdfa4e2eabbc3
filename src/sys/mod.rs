//! What a port must provide, and what is built on that alike for all.

mod argument;
pub(crate) mod ask;
mod buffer;

pub(crate) use argument::{Anchored, six};
pub use argument::{Argument, descriptor, number};
pub(crate) use buffer::Buffer;

pub(crate) use crate::arch::chosen::Native;
use crate::kernel::{Kernel, Machine, Order};

/// The chosen port's declarations.
pub(crate) type NativeKernel = <Native as Port>::Kernel;

/// The same as data.
pub(crate) const MACHINE: Machine =
    Machine::of::<NativeKernel>("", if cfg!(target_endian = "big") { Order::Big } else { Order::Little });

/// The way into one architecture's kernel. A `port.rs` implements it for a type called `Native`,
/// and defines the command's entry point with [`entry_point`].
pub(crate) trait Port {
    type Kernel: Kernel;

    /// Makes system call `nr`. An error comes back as its negative.
    ///
    /// # Safety
    ///
    /// The call must be sound with these arguments.
    unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> isize;

    /// Takes what the port can use from the auxiliary vector.
    ///
    /// # Safety
    ///
    /// `_lookup` must give this process's value for a key, or 0.
    #[inline]
    unsafe fn adopt_auxv(_lookup: impl FnOnce(usize) -> usize) {}

    /// The same from libc, if there is one and it has not been asked yet.
    #[cfg(feature = "c-posix")]
    #[inline]
    fn ask_libc() {}
}

/// Defines `__start!($main)`, the command's entry point. The instructions call `{main}` with the
/// initial stack pointer.
macro_rules! entry_point {
    ($($line:literal,)*) => {
        #[cfg(feature = "cli")]
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __start {
            ($main:path) => {
                core::arch::global_asm!(".globl rawstat_start", $($line,)* main = sym $main);
            };
        }
    };
}

pub(crate) use entry_point;
