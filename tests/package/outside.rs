//! The C programs in outside/, which the tests build against what `make install` writes.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::make::{I386, LIBDIRS};
use crate::support::scratch::Scratch;
use crate::support::seccomp::{fail_with, on_call};
use crate::support::{elf, succeed, target};

/// The compiler and the library directory of each build under the prefix.
pub const BUILDS: [(&str, &str); 2] = [("cc", LIBDIRS[0]), (I386, LIBDIRS[1])];

pub fn outside() -> PathBuf {
    target::root().join("tests/package/outside")
}

/// Tries a build of outside.c.
pub fn works(program: &Path) {
    let scratch = Scratch::new();
    // MemorySanitizer 14 cannot cope with all the randomness of newer kernels' addresses.
    let mut command = Command::new("setarch");
    command.arg("-R").arg(program);
    // statx on i386. An x86_64 program makes no call with this number.
    on_call(&mut command, 383, fail_with(libc::EPERM));
    let printed = succeed(command.arg(scratch.file("f", "12345")));
    assert_eq!(printed, concat!(env!("CARGO_PKG_VERSION"), " 5\n"));
    let is_static = |name: &str| {
        elf::symbols(program)
            .iter()
            .any(|symbol| symbol.name == name && symbol.defined)
    };
    assert!(is_static("statx") && !elf::read("--dynamic", program).contains("librawstat"));
}
