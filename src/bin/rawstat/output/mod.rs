//! Buffered output, messages, printf's conversions and quoting.

mod printable;
mod printf;
pub mod quote;
pub mod spec;
pub mod writer;
