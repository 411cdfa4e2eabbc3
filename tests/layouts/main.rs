//! The feature `layouts`, and the data types without a system call. tests/headers checks the
//! layouts against the C headers.

#[path = "../support/mod.rs"]
mod support;

mod data;
mod guests;
mod structs;
