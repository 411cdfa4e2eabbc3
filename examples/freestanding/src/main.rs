//! A complete program with no libc. It prints the status of the file that its argument names.
//!
//!     cargo run -- /etc/passwd
//!
//! Change this file; the other three are a runtime that any such program can keep.

#![no_std]
#![no_main]
#![cfg_attr(
    any(target_arch = "mips", target_arch = "mips64"),
    feature(asm_experimental_arch)
)]

mod machine;
mod memory;
mod start;

use core::ffi::c_char;
use core::fmt::Write;

use machine::Stream;
use rawstat::{RawPath, stat};

/// Returns the exit status. Each argument is a C string.
fn main(arguments: &[*const c_char]) -> u8 {
    let &[_, path] = arguments else {
        let _ = writeln!(Stream(2), "usage: freestanding FILE");
        return 2;
    };
    // SAFETY: the argument is a C string that nothing changes.
    match stat(unsafe { RawPath::from_ptr(path) }) {
        Ok(status) => {
            let kind = status.file_type().letter();
            writeln!(
                Stream(1),
                "{kind}{} {} bytes",
                status.permissions(),
                status.st_size
            )
            .is_err()
            .into()
        }
        Err(errno) => {
            let _ = writeln!(Stream(2), "freestanding: {errno}");
            1
        }
    }
}
