//! Links the program at a fixed address, as `gcc -static` does, but without libc.
//!
//! A static PIE would have to relocate itself first. The rawstat command has a routine for that, in
//! src/bin/rawstat/system/runtime/relocate.rs.

fn main() {
    // The entry point is not `_start`, because on musl targets rustc adds one of its own.
    for argument in ["-nostdlib", "-static", "-no-pie", "-Wl,-e,entry"] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
