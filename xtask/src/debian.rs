//! Unpacks Debian packages into the cache. apt runs on a private state, so
//! this needs no root and changes nothing on the system.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::{arch, cache, step, tools};

/// Where packages come from.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Release {
    /// The system's own sources.
    System,
    /// Debian 13 on the system's mirror: it has riscv64, and our oldest Rust.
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
            tools::on_path("apt-get").is_some(),
            "{need} is missing, and there is no apt-get to fetch it with. \
             Install it, or name only the host: cargo xtask test x86_64"
        );
        let state: PathBuf = cache()?.join(format!("apt-{release:?}"));
        sh.create_dir(state.join("lists/partial"))?;
        sh.create_dir(state.join("cache/archives/partial"))?;
        sh.write_file(state.join("status"), "")?;
        let dir = state.display();
        let mut options: Vec<String> = vec![
            format!("-oDir::State::Lists={dir}/lists"),
            format!("-oDir::State::status={dir}/status"),
            format!("-oDir::Cache={dir}/cache"),
            "-oDebug::NoLocking=1".into(),
            "-oAcquire::Retries=3".into(),
            "-oAPT::Sandbox::User=root".into(),
        ];
        for arch in arch::ALL {
            if arch.is_host() || arch.in_debian_12 == (release == Release::System) {
                options.push(format!("-oAPT::Architectures::={}", arch.debian));
            }
        }
        if release == Release::Trixie {
            let mirror: String = Apt::new(sh, Release::System, need)?.mirror()?;
            let keys: &str = "signed-by=/usr/share/keyrings/debian-archive-keyring.gpg";
            sh.write_file(state.join("sources.list"), format!("deb [{keys}] {mirror} trixie main\n"))?;
            options.push(format!("-oDir::Etc::SourceList={dir}/sources.list"));
            options.push("-oDir::Etc::SourceParts=-".into());
        }
        let apt: Apt = Apt { sh, options };
        if !UPDATED[release as usize].swap(true, Ordering::Relaxed) {
            step(&format!("reading Debian's package lists, for {need}"));
            apt.get().args(["-qq", "update"]).run()?;
        }
        Ok(apt)
    }

    fn get(&self) -> Cmd<'a> {
        self.sh.cmd("apt-get").args(&self.options).env("LC_ALL", "C").quiet()
    }

    fn mirror(&self) -> Result<String> {
        let found: String = self.get().args(["indextargets", "--format", "$(REPO_URI)", "Label: Debian"]).read()?;
        Ok(found.lines().next().context("apt has no Debian mirror among its sources")?.to_owned())
    }

    /// `packages` and all that they depend on.
    pub fn closure(&self, packages: &[&str]) -> Result<Vec<String>> {
        let plan: String =
            self.get().args(["install", "--simulate", "--no-install-recommends"]).args(packages).read()?;
        Ok(plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next()).map(str::to_owned).collect())
    }

    /// The same without the libraries that the system has. Above all, its
    /// libc must stay the one that matches its loader.
    pub fn closure_for_system(&self, packages: &[&str]) -> Result<Vec<String>> {
        let format: &str = "${db:Status-Status} ${Package}\n";
        let known: String = cmd!(self.sh, "dpkg-query --show --showformat {format}").read()?;
        let installed: Vec<&str> = known.lines().filter_map(|line| line.strip_prefix("installed ")).collect();
        let mut names: Vec<String> = self.closure(packages)?;
        names.retain(|name| {
            let found_by_loader: bool = name.starts_with("lib") && !name.ends_with("-cross") && !name.contains("rust");
            !(found_by_loader && installed.contains(&name.as_str()))
        });
        Ok(names)
    }

    /// The first package that `package` depends on.
    pub fn first_dependency(&self, package: &str) -> Result<String> {
        let listing: String =
            self.sh.cmd("apt-cache").args(&self.options).args(["depends", package]).env("LC_ALL", "C").read()?;
        let names = listing.lines().filter_map(|line| line.trim().strip_prefix("Depends: "));
        names
            .map(str::to_owned)
            .find(|name| !name.contains("linux-base"))
            .with_context(|| format!("{package} depends on nothing"))
    }

    /// Downloads exactly `packages` and unpacks them under `root`.
    pub fn unpack(&self, packages: &[String], root: &Path) -> Result<()> {
        if packages.is_empty() {
            return Ok(());
        }
        step(&format!("fetching {} packages into {}", packages.len(), root.display()));
        let downloads = self.sh.create_temp_dir()?;
        let _inside = self.sh.push_dir(downloads.path());
        self.get().args(["-q", "download"]).args(packages).run()?;
        self.sh.create_dir(root)?;
        for deb in self.sh.read_dir(".")? {
            cmd!(self.sh, "dpkg-deb --extract {deb} {root}").quiet().run()?;
        }
        Ok(())
    }
}
