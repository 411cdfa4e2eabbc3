//! The library's suite. It runs on every architecture: natively, under
//! qemu-user, and on a real kernel under qemu-system.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod abis;
mod arithmetic;
mod automount;
#[cfg(feature = "c")]
mod c_native;
#[cfg(all(feature = "c-posix", target_pointer_width = "64"))]
#[cfg(not(any(target_arch = "sparc64", target_arch = "mips64r6")))]
mod c_posix;
mod caller;
mod contract;
mod fields;
mod gvisor;
#[cfg(feature = "layouts")]
mod kernel;
mod oracle;
mod paths;
mod process;
mod sandbox;
mod statx;
mod views;
#[cfg(feature = "std")]
mod with_std;
