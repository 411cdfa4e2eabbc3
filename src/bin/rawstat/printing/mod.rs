//! Bytes on their way out: buffering, messages, numbers and quoting.

pub mod digits;
pub mod output;
mod printable;
mod printf;
pub mod quote;
pub mod spec;
