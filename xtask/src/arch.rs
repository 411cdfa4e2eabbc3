//! The table of architectures. A port adds one row.

use Compiler::Sibling;
use anyhow::{Result, bail, ensure};

/// How one architecture is built and run.
pub struct Arch {
    /// Its folder under `target/dist/`.
    pub name: &'static str,
    /// Its name in `layout::Architecture`.
    pub layout: &'static str,
    /// What is built and tested for it.
    pub scope: Scope,
    /// The Rust target that is built and run.
    pub target: &'static str,
    /// Compiler flags for all of its code, the standard library too.
    pub flags: &'static [&'static str],
    /// Whether its standard library is always built here, without asking rustup.
    pub builds_std: bool,
    /// Whether Rust 1.85 is held to build it.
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
    /// Why its test program is only built and not run, if so.
    pub cannot_run: Option<&'static str>,
    /// Whether an x86_64 kernel runs its programs.
    pub native: bool,
    /// The end of `qemu-*` and `qemu-system-*`; empty for the host.
    pub qemu: &'static str,
    /// Arguments for qemu-user.
    pub cpu: &'static str,
    /// How its kernel is booted, if Debian has one.
    pub guest: Option<Guest>,
    /// Whether the command's whole comparison with GNU stat runs, or only a short one.
    pub compares_fully: bool,
}

/// How much of rawstat an architecture has.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// The library, the command and the C archives.
    Everything,
    /// Only the library. `tests/bare` runs it, which needs nothing but `core`.
    Library,
    /// Only the layouts, because Rust has no target for it.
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

const fn guest(
    package: &'static str,
    kernel: &'static str,
    machine: &'static str,
    console: &'static str,
) -> Option<Guest> {
    Some(Guest {
        package,
        kernel,
        machine,
        console,
    })
}

const fn row(
    name: &'static str,
    target: &'static str,
    gnu: &'static str,
    debian: &'static str,
    qemu: &'static str,
) -> Arch {
    Arch {
        name,
        layout: name,
        scope: Scope::Everything,
        target,
        flags: &[],
        builds_std: false,
        on_oldest: false,
        compiled_only: &[],
        variant: None,
        newer_cpu: &[],
        gnu,
        debian,
        c: Compiler::System,
        in_debian_12: true,
        musl_target: None,
        cannot_run: None,
        native: false,
        qemu,
        cpu: "",
        guest: None,
        compares_fully: false,
    }
}

const fn library(
    name: &'static str,
    target: &'static str,
    gnu: &'static str,
    debian: &'static str,
    qemu: &'static str,
    c: Compiler,
) -> Arch {
    Arch {
        scope: Scope::Library,
        flags: &["-Crelocation-model=static"],
        builds_std: true,
        c,
        in_debian_12: false,
        ..row(name, target, gnu, debian, qemu)
    }
}

const MIPS_GNU: &str = "mips64el-linux-gnuabi64";

/// Every architecture, the host first.
pub const ALL: &[Arch] = &[
    Arch {
        on_oldest: true,
        compiled_only: &[
            "x86_64-unknown-linux-musl",
            "x86_64-linux-android",
            "x86_64-unknown-linux-none",
        ],
        variant: Some(("x86_64-unknown-linux-gnu", &[])),
        newer_cpu: &["-Ctarget-cpu=native"],
        native: true,
        compares_fully: true,
        ..row(
            "x86_64",
            "x86_64-unknown-linux-gnu",
            "x86_64-linux-gnu",
            "amd64",
            "",
        )
    },
    Arch {
        on_oldest: true,
        compiled_only: &["i686-unknown-linux-musl", "i686-linux-android"],
        variant: Some((I686, &[])),
        newer_cpu: &["-Ctarget-cpu=pentium4"],
        native: true,
        cpu: "-cpu pentium2",
        guest: guest(
            "qemu-system-x86",
            "linux-image-686-pae",
            "-cpu max",
            "ttyS0",
        ),
        compares_fully: true,
        ..row(
            "i386",
            "i586-unknown-linux-gnu",
            "i686-linux-gnu",
            "i386",
            "i386",
        )
    },
    Arch {
        on_oldest: true,
        compiled_only: &["aarch64-unknown-linux-musl", "aarch64-linux-android"],
        newer_cpu: &["-Ctarget-cpu=neoverse-v1"],
        guest: guest(
            "qemu-system-arm",
            "linux-image-arm64",
            "-M virt -cpu max,sve256=on,pauth=off,sme=off",
            "ttyAMA0",
        ),
        compares_fully: true,
        ..row(
            "aarch64",
            "aarch64-unknown-linux-gnu",
            "aarch64-linux-gnu",
            "arm64",
            "aarch64",
        )
    },
    Arch {
        on_oldest: true,
        compiled_only: &["armv7-unknown-linux-musleabihf", "armv7-linux-androideabi"],
        variant: Some((
            "armv7-unknown-linux-gnueabihf",
            &["-Ctarget-feature=+thumb-mode"],
        )),
        newer_cpu: &["-Ctarget-cpu=cortex-a15"],
        guest: guest(
            "qemu-system-arm",
            "linux-image-armmp",
            "-M virt,highmem=off -cpu cortex-a15",
            "ttyAMA0",
        ),
        compares_fully: true,
        ..row(
            "armv7",
            "armv7-unknown-linux-gnueabihf",
            "arm-linux-gnueabihf",
            "armhf",
            "arm",
        )
    },
    Arch {
        builds_std: true,
        musl_target: Some("armv5te-unknown-linux-musleabi"),
        cpu: "-cpu arm926",
        ..row(
            "armv5",
            "armv5te-unknown-linux-gnueabi",
            "arm-linux-gnueabi",
            "armel",
            "arm",
        )
    },
    Arch {
        on_oldest: true,
        compiled_only: &["riscv64gc-unknown-linux-musl", "riscv64-linux-android"],
        in_debian_12: false,
        newer_cpu: &["-Ctarget-feature=+v"],
        guest: guest(
            "qemu-system-misc",
            "linux-image-riscv64",
            "-M virt -cpu rv64,v=true,vext_spec=v1.0",
            "ttyS0",
        ),
        compares_fully: true,
        ..row(
            "riscv64",
            "riscv64gc-unknown-linux-gnu",
            "riscv64-linux-gnu",
            "riscv64",
            "riscv64",
        )
    },
    Arch {
        builds_std: true,
        c: Sibling("-march=rv32gc -mabi=ilp32d"),
        in_debian_12: false,
        ..row(
            "riscv32",
            "riscv32gc-unknown-linux-gnu",
            "riscv64-linux-gnu",
            "riscv64",
            "riscv32",
        )
    },
    Arch {
        // The smaller processors have no vector unit, and neither has qemu 7.2.
        flags: &["-Ctarget-feature=-lsx"],
        builds_std: true,
        c: Compiler::Trixie,
        in_debian_12: false,
        ..row(
            "loongarch64",
            "loongarch64-unknown-linux-gnu",
            "loongarch64-linux-gnu",
            "loong64",
            "loongarch64",
        )
    },
    Arch {
        on_oldest: true,
        newer_cpu: &["-Ctarget-cpu=z13"],
        guest: guest("qemu-system-misc", "linux-image-s390x", "", "ttysclp0"),
        compares_fully: true,
        ..row(
            "s390x",
            "s390x-unknown-linux-gnu",
            "s390x-linux-gnu",
            "s390x",
            "s390x",
        )
    },
    Arch {
        in_debian_12: false,
        ..row(
            "powerpc",
            "powerpc-unknown-linux-gnu",
            "powerpc-linux-gnu",
            "powerpc",
            "ppc",
        )
    },
    Arch {
        compiled_only: &["powerpc64-unknown-linux-musl"],
        in_debian_12: false,
        ..row(
            "powerpc64",
            "powerpc64-unknown-linux-gnu",
            "powerpc64-linux-gnu",
            "ppc64",
            "ppc64",
        )
    },
    Arch {
        newer_cpu: &["-Ctarget-cpu=pwr9"],
        guest: guest(
            "qemu-system-ppc",
            "linux-image-powerpc64le",
            "-M pseries -cpu power9 -vga none",
            "hvc0",
        ),
        ..row(
            "powerpc64le",
            "powerpc64le-unknown-linux-gnu",
            "powerpc64le-linux-gnu",
            "ppc64el",
            "ppc64le",
        )
    },
    Arch {
        builds_std: true,
        compiled_only: &["mips-unknown-linux-musl"],
        in_debian_12: false,
        compares_fully: true,
        ..row(
            "mips",
            "mips-unknown-linux-gnu",
            "mips-linux-gnu",
            "mips",
            "mips",
        )
    },
    Arch {
        builds_std: true,
        guest: guest(
            "qemu-system-mips",
            "linux-image-4kc-malta",
            "-M malta -vga none",
            "ttyS0",
        ),
        ..row(
            "mipsel",
            "mipsel-unknown-linux-gnu",
            "mipsel-linux-gnu",
            "mipsel",
            "mipsel",
        )
    },
    Arch {
        builds_std: true,
        musl_target: Some("mips64el-unknown-linux-muslabi64"),
        guest: guest(
            "qemu-system-mips",
            "linux-image-5kc-malta",
            "-M malta -cpu MIPS64R2-generic -vga none",
            "ttyS0",
        ),
        ..row(
            "mips64el",
            "mips64el-unknown-linux-gnuabi64",
            "mips64el-linux-gnuabi64",
            "mips64el",
            "mips64el",
        )
    },
    library(
        "mips64",
        "mips64-unknown-linux-gnuabi64",
        MIPS_GNU,
        "mips64el",
        "mips64",
        Sibling("-EB"),
    ),
    Arch {
        layout: "mips",
        ..library(
            "mipsr6",
            "mipsisa32r6-unknown-linux-gnu",
            MIPS_GNU,
            "mips64el",
            "mips",
            Sibling("-EB -mabi=32"),
        )
    },
    Arch {
        layout: "mipsel",
        ..library(
            "mipsr6el",
            "mipsisa32r6el-unknown-linux-gnu",
            MIPS_GNU,
            "mips64el",
            "mipsel",
            Sibling("-mabi=32"),
        )
    },
    Arch {
        layout: "mips64",
        ..library(
            "mips64r6",
            "mipsisa64r6-unknown-linux-gnuabi64",
            MIPS_GNU,
            "mips64el",
            "mips64",
            Sibling("-EB"),
        )
    },
    Arch {
        layout: "mips64el",
        ..library(
            "mips64r6el",
            "mipsisa64r6el-unknown-linux-gnuabi64",
            MIPS_GNU,
            "mips64el",
            "mips64el",
            Sibling(""),
        )
    },
    library(
        "aarch64_be",
        "aarch64_be-unknown-linux-gnu",
        "aarch64-linux-gnu",
        "arm64",
        "aarch64_be",
        Sibling("-mbig-endian"),
    ),
    library(
        "armeb",
        "armeb-unknown-linux-gnueabi",
        "arm-linux-gnueabi",
        "armel",
        "armeb",
        Sibling("-mbig-endian"),
    ),
    Arch {
        in_debian_12: true,
        // qemu-user has no emulator for it.
        guest: guest(
            "qemu-system-x86",
            "linux-image-amd64",
            "-cpu max",
            "ttyS0 syscall.x32=y",
        ),
        ..library(
            "x32",
            "x86_64-unknown-linux-gnux32",
            "x86_64-linux-gnu",
            "amd64",
            "x86_64",
            Sibling("-mx32 -isystem /usr/include/x86_64-linux-gnu"),
        )
    },
    library(
        "sparc64",
        "sparc64-unknown-linux-gnu",
        "sparc64-linux-gnu",
        "sparc64",
        "sparc64",
        Compiler::System,
    ),
    library(
        "hexagon",
        "hexagon-unknown-linux-musl",
        "hexagon-linux-musl",
        "hexagon",
        "hexagon",
        Compiler::Clang,
    ),
    Arch {
        // With the default code model, LLVM reaches data through 16-bit offsets, which overflow.
        flags: &["-Crelocation-model=static", "-Ccode-model=large"],
        cannot_run: Some("LLVM 22 miscompiles ordinary Rust for it; see docs/porting.md"),
        ..library(
            "m68k",
            "m68k-unknown-linux-gnu",
            "m68k-linux-gnu",
            "m68k",
            "m68k",
            Compiler::System,
        )
    },
    Arch {
        scope: Scope::Layouts,
        ..library(
            "mipsn32",
            "",
            MIPS_GNU,
            "mips64el",
            "mipsn32",
            Sibling("-EB -mabi=n32"),
        )
    },
    Arch {
        scope: Scope::Layouts,
        ..library(
            "mipsn32el",
            "",
            MIPS_GNU,
            "mips64el",
            "mipsn32el",
            Sibling("-mabi=n32"),
        )
    },
];

/// The Linux targets of rustc that rawstat does not support, and why.
pub const UNSUPPORTED: [(&str, &str); 6] = [
    (
        "aarch64-unknown-linux-gnu_ilp32",
        "mainline Linux has no ILP32 ABI for aarch64",
    ),
    (
        "aarch64_be-unknown-linux-gnu_ilp32",
        "mainline Linux has no ILP32 ABI for aarch64",
    ),
    (
        "csky-unknown-linux-gnuabiv2",
        "QEMU cannot run it, so it cannot be tested",
    ),
    (
        "csky-unknown-linux-gnuabiv2hf",
        "QEMU cannot run it, so it cannot be tested",
    ),
    (
        "sparc-unknown-linux-gnu",
        "32-bit sparc has structs and a trap of its own, which are not implemented",
    ),
    (
        "wasm32-wali-linux-musl",
        "it imports system calls from the WebAssembly host and has no instruction for them",
    ),
];

/// The architecture that the tests run on.
pub const HOST: &Arch = &ALL[0];

/// What most programs for i386 are built for. It needs SSE2.
pub const I686: &str = "i686-unknown-linux-gnu";

impl Arch {
    /// Whether this is the architecture that the tests run on.
    pub fn is_host(&self) -> bool {
        self.name == HOST.name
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

/// The architectures called `wanted`, or all of them if there are no names.
pub fn select(wanted: &[String]) -> Result<Vec<&'static Arch>> {
    ensure!(
        cfg!(all(target_os = "linux", target_arch = "x86_64")),
        "this task needs an x86_64 Linux host. Elsewhere, run `cargo test --all-features` \
         or `cargo xtask dist --target TRIPLE`"
    );
    if let Some(wrong) = wanted.iter().find(|name| !names().contains(&name.as_str())) {
        bail!(
            "no architecture is called '{wrong}'; choose from {}",
            names().join(", ")
        );
    }
    Ok(ALL
        .iter()
        .filter(|arch| wanted.is_empty() || wanted.iter().any(|name| name == arch.name))
        .collect())
}
