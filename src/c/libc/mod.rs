//! Each libc's `struct stat` on each architecture. rawstat_posix.h checks a toolchain against the
//! same layouts.

#![allow(dead_code, reason = "a build uses one architecture's")]

mod glibc;
mod musl;

use core::ffi::c_int;

use crate::arch::{arm, i386, mips, powerpc, s390x, x86_64};
use crate::kernel::{StatStruct, generic};

/// One architecture's structs.
pub(crate) struct Libcs {
    /// glibc's, with no feature test macro.
    pub(crate) plain: StatStruct,
    /// glibc's with `_FILE_OFFSET_BITS=64`.
    pub(crate) large_file: StatStruct,
    /// glibc's with `_TIME_BITS=64` as well.
    pub(crate) large_time: StatStruct,
    /// That of musl 1.2.
    pub(crate) musl: StatStruct,
    /// What musl's symbols `stat` and `stat64` fill. On 32-bit architectures it has 32-bit times,
    /// and is also the first part of `musl`.
    pub(crate) musl_plain: StatStruct,
    /// If all of these are the kernel's own struct, the versions that glibc's `__xstat` accepts.
    pub(crate) kernel_struct_versions: Option<[c_int; 2]>,
}

impl Libcs {
    #[inline]
    pub(crate) const fn is_kernel_struct(&self) -> bool {
        self.kernel_struct_versions.is_some()
    }

    const fn same_as_kernel(layout: StatStruct, versions: [c_int; 2]) -> Libcs {
        Libcs {
            plain: layout,
            large_file: layout,
            large_time: layout,
            musl: layout,
            musl_plain: layout,
            kernel_struct_versions: Some(versions),
        }
    }
}

pub(crate) const X86_64: Libcs = Libcs::same_as_kernel(x86_64::NEWSTAT, [0, 1]);
pub(crate) const GENERIC: Libcs = Libcs::same_as_kernel(generic::NEWSTAT, [0, 0]);
pub(crate) const S390X: Libcs = Libcs::same_as_kernel(s390x::NEWSTAT, [0, 1]);
pub(crate) const POWERPC64: Libcs = Libcs::same_as_kernel(powerpc::NEWSTAT64, [1, 3]);

pub(crate) const I386: Libcs = Libcs {
    plain: glibc::PLAIN,
    large_file: i386::STAT64,
    large_time: glibc::I386_TIME64,
    musl: musl::I386,
    musl_plain: i386::STAT64,
    kernel_struct_versions: None,
};

pub(crate) const ARM: Libcs = Libcs {
    large_file: arm::STAT64,
    large_time: glibc::TIME64,
    musl: musl::ARM,
    musl_plain: arm::STAT64,
    ..I386
};

pub(crate) const POWERPC: Libcs = Libcs {
    large_file: powerpc::STAT64,
    musl: musl::POWERPC,
    musl_plain: powerpc::STAT64,
    ..ARM
};

pub(crate) const MIPS: Libcs = Libcs {
    plain: mips::NEWSTAT,
    large_file: glibc::MIPS_LARGE_FILE,
    musl: musl::MIPS,
    musl_plain: musl::MIPS_TIME32,
    ..ARM
};

pub(crate) const MIPS64: Libcs = Libcs {
    plain: glibc::MIPS64_PLAIN,
    large_file: glibc::MIPS64_LARGE_FILE,
    large_time: glibc::MIPS64_LARGE_FILE,
    musl: musl::MIPS64,
    musl_plain: musl::MIPS64,
    kernel_struct_versions: None,
};

/// `None` on an architecture for which the POSIX archive is not built.
pub(crate) const NATIVE: Option<&Libcs> =
    if cfg!(all(target_arch = "x86_64", target_pointer_width = "64")) {
        Some(&X86_64)
    } else if cfg!(any(
        target_arch = "aarch64",
        target_arch = "riscv64",
        target_arch = "loongarch64"
    )) {
        Some(&GENERIC)
    } else if cfg!(target_arch = "s390x") {
        Some(&S390X)
    } else if cfg!(target_arch = "powerpc64") {
        Some(&POWERPC64)
    } else if cfg!(target_arch = "x86") {
        Some(&I386)
    } else if cfg!(target_arch = "arm") {
        Some(&ARM)
    } else if cfg!(target_arch = "powerpc") {
        Some(&POWERPC)
    } else if cfg!(target_arch = "mips") {
        Some(&MIPS)
    } else if cfg!(target_arch = "mips64") {
        Some(&MIPS64)
    } else {
        None
    };

/// Whether the program has musl. That may not be the libc that the archive was built for.
#[inline]
pub(crate) fn is_musl() -> bool {
    #[cfg(rawstat_archive)]
    {
        unsafe extern "C" {
            /// In src/c/support/is_musl.c, because stable Rust has no weak references.
            safe fn rawstat_private_is_musl(built_for_musl: bool) -> bool;
        }
        rawstat_private_is_musl(cfg!(target_env = "musl"))
    }
    #[cfg(not(rawstat_archive))]
    cfg!(target_env = "musl")
}
