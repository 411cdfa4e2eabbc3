//! Start-up, memory and the other system calls: all of the command's `unsafe`.

mod calls;
mod runtime;

pub use calls::*;
pub use runtime::ProcessString;
