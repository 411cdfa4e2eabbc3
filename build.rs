//! Links the command statically and without libc. This cannot be left to
//! `.cargo/config.toml`, which `cargo install` does not read.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The standard library needs libc, so with it the command is an ordinary program.
    if cfg!(feature = "cli") && !cfg!(feature = "std") {
        // A C compiler and a bare linker both take these. The entry point is not called
        // `_start`, because on musl targets rustc adds one of its own, which then goes unused.
        for argument in ["-nostdlib", "-static", "-no-pie", "-z", "norelro", "-e", "rawstat_start"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}
