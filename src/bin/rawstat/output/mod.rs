//! Bytes on their way out: buffering, messages, numbers and quoting.

pub mod digits;
mod printable;
mod printf;
pub mod quote;
pub mod spec;
pub mod writer;
