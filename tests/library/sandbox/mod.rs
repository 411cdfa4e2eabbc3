//! Under real seccomp filters, each in a child process.

mod blocked;
mod calls;
#[cfg(target_arch = "x86")]
mod i386;
mod partial;
mod watch;

use rawstat::{AT_FDCWD, AtFlags, Errno, Statx, StatxMask};

/// The numbers of `stat`, `lstat`, `fstat` and `fstatat` in the ABI after statx.
#[cfg(any(target_pointer_width = "32", target_arch = "sparc64"))]
const OLDER: [libc::c_long; 4] = [
    libc::SYS_stat64,
    libc::SYS_lstat64,
    libc::SYS_fstat64,
    libc::SYS_fstatat64,
];
#[cfg(target_arch = "loongarch64")]
const OLDER: [libc::c_long; 4] = [79, 79, 80, 79]; // from asm/unistd_64.h; the libc crate lacks them
#[cfg(target_pointer_width = "64")]
#[cfg(not(any(target_arch = "loongarch64", target_arch = "sparc64")))]
const OLDER: [libc::c_long; 4] = [
    libc::SYS_newfstatat,
    libc::SYS_newfstatat,
    libc::SYS_fstat,
    libc::SYS_newfstatat,
];

const STATX: libc::c_long = libc::SYS_statx;

/// Every stat call that the library may fall back to.
fn older_calls() -> Vec<libc::c_long> {
    let newstat_and_oldstat: &[libc::c_long] = match crate::support::target::name().as_str() {
        "i386" => &[106, 107, 108, 18, 84, 28],
        "sparc64" => &[38, 40, 62],
        "powerpc" => &[106, 107, 108],
        "mips" | "mipsel" => &[4106, 4107, 4108],
        _ => &[],
    };
    [&OLDER, newstat_and_oldstat].concat()
}

/// The one entry point that tries statx first on every architecture.
fn extended(path: &std::ffi::CStr) -> Result<Statx, Errno> {
    rawstat::statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::ALL)
}

/// Keeps the filters that `body` installs away from what follows, such as the removal of its files.
fn confined(body: impl FnOnce() + Send) {
    std::thread::scope(|scope| drop(scope.spawn(body)));
}
