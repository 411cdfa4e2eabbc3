//! Cooperates with the Makefile, which builds the C archives.

use std::env;

use crate::environment::triple;

/// The Makefile sets this to checksums of the sources and the settings. Cargo itself compares only
/// the times of the sources, and knows nothing of the C compiler that links the command.
const CHECKSUMS: &str = "RAWSTAT_MAKE";

/// Makes Cargo build again when make wants that.
pub fn rebuild_when_asked() {
    println!("cargo::rerun-if-env-changed={CHECKSUMS}");
}

/// Warns a user who asks Cargo alone for an archive.
pub fn recommend_for_archives() {
    // A build script is not told the crate type. But a dependency is never built as an archive.
    let may_be_archive: bool = option_env!("CARGO_PRIMARY_PACKAGE").is_some()
        && cfg!(any(feature = "c", feature = "c-posix"))
        && !cfg!(feature = "cli");
    if may_be_archive && env::var_os(CHECKSUMS).is_none() {
        println!(
            "cargo::warning=--crate-type=staticlib does not produce rawstat's C archives; \
             for those run, in its source: make CARGO_BUILD_TARGET={}",
            triple()
        );
    }
}
