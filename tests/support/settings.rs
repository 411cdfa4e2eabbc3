//! The target under test and its tools, from Cargo's own settings. src/header_tests includes this
//! too.

use std::env;
use std::format;
use std::string::String;

pub fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// The target that this test was compiled for, unless xtask names another.
pub fn triple() -> String {
    variable("RAWSTAT_TARGET").unwrap_or(env!("RAWSTAT_COMPILED_FOR").into())
}

/// `CARGO_TARGET_<TRIPLE>_<name>`.
pub fn setting(name: &str) -> Option<String> {
    let triple = triple().to_uppercase().replace(['-', '.'], "_");
    variable(&format!("CARGO_TARGET_{triple}_{name}"))
}

/// The linker, which is also the C compiler. Cargo tells build.rs one from a configuration file.
pub fn linker() -> String {
    setting("LINKER").unwrap_or(option_env!("RAWSTAT_LINKER").unwrap_or("cc").into())
}

/// Its name in `layout::Architecture`.
pub fn name() -> String {
    let is_little = cfg!(target_endian = "little");
    let arch = variable("RAWSTAT_TARGET").unwrap_or(match env::consts::ARCH {
        "mips" | "mips32r6" | "mips64" | "mips64r6" if is_little => {
            [env::consts::ARCH, "el"].concat()
        }
        "powerpc64" if is_little => "powerpc64le".into(),
        "arm" if !is_little => "armeb".into(),
        "arm" if triple().starts_with("armv5") || triple().starts_with("armv4") => "armv5".into(),
        "aarch64" if !is_little => "aarch64_be".into(),
        "x86_64" if cfg!(target_pointer_width = "32") => "x32".into(),
        other => other.into(),
    });
    match arch.split('-').next().unwrap() {
        _ if arch.ends_with("x32") => "x32".into(),
        "x86" | "i586" | "i686" => "i386".into(),
        "arm" => "armv7".into(),
        other => ["isa", "32r6", "r6", "gc", "te"]
            .iter()
            .fold(other.into(), |name: String, part| name.replace(part, "")),
    }
}
