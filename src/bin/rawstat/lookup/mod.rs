//! Reads what is to be printed from the system. Errors are returned as values; nothing here prints.

pub mod accounts;
pub mod environment;
pub mod files;
pub mod list;
mod long_paths;
pub mod mount;
pub mod status;
