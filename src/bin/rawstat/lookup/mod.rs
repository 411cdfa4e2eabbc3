//! Reads what is to be printed from the system. Errors are returned as values; nothing here prints.

pub mod accounts;
mod deep;
pub mod environment;
pub mod files;
pub mod list;
pub mod mount;
pub mod status;
