//! Parses the command line.

pub mod parse;

pub const HELP: &str = include_str!("help.txt");

/// Portable scripts look for `GNU` or `coreutils` in it before they use GNU's options.
pub const VERSION: &str = concat!(
    "rawstat ",
    env!("CARGO_PKG_VERSION"),
    " (compatible with GNU coreutils stat 9.1)\n"
);
