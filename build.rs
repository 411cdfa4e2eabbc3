//! Links the command statically and without libc. This cannot be left to
//! `.cargo/config.toml`, which `cargo install` does not read.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The standard library needs libc, so with it the command is an ordinary program.
    if cfg!(feature = "cli") && !cfg!(feature = "std") {
        for argument in ["-nostdlib", "-static", "-no-pie", "-Wl,-z,norelro"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}
