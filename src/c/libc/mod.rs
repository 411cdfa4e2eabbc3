//! Which `struct stat` each libc has on each architecture. rawstat_posix.h checks a toolchain against the same.

#![allow(dead_code, reason = "a build uses one architecture's")]

mod glibc;
mod musl;

use crate::arch::{aarch64, arm, i386, loongarch64, mips, powerpc, riscv, s390x, x86_64};
use crate::kernel::{Absent, Declared, Kernel};

pub(crate) trait Libcs {
    /// glibc's, with no feature macro.
    type Plain: Declared;
    /// With `_FILE_OFFSET_BITS=64`.
    type LargeFile: Declared;
    /// With `_TIME_BITS=64` as well.
    type LargeTime: Declared;
    /// That of musl 1.2.
    type Musl: Declared;
    /// What musl's symbols `stat` and `stat64` fill. On 32-bit architectures it has 32-bit times.
    type MuslPlain: Declared;
}

macro_rules! libcs {
    ($($kernel:ty => $plain:ty, $large_file:ty, $large_time:ty, $musl:ty, $musl_plain:ty;)*) => {$(
        impl Libcs for $kernel {
            type Plain = $plain;
            type LargeFile = $large_file;
            type LargeTime = $large_time;
            type Musl = $musl;
            type MuslPlain = $musl_plain;
        }
    )*};
}

/// For the architectures on which every libc takes the kernel's struct.
macro_rules! the_kernels {
    ($($kernel:ty),*) => {
        libcs! { $($kernel => <Self as Kernel>::Newstat, Self::Plain, Self::Plain, Self::Plain, Self::Plain;)* }
    };
}

the_kernels!(
    x86_64::X86_64,
    aarch64::Aarch64,
    riscv::Riscv64,
    loongarch64::Loongarch64,
    s390x::S390x,
    powerpc::Powerpc64
);

libcs! {
    i386::I386 => glibc::Plain, i386::Stat64, glibc::I386Time64, musl::I386, i386::Stat64;
    arm::Arm => glibc::Plain, arm::Stat64, glibc::Time64, musl::Arm, arm::Stat64;
    powerpc::Powerpc => glibc::Plain, powerpc::Stat64, glibc::Time64, musl::Powerpc, powerpc::Stat64;
    mips::Mips => mips::Newstat, glibc::MipsLargeFile, glibc::Time64, musl::Mips, musl::MipsTime32;
    mips::Mips64 => glibc::Mips64Plain, glibc::Mips64LargeFile, Self::LargeFile, musl::Mips64, musl::Mips64;
    // No libc can be had to hold them to, so its archive is not built.
    riscv::Riscv32 => Absent, Absent, Absent, Absent, Absent;
}
