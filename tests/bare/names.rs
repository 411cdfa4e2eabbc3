//! The files that the test creates and the program describes.

use core::ffi::CStr;

/// Relative to the working directory, which is also open as standard input.
pub const NAMES: [&CStr; 11] = [
    c"plain",
    c"link",
    c"large",
    c"early",
    c"late",
    c"owned",
    c"device",
    c"small device",
    c"missing",
    c"plain/x",
    c"loop",
];

/// The files that exist are open as descriptors from this number on, without following links.
pub const FIRST_FD: i32 = 100;
