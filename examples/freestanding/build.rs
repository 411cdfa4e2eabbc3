//! Links the program without libc, its startup code and its loader.

fn main() {
    // rustc requests a PIE. On 32-bit ARM, GNU ld cannot link one that starts with rustc's own
    // first object. On mips and PowerPC one needs more relocation code than src/start.rs has.
    let arch: String = std::env::var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    let is_pie: bool = !["arm", "mips", "powerpc"]
        .iter()
        .any(|name| arch.starts_with(name));
    let kind: &str = if is_pie {
        "-Wl,--no-dynamic-linker"
    } else {
        "-no-pie"
    };
    // Not `_start`: on musl targets rustc adds one of its own.
    for argument in ["-nostdlib", kind, "-Wl,-e,entry"] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
