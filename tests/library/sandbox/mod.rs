//! Under real seccomp filters, each in a child process.

mod allowed;
mod arguments;
mod blocked;
mod calls;
#[cfg(target_arch = "x86")]
mod i386;
mod partial;
mod placeholders;
#[cfg(any(
    target_arch = "x86",
    all(target_arch = "x86_64", target_pointer_width = "64")
))]
mod policies;
mod times;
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
// These are from asm/unistd_64.h, because the libc crate lacks them.
#[cfg(target_arch = "loongarch64")]
const OLDER: [libc::c_long; 4] = [79, 79, 80, 79];
#[cfg(target_pointer_width = "64")]
#[cfg(not(any(target_arch = "loongarch64", target_arch = "sparc64")))]
const OLDER: [libc::c_long; 4] = [
    libc::SYS_newfstatat,
    libc::SYS_newfstatat,
    if cfg!(target_arch = "s390x") {
        libc::SYS_newfstatat
    } else {
        libc::SYS_fstat
    },
    libc::SYS_newfstatat,
];

const STATX: libc::c_long = libc::SYS_statx;

/// The name and number of every stat call that the library may make, from the kernel's headers.
fn numbers() -> Vec<(&'static str, libc::c_long)> {
    let [stat, lstat, fstat, fstatat] = OLDER;
    let stat64 = vec![
        ("stat64", stat),
        ("lstat64", lstat),
        ("fstat64", fstat),
        ("fstatat64", fstatat),
    ];
    let newstat = |stat, lstat, fstat| vec![("stat", stat), ("lstat", lstat), ("fstat", fstat)];
    let oldstat = vec![("oldstat", 18), ("oldlstat", 84), ("oldfstat", 28)];
    let older = match crate::support::target::name().as_str() {
        "i386" => [stat64, newstat(106, 107, 108), oldstat].concat(),
        "sparc64" => [stat64, newstat(38, 40, 62)].concat(),
        "powerpc" => [stat64, newstat(106, 107, 108)].concat(),
        "mips" | "mipsel" => [stat64, newstat(4106, 4107, 4108)].concat(),
        "armv5" | "armv7" => stat64,
        _ => vec![("newfstatat", fstatat), ("fstat", fstat)],
    };
    [vec![("statx", STATX)], older].concat()
}

/// Every stat call before statx.
fn older_calls() -> Vec<libc::c_long> {
    numbers()[1..].iter().map(|it| it.1).collect()
}

/// The one entry point that tries statx first on every architecture.
fn extended(path: &std::ffi::CStr) -> Result<Statx, Errno> {
    rawstat::statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::ALL)
}

/// Keeps the filters that `body` installs away from what follows, such as the removal of its files.
fn confined(body: impl FnOnce() + Send) {
    std::thread::scope(|scope| drop(scope.spawn(body)));
}
