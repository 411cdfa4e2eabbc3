//! The feature `layouts`, and the data types without a system call. tests/headers holds the layouts to the C headers.

#[path = "../support/mod.rs"]
mod support;

mod data;
mod guests;
mod structs;
