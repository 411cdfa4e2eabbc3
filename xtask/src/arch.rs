//! The table of architectures. A port adds one row.

use anyhow::{Result, bail};

/// How one architecture is built and run.
pub struct Arch {
    /// The folder under `arch/` and `target/dist/`.
    pub name: &'static str,
    /// The Rust target that is built and run.
    pub target: &'static str,
    /// Rust targets that are only compiled.
    pub compiled_only: &'static [&'static str],
    /// A further compiler flag under which the library's suite runs again.
    pub variant: Option<&'static str>,
    /// The prefix of its GNU cross tools.
    pub gnu: &'static str,
    /// Its name in Debian.
    pub debian: &'static str,
    /// Whether Debian 12 has Rust's standard library and a kernel for it.
    pub in_debian_12: bool,
    /// Whether an x86_64 kernel runs its programs.
    pub native: bool,
    /// How QEMU runs it; `None` for the host.
    pub qemu: Option<Qemu>,
}

/// How QEMU runs an architecture's programs and boots its kernel.
pub struct Qemu {
    /// The end of `qemu-*` and `qemu-system-*`.
    pub cpu: &'static str,
    /// The Debian package with the system emulator.
    pub package: &'static str,
    /// The Debian package that depends on the current kernel.
    pub kernel: &'static str,
    /// Arguments that choose the machine.
    pub machine: &'static [&'static str],
    /// The kernel's name for the serial port.
    pub console: &'static str,
}

/// Every architecture, the host first.
pub const ALL: &[Arch] = &[
    Arch {
        name: "x86_64",
        target: "x86_64-unknown-linux-gnu",
        compiled_only: &["x86_64-unknown-linux-musl", "x86_64-linux-android", "x86_64-unknown-linux-none"],
        variant: None,
        gnu: "x86_64-linux-gnu",
        debian: "amd64",
        in_debian_12: true,
        native: true,
        qemu: None,
    },
    Arch {
        name: "i386",
        target: "i686-unknown-linux-gnu",
        compiled_only: &["i686-unknown-linux-musl", "i686-linux-android"],
        variant: None,
        gnu: "i686-linux-gnu",
        debian: "i386",
        in_debian_12: true,
        native: true,
        qemu: Some(Qemu {
            cpu: "i386",
            package: "qemu-system-x86",
            kernel: "linux-image-686-pae",
            machine: &["-cpu", "max"],
            console: "ttyS0",
        }),
    },
    Arch {
        name: "aarch64",
        target: "aarch64-unknown-linux-gnu",
        compiled_only: &["aarch64-unknown-linux-musl", "aarch64-linux-android"],
        variant: None,
        gnu: "aarch64-linux-gnu",
        debian: "arm64",
        in_debian_12: true,
        native: false,
        qemu: Some(Qemu {
            cpu: "aarch64",
            package: "qemu-system-arm",
            kernel: "linux-image-arm64",
            machine: &["-M", "virt", "-cpu", "cortex-a57"],
            console: "ttyAMA0",
        }),
    },
    Arch {
        name: "armv7",
        target: "armv7-unknown-linux-gnueabihf",
        compiled_only: &["armv7-unknown-linux-musleabihf", "armv7-linux-androideabi"],
        variant: Some("-Ctarget-feature=+thumb-mode"),
        gnu: "arm-linux-gnueabihf",
        debian: "armhf",
        in_debian_12: true,
        native: false,
        qemu: Some(Qemu {
            cpu: "arm",
            package: "qemu-system-arm",
            kernel: "linux-image-armmp",
            machine: &["-M", "virt,highmem=off", "-cpu", "cortex-a15"],
            console: "ttyAMA0",
        }),
    },
    Arch {
        name: "riscv64",
        target: "riscv64gc-unknown-linux-gnu",
        compiled_only: &["riscv64gc-unknown-linux-musl", "riscv64-linux-android"],
        variant: None,
        gnu: "riscv64-linux-gnu",
        debian: "riscv64",
        in_debian_12: false,
        native: false,
        qemu: Some(Qemu {
            cpu: "riscv64",
            package: "qemu-system-misc",
            kernel: "linux-image-riscv64",
            machine: &["-M", "virt"],
            console: "ttyS0",
        }),
    },
];

/// The architecture that xtask itself runs on.
pub const HOST: &Arch = &ALL[0];

impl Arch {
    /// Whether this is the architecture that xtask runs on.
    pub fn is_host(&self) -> bool {
        self.name == HOST.name
    }
}

/// The architectures called `names`, or all of them if there are no names.
pub fn select(names: &[String]) -> Result<Vec<&'static Arch>> {
    let known: Vec<&str> = ALL.iter().map(|arch| arch.name).collect();
    if let Some(wrong) = names.iter().find(|name| !known.contains(&name.as_str())) {
        bail!("no architecture is called '{wrong}'; choose from {}", known.join(", "));
    }
    Ok(ALL.iter().filter(|arch| names.is_empty() || names.iter().any(|name| name == arch.name)).collect())
}
