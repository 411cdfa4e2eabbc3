//! The compilers and binutils that one build uses: fetched ones, or the user's.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::arch::{self, Arch};
use crate::fetch::rust::{self, Rust};
use crate::fetch::tools;
use crate::shell::{Capture, quoted, root, script, variable};

/// Everything that builds for one target.
pub struct Toolchain {
    /// Its directory under `target/dist`.
    pub(super) name: String,
    /// Whether it has a libc, whose names the POSIX archive can take.
    pub(super) has_posix: bool,
    pub(super) cc: PathBuf,
    pub(super) ar: PathBuf,
    pub(super) nm: PathBuf,
    pub(super) objcopy: PathBuf,
    pub(super) target: String,
    rust: Rust,
}

impl Toolchain {
    /// Fetches what is missing.
    pub fn for_arch(sh: &Shell, arch: &Arch) -> Result<Toolchain> {
        Ok(Toolchain {
            name: arch.name.into(),
            has_posix: arch.has_libc(),
            cc: tools::gcc(sh, arch)?,
            ar: tools::binutil(sh, arch, "ar")?,
            nm: tools::binutil(sh, arch, "nm")?,
            objcopy: tools::binutil(sh, arch, "objcopy")?,
            target: arch.target.into(),
            rust: Rust::for_arch(sh, arch, arch.target)?,
        })
    }

    /// From `cc`, `$CFLAGS`, `$AR`, `$NM` and `$OBJCOPY`. As for make, each may hold arguments.
    pub fn for_user(sh: &Shell, target: &str, cc: Option<String>) -> Result<Toolchain> {
        let row = arch::ALL.iter().find(|arch| arch.name == target);
        ensure!(
            row.is_none(),
            "--target takes a Rust triple, such as {}",
            row.map_or("", |arch| arch.target)
        );
        let rust = Rust::for_user(sh, target)?;
        let is_host = rust::host_target(sh)? == target;
        let cc = cc
            .or(is_host.then(|| "cc".into()))
            .with_context(|| format!("set CC to a C compiler for {target}"))?;
        // A relative path starts at the user's working directory.
        let here = std::env::current_dir()?;
        let wrap = |name: &str, command: &str| {
            let program = command.split_whitespace().next().unwrap_or_default();
            let start = if program.contains('/') && !program.starts_with(['/', '\'', '"']) {
                quoted(&here.join(""))
            } else {
                String::new()
            };
            script(
                sh,
                &products(target).join(name),
                &format!("exec {start}{command}"),
            )
        };
        let cc = wrap(
            "cc",
            &format!("{cc} {}", variable("CFLAGS").unwrap_or_default()),
        )?;
        cmd!(sh, "{cc} --version")
            .text()
            .context("the C compiler does not run; check CC")?;
        let binutil = |name: &str| match variable(&name.to_uppercase()) {
            Some(command) => wrap(name, &command),
            None => wrap(
                name,
                &quoted(cmd!(sh, "{cc} -print-prog-name={name}").text()?.as_ref()),
            ),
        };
        Ok(Toolchain {
            name: target.into(),
            has_posix: !target.starts_with("riscv32") && !target.ends_with("-none"),
            ar: binutil("ar")?,
            nm: binutil("nm")?,
            objcopy: binutil("objcopy")?,
            target: target.into(),
            rust: rust.linking(target, cc.clone()),
            cc,
        })
    }

    /// The same with the binutils of `arch`.
    pub fn with_binutils(self, sh: &Shell, arch: &Arch) -> Result<Toolchain> {
        let Toolchain {
            ar, nm, objcopy, ..
        } = Toolchain::for_arch(sh, arch)?;
        Ok(Toolchain {
            ar,
            nm,
            objcopy,
            ..self
        })
    }

    pub(super) fn is_musl(&self) -> bool {
        self.target.contains("-musl")
    }

    /// cargo's `task` for a release, with further compiler `flags`.
    pub(super) fn cargo<'a>(&self, sh: &'a Shell, task: &str, flags: &[&str]) -> Cmd<'a> {
        let cargo = self
            .rust
            .cargo(sh, flags)
            .env("CARGO_TARGET_DIR", products(&self.name));
        cargo
            .args([task, "--release", "--target", &self.target])
            .args(&self.rust.arguments)
    }

    /// Where cargo has written `file`.
    pub(super) fn product(&self, file: &str) -> PathBuf {
        products(&self.name)
            .join(&self.target)
            .join("release")
            .join(file)
    }
}

/// cargo locks its directory, so builds that run side by side each have their own.
pub fn products(name: &str) -> PathBuf {
    root().join("target/build").join(name)
}
