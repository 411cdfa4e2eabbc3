//! Links the program statically, at its own entry point.

fn main() {
    for argument in ["-static", "-e", "entry"] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}
