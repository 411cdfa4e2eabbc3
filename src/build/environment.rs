//! What Cargo tells the build script.

use std::env;

/// The name of the target.
pub fn triple() -> String {
    env::var("TARGET").unwrap_or_default()
}

/// One of the target's `cfg` values, such as `ARCH` for `target_arch`.
pub fn target(key: &str) -> String {
    env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default()
}

/// The compiler flags from `RUSTFLAGS` or from Cargo's configuration.
pub fn rustflags() -> Vec<String> {
    let encoded: String = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    encoded.split('\x1f').map(String::from).collect()
}

/// The value that those flags give to a `-C` or `-Z` option.
pub fn option(name: &str) -> Option<String> {
    rustflags().iter().rev().find_map(|flag| {
        let (key, value): (&str, &str) = flag.split_once('=')?;
        let key: &str = key.trim_start_matches("-C").trim_start_matches("-Z");
        (key.replace('_', "-") == name).then(|| value.into())
    })
}

/// Lets the tests find the target's C compiler and runner.
pub fn pass_to_tests() {
    println!("cargo::rustc-env=RAWSTAT_COMPILED_FOR={}", triple());
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        println!("cargo::rustc-env=RAWSTAT_LINKER={linker}");
    }
}
