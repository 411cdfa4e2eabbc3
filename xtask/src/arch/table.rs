//! The table of architectures. A new architecture adds one row.

use super::Compiler::{self, Sibling};
use super::{Arch, Guest, I686, Scope};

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
        native: false,
        qemu,
        cpu: "",
        guest: None,
        runs_on: None,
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
#[rustfmt::skip]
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
        ..row("x86_64", "x86_64-unknown-linux-gnu", "x86_64-linux-gnu", "amd64", "")
    },
    Arch {
        on_oldest: true,
        compiled_only: &["i686-unknown-linux-musl", "i686-linux-android"],
        variant: Some((I686, &[])),
        newer_cpu: &["-Ctarget-cpu=pentium4"],
        native: true,
        cpu: "-cpu pentium2",
        guest: guest("qemu-system-x86", "linux-image-686-pae", "-cpu max", "ttyS0"),
        compares_fully: true,
        ..row("i386", "i586-unknown-linux-gnu", "i686-linux-gnu", "i386", "i386")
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
        ..row("aarch64", "aarch64-unknown-linux-gnu", "aarch64-linux-gnu", "arm64", "aarch64")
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
        ..row("armv7", "armv7-unknown-linux-gnueabihf", "arm-linux-gnueabihf", "armhf", "arm")
    },
    Arch {
        builds_std: true,
        musl_target: Some("armv5te-unknown-linux-musleabi"),
        cpu: "-cpu arm926",
        runs_on: Some("armv7"),
        ..row("armv5", "armv5te-unknown-linux-gnueabi", "arm-linux-gnueabi", "armel", "arm")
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
        ..row("riscv64", "riscv64gc-unknown-linux-gnu", "riscv64-linux-gnu", "riscv64", "riscv64")
    },
    Arch {
        builds_std: true,
        c: Sibling("-march=rv32gc -mabi=ilp32d"),
        in_debian_12: false,
        ..row("riscv32", "riscv32gc-unknown-linux-gnu", "riscv64-linux-gnu", "riscv64", "riscv32")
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
        ..row("s390x", "s390x-unknown-linux-gnu", "s390x-linux-gnu", "s390x", "s390x")
    },
    Arch {
        in_debian_12: false,
        ..row("powerpc", "powerpc-unknown-linux-gnu", "powerpc-linux-gnu", "powerpc", "ppc")
    },
    Arch {
        compiled_only: &["powerpc64-unknown-linux-musl"],
        in_debian_12: false,
        ..row("powerpc64", "powerpc64-unknown-linux-gnu", "powerpc64-linux-gnu", "ppc64", "ppc64")
    },
    Arch {
        newer_cpu: &["-Ctarget-cpu=pwr9"],
        guest: guest(
            "qemu-system-ppc",
            "linux-image-powerpc64le",
            "-M pseries -cpu power9 -vga none",
            "hvc0",
        ),
        ..row("powerpc64le", "powerpc64le-unknown-linux-gnu", "powerpc64le-linux-gnu", "ppc64el", "ppc64le")
    },
    Arch {
        builds_std: true,
        compiled_only: &["mips-unknown-linux-musl"],
        in_debian_12: false,
        compares_fully: true,
        ..row("mips", "mips-unknown-linux-gnu", "mips-linux-gnu", "mips", "mips")
    },
    Arch {
        builds_std: true,
        guest: guest("qemu-system-mips", "linux-image-4kc-malta", "-M malta -vga none", "ttyS0"),
        ..row("mipsel", "mipsel-unknown-linux-gnu", "mipsel-linux-gnu", "mipsel", "mipsel")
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
    library("mips64", "mips64-unknown-linux-gnuabi64", MIPS_GNU, "mips64el", "mips64", Sibling("-EB")),
    library("mipsr6", "mipsisa32r6-unknown-linux-gnu", MIPS_GNU, "mips64el", "mips", Sibling("-EB -mabi=32")),
    library(
        "mipsr6el",
        "mipsisa32r6el-unknown-linux-gnu",
        MIPS_GNU,
        "mips64el",
        "mipsel",
        Sibling("-mabi=32"),
    ),
    library("mips64r6", "mipsisa64r6-unknown-linux-gnuabi64", MIPS_GNU, "mips64el", "mips64", Sibling("-EB")),
    library(
        "mips64r6el",
        "mipsisa64r6el-unknown-linux-gnuabi64",
        MIPS_GNU,
        "mips64el",
        "mips64el",
        Sibling(""),
    ),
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
        guest: guest("qemu-system-x86", "linux-image-amd64", "-cpu max", "ttyS0 syscall.x32=y"),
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
        scope: Scope::Layouts,
        ..library("m68k", "m68k-unknown-linux-gnu", "m68k-linux-gnu", "m68k", "m68k", Compiler::System)
    },
    Arch {
        scope: Scope::Layouts,
        ..library("mipsn32", "mipsn32-linux", MIPS_GNU, "mips64el", "mipsn32", Sibling("-EB -mabi=n32"))
    },
    Arch {
        scope: Scope::Layouts,
        ..library("mipsn32el", "mipsn32el-linux", MIPS_GNU, "mips64el", "mipsn32el", Sibling("-mabi=n32"))
    },
];

/// The Linux targets of rustc that rawstat does not support, and why.
pub const UNSUPPORTED: [(&str, &str); 7] = [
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
    ("m68k-unknown-linux-gnu", "LLVM miscompiles it"),
    (
        "sparc-unknown-linux-gnu",
        "32-bit sparc has structs and a trap of its own, which are not implemented",
    ),
    (
        "wasm32-wali-linux-musl",
        "it imports system calls from the WebAssembly host and has no instruction for them",
    ),
];
