//! Startup, memory and the other system calls. All of the command's `unsafe` code is here.

mod calls;
mod runtime;
mod statfs;

pub use calls::*;
pub use runtime::ProcessString;
pub use statfs::{FileSystem, statfs};

/// Whether the command has an entry point for this architecture, and is tested on it.
#[allow(
    dead_code,
    reason = "Rust 1.85 overlooks the use in the assertion below"
)]
const IS_SUPPORTED: bool = cfg!(any(
    all(target_arch = "x86_64", target_pointer_width = "64"),
    target_arch = "x86",
    target_arch = "aarch64",
    target_arch = "arm",
    target_arch = "riscv64",
    target_arch = "riscv32",
    target_arch = "loongarch64",
    target_arch = "s390x",
    target_arch = "powerpc",
    target_arch = "powerpc64",
    target_arch = "mips",
    target_arch = "mips64",
));

// With `std` the error comes at run time, so that `--all-features` builds on x32 and sparc64 too.
#[cfg(not(feature = "std"))]
const _: () = assert!(
    IS_SUPPORTED,
    "the rawstat command does not support this architecture; only the library does"
);
