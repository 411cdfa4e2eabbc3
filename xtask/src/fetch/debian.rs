//! Unpacks Debian packages into the cache. apt runs on a private state, so
//! this needs no root and changes nothing on the system.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use super::{alone, cache};
use crate::arch;
use crate::shell::{Capture, on_path, step};

/// Where packages come from.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Release {
    /// The system's own sources.
    System,
    /// Debian 13 on the system's mirror: it has riscv64, a compiler for loongarch64, and our oldest
    /// Rust.
    Trixie,
}

/// An apt with fresh package lists.
pub struct Apt<'a> {
    sh: &'a Shell,
    options: Vec<String>,
}

impl<'a> Apt<'a> {
    /// Fetches the lists, once a run. `need` names what is missing, for the
    /// message on a system without apt.
    pub fn new(sh: &'a Shell, release: Release, need: &str) -> Result<Self> {
        static UPDATED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
        ensure!(
            on_path("apt-get").is_some(),
            "{need} is missing, and there is no apt-get to fetch it with"
        );
        let name = format!("apt-{release:?}");
        let state = cache()?.join(&name);
        let dir = state.display();
        let mut options = vec![
            format!("-oDir::State::Lists={dir}/lists"),
            "-oDir::State::status=/dev/null".into(),
            format!("-oDir::Cache={dir}/cache"),
            "-oDir::Cache::pkgcache=pkgcache.bin".into(),
            "-oDir::Cache::srcpkgcache=srcpkgcache.bin".into(),
            "-oDebug::NoLocking=1".into(),
            "-oAcquire::Retries=3".into(),
            "-oAPT::Sandbox::User=root".into(),
        ];
        let is_needed = |arch: &&arch::Arch| match release {
            Release::System => arch.in_debian_12,
            Release::Trixie => arch.on_oldest || arch.debian == "ppc64el",
        };
        options.extend(
            arch::ALL
                .iter()
                .filter(is_needed)
                .map(|arch| format!("-oAPT::Architectures::={}", arch.debian)),
        );
        if release == Release::Trixie {
            options.extend([
                format!("-oDir::Etc::SourceList={dir}/sources.list"),
                "-oDir::Etc::SourceParts=-".into(),
            ]);
        }
        let apt = Apt { sh, options };
        alone(&name, || {
            if UPDATED[release as usize].load(Ordering::Relaxed) {
                return Ok(apt);
            }
            sh.create_dir(state.join("lists/partial"))?;
            sh.create_dir(state.join("cache/archives/partial"))?;
            if release == Release::Trixie {
                let mirror = Apt::new(sh, Release::System, need)?.mirror()?;
                let keys = "signed-by=/usr/share/keyrings/debian-archive-keyring.gpg";
                sh.write_file(
                    state.join("sources.list"),
                    format!("deb [{keys}] {mirror} trixie main\n"),
                )?;
            }
            step(
                &format!("reading Debian's package lists, for {need}"),
                || apt.get().args(["-qq", "update"]).text(),
            )?;
            UPDATED[release as usize].store(true, Ordering::Relaxed);
            Ok(apt)
        })
    }

    fn get(&self) -> Cmd<'a> {
        self.sh
            .cmd("apt-get")
            .args(&self.options)
            .env("LC_ALL", "C")
    }

    fn mirror(&self) -> Result<String> {
        let found = self
            .get()
            .args(["indextargets", "--format", "$(REPO_URI)", "Label: Debian"])
            .text()?;
        Ok(found
            .lines()
            .next()
            .context("apt has no Debian mirror among its sources")?
            .to_owned())
    }

    /// `packages` and all that they depend on.
    pub fn closure(&self, packages: &[&str]) -> Result<Vec<String>> {
        let plan = self
            .get()
            .args(["install", "--simulate", "--no-install-recommends"])
            .args(packages)
            .text()?;
        Ok(plan
            .lines()
            .filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next())
            .map(str::to_owned)
            .collect())
    }

    /// The same without what the system has and a moved program still finds there.
    /// Above all, its libc must stay the one that matches its loader.
    pub fn closure_for_system(&self, packages: &[&str]) -> Result<Vec<String>> {
        let format = "${db:Status-Status} ${Package}\n";
        let known = cmd!(self.sh, "dpkg-query --show --showformat {format}").text()?;
        let installed: BTreeSet<&str> = known
            .lines()
            .filter_map(|line| line.strip_prefix("installed "))
            .collect();
        let must_lie_beside = |name: &str| {
            packages.contains(&name)
                || [
                    "-cross",
                    "-linux-gnu",
                    "rust",
                    "clang",
                    "qemu",
                    "bios",
                    "-data",
                    "-common",
                ]
                .iter()
                .any(|part| name.contains(part))
        };
        let mut names = self.closure(packages)?;
        names.retain(|name| must_lie_beside(name) || !installed.contains(name.as_str()));
        Ok(names)
    }

    /// The first package that `package` depends on.
    pub fn first_dependency(&self, package: &str) -> Result<String> {
        let listing = self
            .sh
            .cmd("apt-cache")
            .args(&self.options)
            .args(["depends", package])
            .env("LC_ALL", "C")
            .text()?;
        let mut names = listing
            .lines()
            .filter_map(|line| line.trim().strip_prefix("Depends: "));
        Ok(names
            .find(|name| !name.contains("linux-base"))
            .with_context(|| format!("{package} depends on nothing"))?
            .into())
    }

    /// Downloads exactly `packages`, and unpacks under `root` the files that match `only`, or all.
    pub fn unpack(
        &self,
        packages: &[impl AsRef<std::ffi::OsStr>],
        root: &Path,
        only: Option<&str>,
    ) -> Result<()> {
        if packages.is_empty() {
            return Ok(());
        }
        let downloads = self.sh.create_temp_dir()?;
        let _inside = self.sh.push_dir(downloads.path());
        self.get().args(["-q", "download"]).args(packages).text()?;
        self.sh.create_dir(root)?;
        for deb in self.sh.read_dir(".")? {
            // tar stops at the first match, so a kernel's modules are never unpacked.
            let first =
                "dpkg-deb --fsys-tarfile \"$1\" | tar -xC \"$2\" --wildcards --occurrence \"$3\"";
            match only {
                Some(pattern) => cmd!(self.sh, "sh -c {first} - {deb} {root} {pattern}").text()?,
                None => cmd!(self.sh, "dpkg-deb --extract {deb} {root}").text()?,
            };
        }
        Ok(())
    }
}
