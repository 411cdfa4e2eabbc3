//! How an architecture is built and run.

pub mod flags;
mod table;

use Compiler::Sibling;
use anyhow::{Context, Result, ensure};
pub use table::{ALL, UNSUPPORTED};

/// How one architecture is built and run.
pub struct Arch {
    /// Its directory under `target/dist/`.
    pub name: &'static str,
    /// What is built and tested for it.
    pub scope: Scope,
    /// The Rust target that is built and run; for `Scope::Layouts`, it may be only a name.
    pub target: &'static str,
    /// Compiler flags for all of its code, the standard library too.
    pub flags: &'static [&'static str],
    /// Whether its standard library is always built from source, without trying rustup.
    pub builds_std: bool,
    /// Whether Rust 1.85 must be able to build it.
    pub on_oldest: bool,
    /// Rust targets that are only compiled.
    pub compiled_only: &'static [&'static str],
    /// A target and flags with which the library's suite runs again, with no feature.
    pub variant: Option<(&'static str, &'static [&'static str])>,
    /// Compiler flags that enable the vector registers of a newer processor, which its guest has.
    pub newer_cpu: &'static [&'static str],
    /// The prefix of its GNU cross tools.
    pub gnu: &'static str,
    /// Its name in Debian.
    pub debian: &'static str,
    /// Where its C compiler comes from.
    pub c: Compiler,
    /// Whether Debian 12 has packages for it, musl and a kernel among them.
    pub in_debian_12: bool,
    /// A musl target whose archives are built as a user builds them, and tested.
    pub musl_target: Option<&'static str>,
    /// Whether an x86_64 kernel runs its programs.
    pub native: bool,
    /// The end of `qemu-*` and `qemu-system-*`; empty for the host.
    pub qemu: &'static str,
    /// Arguments for qemu-user.
    pub cpu: &'static str,
    /// How its kernel is booted, if Debian has one.
    pub guest: Option<Guest>,
    /// Another architecture, whose kernel also runs its programs.
    pub runs_on: Option<&'static str>,
    /// Whether the command's full comparison with GNU stat runs, or only a short one.
    pub compares_fully: bool,
}

/// How much of rawstat an architecture has.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// The library, the command and the C archives.
    Everything,
    /// Only the library. `tests/bare` runs it, which needs nothing but `core`.
    Library,
    /// Only the layouts, because Rust has no working target for it.
    Layouts,
}

/// A source of C compilers.
#[derive(Clone, Copy, PartialEq)]
pub enum Compiler {
    /// The system's packages.
    System,
    /// Those of Debian 13, with its emulator.
    Trixie,
    /// The system's for a sibling, with these arguments. There is no libc.
    Sibling(&'static str),
    /// clang, with headers from the kernel's source package. There is no libc.
    Clang,
}

/// How QEMU boots an architecture's kernel.
pub struct Guest {
    /// The Debian package with the system emulator.
    pub package: &'static str,
    /// The Debian package that depends on the current kernel.
    pub kernel: &'static str,
    /// Arguments that choose the machine.
    pub machine: &'static str,
    /// The kernel's name for the serial port, and any further kernel parameters.
    pub console: &'static str,
}

/// The architecture that the tests run on.
pub const HOST: &Arch = &ALL[0];

/// What most programs for i386 are built for. It needs SSE2.
pub const I686: &str = "i686-unknown-linux-gnu";

impl Arch {
    /// Whether this is the architecture that the tests run on.
    pub fn is_host(&self) -> bool {
        self.name == HOST.name
    }

    /// The kernel that runs its programs, and that kernel's own architecture.
    pub fn kernel(&self) -> Option<(&'static Arch, &'static Guest)> {
        let owner: &Arch = named(self.runs_on.unwrap_or(self.name)).ok()?;
        Some((owner, owner.guest.as_ref()?))
    }

    /// Whether a C library can be had for it.
    pub fn has_libc(&self) -> bool {
        self.scope == Scope::Everything && !matches!(self.c, Sibling(_))
    }
}

/// The name of each.
pub fn names() -> Vec<&'static str> {
    ALL.iter().map(|arch| arch.name).collect()
}

/// The architecture called `name`.
pub fn named(name: &str) -> Result<&'static Arch> {
    let found: Option<&Arch> = ALL.iter().find(|arch| arch.name == name);
    found.with_context(|| {
        format!(
            "no architecture is called '{name}'; choose from {}",
            names().join(", ")
        )
    })
}

/// The architectures called `wanted`, or all of them if there are no names.
pub fn select(wanted: &[String]) -> Result<Vec<&'static Arch>> {
    ensure!(
        cfg!(all(target_os = "linux", target_arch = "x86_64")),
        "this task needs an x86_64 Linux host. Elsewhere, run `cargo test --all-features` \
         or `make`"
    );
    wanted.iter().try_for_each(|name| named(name).map(drop))?;
    Ok(ALL
        .iter()
        .filter(|arch| wanted.is_empty() || wanted.iter().any(|name| name == arch.name))
        .collect())
}
