//! The installed archives, in a program that uses MemorySanitizer.

use std::process::Command;

use crate::make::prefix;
use crate::outside::{outside, works};
use crate::products;
use crate::support::{succeed, tool};

#[test]
fn memory_sanitizer_counts_a_filled_struct_as_written() {
    let clang = require!(tool("clang-14"));
    let (program, mut clang) = (products().join("sanitized"), Command::new(clang));
    clang
        .args(["-fsanitize=memory", "-I"])
        .arg(prefix().join("include"))
        .arg(outside().join("outside.c"));
    // The sanitizer has weak definitions of the same names, which would leave the archive unread.
    clang
        .arg(prefix().join("lib64/librawstat.a"))
        .arg("-Wl,--whole-archive")
        .arg(prefix().join("lib64/librawstat_posix.a"));
    succeed(clang.args(["-Wl,--no-whole-archive", "-o"]).arg(&program));
    works(&program);
}
