//! The feature `layouts`, and the data types without a system call. src/header_tests checks the
//! layouts against the C headers.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod data;
mod guests;
mod structs;
