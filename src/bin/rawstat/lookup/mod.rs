//! What is asked of the system: about each file, and once for the whole run.

pub mod accounts;
pub mod context;
mod deep;
pub mod list;
pub mod mount;
pub mod status;
