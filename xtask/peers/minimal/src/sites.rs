//! The call sites. Each is a function of its own that reads the size, mtime and mode.

#![allow(clippy::unnecessary_cast, reason = "the crates' types differ")]

use core::hint::black_box;

#[cfg(path = "cstr")]
const PATH: &core::ffi::CStr = c"/dev/null";
#[cfg(path = "cstr")]
type Path = core::ffi::CStr;
#[cfg(path = "str")]
const PATH: &str = "/dev/null";
#[cfg(path = "str")]
type Path = str;

#[cfg(all(peer = "rawstat", not(abi), not(method = "statx")))]
use rawstat::stat as ours;

#[cfg(method = "statx")]
#[inline(always)] // It is part of the call site.
fn ours(path: &Path) -> Result<rawstat::Stat, rawstat::Errno> {
    use rawstat::{AT_FDCWD, AtFlags, StatxMask};
    rawstat::statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::BASIC_STATS)
        .and_then(rawstat::Stat::try_from)
}

#[cfg(abi)]
#[inline(always)] // It is part of the call site.
fn ours(path: &Path) -> Result<rawstat::Stat, rawstat::Errno> {
    use rawstat::{Abi, AtFlags};
    let abi: Abi = match () {
        _ if cfg!(abi = "statx") => Abi::Statx,
        _ if cfg!(abi = "stat64") => Abi::Stat64,
        _ if cfg!(abi = "newstat") => Abi::Newstat,
        _ => Abi::Oldstat,
    };
    // Standard input, but the compiler does not know that.
    let fd: i32 = (path.count_bytes() - PATH.count_bytes()) as i32;
    match () {
        _ if cfg!(method = "stat") => abi.stat(path),
        _ if cfg!(method = "lstat") => abi.lstat(path),
        _ if cfg!(method = "fstat") => abi.fstat(fd),
        _ => abi.fstatat(fd, path, AtFlags::empty()),
    }
}

/// `N` keeps the compiler from merging the sites.
#[inline(never)]
fn site<const N: u64>(path: &Path) -> u64 {
    #[cfg(peer = "rawstat")]
    let sum = ours(path).map(|it| it.st_size + it.st_mtim.tv_sec as u64 + it.st_mode as u64);
    #[cfg(peer = "rustix")]
    let sum =
        rustix::fs::stat(path).map(|it| it.st_size as u64 + it.st_mtime as u64 + it.st_mode as u64);
    #[cfg(peer = "linux-stat")]
    let sum = linux_stat::stat_cstr(path)
        .map(|it| it.size() as u64 + it.mtime().secs() as u64 + it.mode().as_u16() as u64);
    sum.map_or(0, |sum| sum + N)
}

/// Returns 0 if every call succeeded.
pub fn call_all() -> u32 {
    let path: &Path = black_box(PATH);
    macro_rules! call {
        ($($n:literal)*) => { 0 $(^ site::<$n>(path))* };
    }
    #[cfg(sites = "1")]
    let combined: u64 = call!(1);
    #[cfg(sites = "50")]
    let combined: u64 = call!(
        1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25
        26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50
    );
    (combined == 0).into()
}
