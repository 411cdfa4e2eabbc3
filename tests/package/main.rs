//! The crate as its users get it: packaged, installed, documented and depended on.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod api;
mod cmake;
mod command;
mod declarations;
mod features;
mod hardening;
mod install;
mod loader;
mod make;
mod manual;
mod options;
mod outside;
mod packagers;
mod pkg_config;
mod preloading;
mod rebuilding;
mod sanitizer;
// Compiled here too, so that clippy sees it.
#[cfg(all(feature = "std", feature = "layouts"))]
mod signatures;
mod unicorn;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use support::{succeed, target};

/// cargo in `dir`, building apart from the checkout.
fn cargo(dir: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(dir).env("CARGO_TARGET_DIR", products());
    cargo
}

fn products() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("package")
}

/// What `cargo package` makes, unpacked into a directory outside the checkout.
fn unpacked() -> (tempfile::TempDir, PathBuf) {
    const NAME: &str = concat!("rawstat-", env!("CARGO_PKG_VERSION"));
    static CRATE: LazyLock<PathBuf> = LazyLock::new(|| {
        succeed(cargo(target::root()).args(["package", "--allow-dirty"]));
        products().join(format!("package/{NAME}.crate"))
    });
    let dir = tempfile::tempdir().unwrap();
    succeed(
        Command::new("tar")
            .arg("-xmf")
            .arg(&*CRATE)
            .current_dir(&dir),
    );
    let package = dir.path().join(NAME);
    (dir, package)
}

/// A user's library with `source`. It depends on the rawstat at `path`, and on `others`.
fn user_crate(path: &Path, features: &str, others: &str, source: &str) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    let manifest = format!(
        "package = {{ name = 'user', edition = '2024' }}\nlib.path = 'lib.rs'\n[dependencies]\n\
         rawstat = {{ path = {path:?}, features = [{features}] }}\n{others}"
    );
    std::fs::write(dir.path().join("Cargo.toml"), manifest).unwrap();
    std::fs::write(dir.path().join("lib.rs"), source).unwrap();
    dir
}
