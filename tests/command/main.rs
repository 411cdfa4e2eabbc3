//! The command's suite.

// These have only the library.
#![cfg(not(any(target_arch = "sparc64", target_arch = "hexagon")))]
#![cfg(not(any(target_arch = "mips32r6", target_arch = "mips64r6", target_abi = "x32")))]

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

#[macro_use]
mod fixtures;

mod ambiguous;
mod cases;
mod environment;
mod extras;
mod freestanding;
mod gnu;
mod injected;
mod reference;
mod run;
mod scripts;
mod streams;
mod system_calls;
mod zones;
