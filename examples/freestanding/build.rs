//! Links the program statically, without libc and its start-up code.

fn main() {
    // Not `_start`: on musl targets rustc adds one of its own.
    for argument in ["-nostdlib", "-static", "-no-pie", "-e", "entry"] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
