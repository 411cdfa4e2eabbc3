//! Finds a Rust compiler for each target. A standard library comes from rustup or is built from its
//! source. If rustup lacks the source too, Debian's compiler and source are used.

use std::ffi::OsString;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::UNIX_EPOCH;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Cmd, Shell, cmd};

use super::debian::{Apt, Release};
use super::{alone, cache, cached, tools};
use crate::arch::{self, Arch, Compiler, HOST, Scope};
use crate::shell::{Capture, on_path, quoted, script, step, variable};

/// A compiler, as the environment that makes cargo use it.
#[derive(Clone, Default)]
pub struct Rust {
    /// Variables for cargo and for tests that run cargo.
    pub env: Vec<(String, OsString)>,
    /// Flags for all code of the target.
    flags: Vec<String>,
    /// Debian's files, if it is Debian's.
    debian: Option<PathBuf>,
}

impl Rust {
    /// A compiler that builds and links for `target`, which is one of `arch`'s.
    pub fn for_arch(sh: &Shell, arch: &Arch, target: &str) -> Result<Rust> {
        let mut rust = if !arch.builds_std && has_target(sh, target)? {
            Rust::default()
        } else {
            Rust::with_sources(sh)?.with_standard_library(sh, arch, target)?
        };
        rust.flags
            .extend(arch.flags.iter().map(|flag| flag.to_string()));
        Ok(match (arch.scope, arch.c) {
            _ if arch.is_host() => rust,
            (Scope::Everything, _) => rust.linking(target, tools::gcc(sh, arch)?),
            // lld does not support these.
            (_, Compiler::System) => rust.linking_directly(
                target,
                tools::binutil(sh, arch, "ld")?,
                "-Clinker-flavor=ld",
            ),
            _ => {
                let lld: PathBuf = sysroot(sh)?
                    .join("lib/rustlib")
                    .join(HOST.target)
                    .join("bin/rust-lld");
                rust.linking_directly(target, lld, "-Clinker-flavor=ld.lld")
            }
        })
    }

    /// The installed compiler, set up for `target` as a user of make would. It never turns to apt.
    pub fn for_user(sh: &Shell, target: &str) -> Result<Rust> {
        let mut rust = Rust::default();
        // rustup has no library for these, and trying may take a minute.
        let is_never_served = target.starts_with("mips") || target.starts_with("riscv32");
        if !(sysroot(sh)?.join("lib/rustlib").join(target).exists()
            || !is_never_served && has_target(sh, target)?)
        {
            ensure!(
                has_sources(sh)?,
                "Rust has no library for {target}; run `rustup target add {target}` or `rustup component add rust-src`"
            );
            rust = rust.unstable();
            let flags: String = variable("CARGOFLAGS").unwrap_or_default();
            rust = rust.setting("CARGOFLAGS", flags + " -Zbuild-std=core,alloc");
        }
        Ok(if target.starts_with("mips") {
            rust.unstable()
        } else {
            rust
        })
    }

    /// A compiler that can run `-Zbuild-std`.
    pub fn with_sources(sh: &Shell) -> Result<Rust> {
        Ok(if has_sources(sh)? {
            Rust::default()
        } else {
            Rust::debian(sh)?
        }
        .unstable())
    }

    /// The oldest version that the package supports, which is Debian 13's. It has the libraries for
    /// the architectures that it must build, and for powerpc64le and wasm32, which it must reject.
    pub fn oldest(sh: &Shell) -> Result<Rust> {
        let root = cached("rust-1.85", |root| {
            let apt = Apt::new(sh, Release::Trixie, "Rust 1.85")?;
            let mut packages = apt.closure(&["libstd-rust-dev"])?;
            packages.extend(
                ["rustc", "libstd-rust-dev-wasm32", "libstd-rust-dev:ppc64el"].map(String::from),
            );
            let foreign = arch::ALL
                .iter()
                .filter(|arch| arch.on_oldest && !arch.is_host());
            packages.extend(foreign.map(|arch| format!("libstd-rust-dev:{}", arch.debian)));
            step("fetching Rust 1.85", || apt.unpack(&packages, root, None))
        })?;
        let rustc = tools::trixie_wrapper(
            sh,
            &root.join("rustc"),
            &root,
            "\"$root/usr/bin/rustc\" --sysroot \"$root/usr\"",
        )?;
        Ok(Rust::default().setting("RUSTC", rustc))
    }

    fn debian(sh: &Shell) -> Result<Rust> {
        let root = cached("rust-debian", |root| {
            let apt = Apt::new(
                sh,
                Release::System,
                "Rust's source (rustup component add rust-src)",
            )?;
            let mut packages = apt.closure_for_system(&["libstd-rust-web-dev"])?;
            packages.extend(["rustc-web", "rust-web-clippy", "rust-web-src"].map(String::from));
            step("fetching Debian's Rust", || {
                apt.unpack(&packages, root, None)
            })?;
            tools::wrapper(
                sh,
                &root.join("clippy"),
                root,
                "\"$root/usr/bin/cargo-clippy\"",
            )?;
            tools::wrapper(
                sh,
                &root.join("bare-rustc"),
                root,
                "\"$root/usr/bin/rustc\"",
            )?;
            tools::wrapper(
                sh,
                &root.join("rustc"),
                root,
                "\"$root/usr/bin/rustc\" --sysroot \"$root/usr\"",
            )
            .map(drop)
        })?;
        let rust = Rust::default()
            .setting("RUSTC", root.join("rustc"))
            .setting("SYSROOT", root.join("usr"));
        Ok(Rust {
            debian: Some(root),
            ..rust
        })
    }

    /// Sets up a sysroot with a standard library for `target`, which is built once.
    fn with_standard_library(mut self, sh: &Shell, arch: &Arch, target: &str) -> Result<Rust> {
        let own = self
            .debian
            .as_ref()
            .map_or_else(|| sysroot(sh), |root| Ok(root.join("usr")))?;
        let rustc = self
            .debian
            .as_ref()
            .map_or_else(|| own.join("bin/rustc"), |root| root.join("bare-rustc"));
        let version = cmd!(sh, "{rustc} --version")
            .text()?
            .replace([' ', '(', ')', '/'], "");
        let root = cached(&format!("sysroot/{version}/{target}"), |root| {
            let rustlib = sh.create_dir(root.join("lib/rustlib"))?;
            symlink(
                own.join("lib/rustlib").join(HOST.target),
                rustlib.join(HOST.target),
            )?;
            let libraries = sh.create_dir(rustlib.join(target).join("lib"))?;
            step(
                &format!("building the standard library for {target}"),
                || self.build_std(sh, arch, target, &libraries),
            )
        })?;
        // cargo cannot detect that the library has been rebuilt, but it does detect a change of
        // flags.
        let built = root
            .join("complete")
            .metadata()?
            .modified()?
            .duration_since(UNIX_EPOCH)?;
        self.flags.push(format!("-Cmetadata={}", built.as_secs()));
        let line = format!("exec {} --sysroot {}", quoted(&rustc), quoted(&root));
        Ok(self
            .setting("RUSTC", script(sh, &root.join("rustc"), &line)?)
            .setting("SYSROOT", root))
    }

    fn build_std(&self, sh: &Shell, arch: &Arch, target: &str, libraries: &Path) -> Result<()> {
        let work = sh.create_temp_dir()?;
        let _inside = sh.push_dir(work.path());
        sh.write_file(
            "Cargo.toml",
            "[package]\nname = \"empty\"\nedition = \"2024\"\n[workspace]\n",
        )?;
        sh.write_file("src/lib.rs", "#![no_std]")?;
        let crates: &[&str] = match arch.scope {
            Scope::Everything => &[
                "-Zbuild-std=std,panic_abort,test",
                "-Zprofile-rustflags",
                "--config",
                "profile.release.package.panic_abort.rustflags=['-Cpanic=abort']",
            ],
            _ => &[
                "-Zbuild-std=core",
                "-Zbuild-std-features=compiler-builtins-mem",
            ],
        };
        let messages: String = self
            .cargo(sh, &[arch.flags, &["-Cembed-bitcode=yes"]].concat())
            .args([
                "build",
                "--release",
                "--target-dir=target",
                "--target",
                target,
            ])
            .arg("--message-format=json-render-diagnostics")
            .args(crates)
            .text()?;
        // Where Cargo keeps these files depends on its version.
        for line in messages.lines() {
            let message: Value = serde_json::from_str(line)?;
            let files = message["filenames"].as_array().into_iter().flatten();
            for file in files.filter_map(Value::as_str) {
                let is_library: bool = file.ends_with(".rlib") || file.ends_with(".rmeta");
                if is_library && file.contains(&format!("/{target}/")) {
                    sh.copy_file(file, libraries)?;
                }
            }
        }
        Ok(())
    }

    fn setting(mut self, name: &str, value: impl Into<OsString>) -> Rust {
        self.env.push((name.into(), value.into()));
        self
    }

    fn unstable(self) -> Rust {
        self.setting("RUSTC_BOOTSTRAP", "1")
    }

    /// The same, with `linker` for `target`.
    fn linking(self, target: &str, linker: PathBuf) -> Rust {
        self.setting(&setting(target, "LINKER"), linker)
    }

    /// The same, with a linker that is not a C compiler.
    fn linking_directly(mut self, target: &str, linker: PathBuf, flavor: &str) -> Rust {
        self.flags.push(flavor.into());
        self.linking(target, linker)
    }

    /// Its flags, for a test that runs cargo.
    pub fn flags(&self) -> String {
        self.flags.join(" ")
    }

    /// `cargo`, using this compiler with further `flags`.
    pub fn cargo<'a>(&self, sh: &'a Shell, flags: &[&str]) -> Cmd<'a> {
        self.command(sh.cmd("cargo"), flags)
    }

    /// The same for `cargo clippy`.
    pub fn clippy<'a>(&self, sh: &'a Shell, flags: &[&str]) -> Cmd<'a> {
        let program = self
            .debian
            .as_ref()
            .map_or("cargo".into(), |root| root.join("clippy"));
        self.command(sh.cmd(program), flags).arg("clippy")
    }

    /// `command`, with the variables that make cargo use this compiler with further `flags`.
    pub fn command<'a>(&self, command: Cmd<'a>, flags: &[&str]) -> Cmd<'a> {
        let flags: Vec<&str> = self
            .flags
            .iter()
            .map(String::as_str)
            .chain(flags.iter().copied())
            .collect();
        command
            .envs(self.env.iter().cloned())
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
    }
}

/// The name of Cargo's variable for a setting of `target`, such as its `LINKER`.
pub fn setting(target: &str, name: &str) -> String {
    format!(
        "CARGO_TARGET_{}_{name}",
        target.to_uppercase().replace('-', "_")
    )
}

/// Installs the nightly toolchain's Miri if it is missing, and builds its library for `target`.
pub fn miri(sh: &Shell, target: &str) -> Result<()> {
    alone("miri", || {
        // An installed nightly is not updated.
        let install: &str = match cmd!(sh, "rustup run nightly rustc --version").text() {
            Ok(_) => "component add --toolchain=nightly miri rust-src",
            Err(_) => "toolchain install nightly --profile=minimal --component=miri,rust-src",
        };
        let install = install.split(' ');
        step(&format!("preparing Miri for {target}"), || {
            alone("rustup", || cmd!(sh, "rustup {install...}").text())
                .context("Miri needs rustup and a nightly toolchain")?;
            cmd!(sh, "rustup run nightly cargo miri setup --target {target}")
                .text()
                .map(drop)
        })
    })
}

fn sysroot(sh: &Shell) -> Result<PathBuf> {
    Ok(cmd!(sh, "rustc --print sysroot").text()?.into())
}

fn has_target(sh: &Shell, target: &str) -> Result<bool> {
    has(sh, target, &["target", "add", target])
}

fn has_sources(sh: &Shell) -> Result<bool> {
    has(sh, "src", &["component", "add", "rust-src"])
}

/// Whether the sysroot has `part`, after running rustup with `arguments` if not. rustup hangs on an
/// unreachable server, so it has a timeout of one minute, and is not run again for a part that has
/// been built from source instead.
fn has(sh: &Shell, part: &str, arguments: &[&str]) -> Result<bool> {
    static IS_UNREACHABLE: AtomicBool = AtomicBool::new(false);
    let path = sysroot(sh)?.join("lib/rustlib").join(part);
    let built = sh.read_dir(cache()?.join("sysroot")).unwrap_or_default();
    let was_replaced = built.iter().any(|version| version.join(part).exists())
        || cache()?.join("rust-debian").exists();
    // The directory appears before rustup has filled it, so other threads that need this part wait.
    Ok(alone(part, || {
        if !path.exists()
            && !was_replaced
            && on_path("rustup").is_some()
            && !IS_UNREACHABLE.load(Ordering::Relaxed)
        {
            let outcome = alone("rustup", || {
                cmd!(sh, "timeout 60 rustup {arguments...}").text()
            });
            IS_UNREACHABLE.store(outcome.is_err() && part == "src", Ordering::Relaxed);
        }
        path.exists()
    }))
}
