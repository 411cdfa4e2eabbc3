//! Links the program without libc, its start-up code and its loader.

fn main() {
    // rustc asks for a PIE. On 32-bit ARM, GNU ld cannot link one that starts with rustc's own first object.
    let is_arm = std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "arm");
    let kind = if is_arm { "-no-pie" } else { "-Wl,--no-dynamic-linker" };
    // Not `_start`: on musl targets rustc adds one of its own.
    for argument in ["-nostdlib", kind, "-Wl,-e,entry"] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
