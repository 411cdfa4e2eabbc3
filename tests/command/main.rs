//! The command's suite. It runs on the host, and starts the command of any architecture.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod extras;
mod fixtures;
// With the `std` feature it is an ordinary program.
mod environment;
#[cfg(not(feature = "std"))]
mod freestanding;
mod gnu;
mod injected;
mod run;
mod scripts;
mod streams;
#[cfg(not(feature = "std"))]
mod system_calls;
mod zones;
