//! The table of architectures. A new architecture adds one row.

use super::Compiler::{self, Sibling};
use super::{Arch, Guest, I686, Scope};

/// The defaults for an architecture that has the library, the command and the C libraries. Every
/// row sets the first five fields.
const EVERYTHING: Arch = Arch {
    name: "",
    target: "",
    gnu: "",
    debian: "",
    qemu: "",
    scope: Scope::Everything,
    flags: &[],
    builds_std: false,
    on_oldest: false,
    compiled_only: &[],
    variant: None,
    newer_cpu: &[],
    c: Compiler::System,
    in_debian_12: true,
    musl_target: None,
    native: false,
    cpu: "",
    guest: None,
    runs_on: None,
    compares_fully: false,
};

/// The defaults for one that has only the library. Its tests need neither a libc nor `std`.
const LIBRARY: Arch = Arch {
    scope: Scope::Library,
    flags: &["-Crelocation-model=static"],
    builds_std: true,
    in_debian_12: false,
    ..EVERYTHING
};

const MIPS_GNU: &str = "mips64el-linux-gnuabi64";

/// Every architecture, the host first.
pub const ALL: &[Arch] = &[
    Arch {
        name: "x86_64",
        target: "x86_64-unknown-linux-gnu",
        gnu: "x86_64-linux-gnu",
        debian: "amd64",
        qemu: "",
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
        ..EVERYTHING
    },
    Arch {
        name: "i386",
        target: "i586-unknown-linux-gnu",
        gnu: "i686-linux-gnu",
        debian: "i386",
        qemu: "i386",
        on_oldest: true,
        compiled_only: &["i686-unknown-linux-musl", "i686-linux-android"],
        variant: Some((I686, &[])),
        newer_cpu: &["-Ctarget-cpu=pentium4"],
        native: true,
        cpu: "-cpu pentium2",
        guest: Some(Guest {
            package: "qemu-system-x86",
            kernel: "linux-image-686-pae",
            machine: "-cpu max",
            console: "ttyS0",
        }),
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "aarch64",
        target: "aarch64-unknown-linux-gnu",
        gnu: "aarch64-linux-gnu",
        debian: "arm64",
        qemu: "aarch64",
        on_oldest: true,
        compiled_only: &["aarch64-unknown-linux-musl", "aarch64-linux-android"],
        newer_cpu: &["-Ctarget-cpu=neoverse-v1"],
        guest: Some(Guest {
            package: "qemu-system-arm",
            kernel: "linux-image-arm64",
            machine: "-M virt -cpu max,sve256=on,pauth=off,sme=off",
            console: "ttyAMA0",
        }),
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "armv7",
        target: "armv7-unknown-linux-gnueabihf",
        gnu: "arm-linux-gnueabihf",
        debian: "armhf",
        qemu: "arm",
        on_oldest: true,
        compiled_only: &["armv7-unknown-linux-musleabihf", "armv7-linux-androideabi"],
        variant: Some((
            "armv7-unknown-linux-gnueabihf",
            &["-Ctarget-feature=+thumb-mode"],
        )),
        newer_cpu: &["-Ctarget-cpu=cortex-a15"],
        guest: Some(Guest {
            package: "qemu-system-arm",
            kernel: "linux-image-armmp",
            machine: "-M virt,highmem=off -cpu cortex-a15",
            console: "ttyAMA0",
        }),
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "armv5",
        target: "armv5te-unknown-linux-gnueabi",
        gnu: "arm-linux-gnueabi",
        debian: "armel",
        qemu: "arm",
        builds_std: true,
        musl_target: Some("armv5te-unknown-linux-musleabi"),
        cpu: "-cpu arm926",
        runs_on: Some("armv7"),
        ..EVERYTHING
    },
    Arch {
        name: "riscv64",
        target: "riscv64gc-unknown-linux-gnu",
        gnu: "riscv64-linux-gnu",
        debian: "riscv64",
        qemu: "riscv64",
        on_oldest: true,
        compiled_only: &["riscv64gc-unknown-linux-musl", "riscv64-linux-android"],
        in_debian_12: false,
        newer_cpu: &["-Ctarget-feature=+v"],
        guest: Some(Guest {
            package: "qemu-system-misc",
            kernel: "linux-image-riscv64",
            machine: "-M virt -cpu rv64,v=true,vext_spec=v1.0",
            console: "ttyS0",
        }),
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "riscv32",
        target: "riscv32gc-unknown-linux-gnu",
        gnu: "riscv64-linux-gnu",
        debian: "riscv64",
        qemu: "riscv32",
        builds_std: true,
        c: Sibling("-march=rv32gc -mabi=ilp32d"),
        in_debian_12: false,
        ..EVERYTHING
    },
    Arch {
        name: "loongarch64",
        target: "loongarch64-unknown-linux-gnu",
        gnu: "loongarch64-linux-gnu",
        debian: "loong64",
        qemu: "loongarch64",
        // The smaller processors have no vector unit, and neither has qemu 7.2.
        flags: &["-Ctarget-feature=-lsx"],
        builds_std: true,
        c: Compiler::Trixie,
        in_debian_12: false,
        ..EVERYTHING
    },
    Arch {
        name: "s390x",
        target: "s390x-unknown-linux-gnu",
        gnu: "s390x-linux-gnu",
        debian: "s390x",
        qemu: "s390x",
        on_oldest: true,
        newer_cpu: &["-Ctarget-cpu=z13"],
        guest: Some(Guest {
            package: "qemu-system-misc",
            kernel: "linux-image-s390x",
            machine: "",
            console: "ttysclp0",
        }),
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "powerpc",
        target: "powerpc-unknown-linux-gnu",
        gnu: "powerpc-linux-gnu",
        debian: "powerpc",
        qemu: "ppc",
        in_debian_12: false,
        ..EVERYTHING
    },
    Arch {
        name: "powerpc64",
        target: "powerpc64-unknown-linux-gnu",
        gnu: "powerpc64-linux-gnu",
        debian: "ppc64",
        qemu: "ppc64",
        compiled_only: &["powerpc64-unknown-linux-musl"],
        in_debian_12: false,
        ..EVERYTHING
    },
    Arch {
        name: "powerpc64le",
        target: "powerpc64le-unknown-linux-gnu",
        gnu: "powerpc64le-linux-gnu",
        debian: "ppc64el",
        qemu: "ppc64le",
        newer_cpu: &["-Ctarget-cpu=pwr9"],
        guest: Some(Guest {
            package: "qemu-system-ppc",
            kernel: "linux-image-powerpc64le",
            machine: "-M pseries -cpu power9 -vga none",
            console: "hvc0",
        }),
        ..EVERYTHING
    },
    Arch {
        name: "mips",
        target: "mips-unknown-linux-gnu",
        gnu: "mips-linux-gnu",
        debian: "mips",
        qemu: "mips",
        builds_std: true,
        compiled_only: &["mips-unknown-linux-musl"],
        in_debian_12: false,
        compares_fully: true,
        ..EVERYTHING
    },
    Arch {
        name: "mipsel",
        target: "mipsel-unknown-linux-gnu",
        gnu: "mipsel-linux-gnu",
        debian: "mipsel",
        qemu: "mipsel",
        builds_std: true,
        guest: Some(Guest {
            package: "qemu-system-mips",
            kernel: "linux-image-4kc-malta",
            machine: "-M malta -vga none",
            console: "ttyS0",
        }),
        ..EVERYTHING
    },
    Arch {
        name: "mips64el",
        target: "mips64el-unknown-linux-gnuabi64",
        gnu: "mips64el-linux-gnuabi64",
        debian: "mips64el",
        qemu: "mips64el",
        builds_std: true,
        musl_target: Some("mips64el-unknown-linux-muslabi64"),
        guest: Some(Guest {
            package: "qemu-system-mips",
            kernel: "linux-image-5kc-malta",
            machine: "-M malta -cpu MIPS64R2-generic -vga none",
            console: "ttyS0",
        }),
        ..EVERYTHING
    },
    Arch {
        name: "mips64",
        target: "mips64-unknown-linux-gnuabi64",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mips64",
        c: Sibling("-EB"),
        ..LIBRARY
    },
    Arch {
        name: "mipsr6",
        target: "mipsisa32r6-unknown-linux-gnu",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mips",
        c: Sibling("-EB -mabi=32"),
        ..LIBRARY
    },
    Arch {
        name: "mipsr6el",
        target: "mipsisa32r6el-unknown-linux-gnu",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mipsel",
        c: Sibling("-mabi=32"),
        ..LIBRARY
    },
    Arch {
        name: "mips64r6",
        target: "mipsisa64r6-unknown-linux-gnuabi64",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mips64",
        c: Sibling("-EB"),
        ..LIBRARY
    },
    Arch {
        name: "mips64r6el",
        target: "mipsisa64r6el-unknown-linux-gnuabi64",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mips64el",
        c: Sibling(""),
        ..LIBRARY
    },
    Arch {
        name: "aarch64_be",
        target: "aarch64_be-unknown-linux-gnu",
        gnu: "aarch64-linux-gnu",
        debian: "arm64",
        qemu: "aarch64_be",
        c: Sibling("-mbig-endian"),
        ..LIBRARY
    },
    Arch {
        name: "armeb",
        target: "armeb-unknown-linux-gnueabi",
        gnu: "arm-linux-gnueabi",
        debian: "armel",
        qemu: "armeb",
        c: Sibling("-mbig-endian"),
        ..LIBRARY
    },
    Arch {
        name: "x32",
        target: "x86_64-unknown-linux-gnux32",
        gnu: "x86_64-linux-gnu",
        debian: "amd64",
        qemu: "x86_64",
        c: Sibling("-mx32 -isystem /usr/include/x86_64-linux-gnu"),
        in_debian_12: true,
        // qemu-user has no emulator for it.
        guest: Some(Guest {
            package: "qemu-system-x86",
            kernel: "linux-image-amd64",
            machine: "-cpu max",
            console: "ttyS0 syscall.x32=y",
        }),
        ..LIBRARY
    },
    Arch {
        name: "sparc64",
        target: "sparc64-unknown-linux-gnu",
        gnu: "sparc64-linux-gnu",
        debian: "sparc64",
        qemu: "sparc64",
        c: Compiler::System,
        ..LIBRARY
    },
    Arch {
        name: "hexagon",
        target: "hexagon-unknown-linux-musl",
        gnu: "hexagon-linux-musl",
        debian: "hexagon",
        qemu: "hexagon",
        c: Compiler::Clang,
        ..LIBRARY
    },
    Arch {
        name: "m68k",
        target: "m68k-unknown-linux-gnu",
        gnu: "m68k-linux-gnu",
        debian: "m68k",
        qemu: "m68k",
        c: Compiler::System,
        scope: Scope::Layouts,
        ..LIBRARY
    },
    Arch {
        name: "mipsn32",
        target: "mipsn32-linux",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mipsn32",
        c: Sibling("-EB -mabi=n32"),
        scope: Scope::Layouts,
        ..LIBRARY
    },
    Arch {
        name: "mipsn32el",
        target: "mipsn32el-linux",
        gnu: MIPS_GNU,
        debian: "mips64el",
        qemu: "mipsn32el",
        c: Sibling("-mabi=n32"),
        scope: Scope::Layouts,
        ..LIBRARY
    },
];

/// The Linux targets of rustc that rawstat does not support.
pub const UNSUPPORTED: &[&str] = &[
    // Mainline Linux has no ILP32 ABI for aarch64.
    "aarch64-unknown-linux-gnu_ilp32",
    "aarch64_be-unknown-linux-gnu_ilp32",
    // QEMU cannot run these, so they cannot be tested.
    "csky-unknown-linux-gnuabiv2",
    "csky-unknown-linux-gnuabiv2hf",
    // LLVM miscompiles it.
    "m68k-unknown-linux-gnu",
    // It has structs and a trap of its own, which are not implemented.
    "sparc-unknown-linux-gnu",
    // It imports system calls from the WebAssembly host, and has no instruction for them.
    "wasm32-wali-linux-musl",
];
