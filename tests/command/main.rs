//! The command's suite. It runs on the host, and starts the command of any architecture.

#[path = "../support/mod.rs"]
mod support;

mod cases;
mod extras;
mod fixtures;
mod gnu;
mod run;
mod streams;
mod surroundings;
mod zones;
