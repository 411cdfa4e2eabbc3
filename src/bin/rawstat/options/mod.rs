//! The command line: what it asks for, and what is wrong with it.

pub mod parse;
pub mod usage;

pub const HELP: &str = include_str!("help.txt");

/// Portable scripts look for `GNU` or `coreutils` in it before they use GNU's options.
pub const VERSION: &str = concat!("rawstat ", env!("CARGO_PKG_VERSION"), " (compatible with GNU coreutils stat 9.1)\n");
