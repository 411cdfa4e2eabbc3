//! Each peer's way to make each call. Each then reads all thirteen fields.

#![allow(
    clippy::unnecessary_cast,
    reason = "the peers' types differ by architecture"
)]

use std::ffi::CStr;
use std::fs::{self, File, Metadata};
use std::hint::black_box;
use std::mem::MaybeUninit;
use std::os::fd::BorrowedFd;
use std::os::unix::fs::MetadataExt;

/// One file, in every form.
pub struct Case {
    pub text: &'static str,
    pub path: &'static CStr,
    /// Relative to `dirfd`.
    pub name: &'static CStr,
    pub file: &'static File,
    pub fd: i32,
    pub dirfd: i32,
}

pub struct Peer {
    pub name: &'static str,
    pub call: &'static str,
    /// Returns whether the call succeeded.
    pub run: fn(&Case) -> bool,
}

/// Whether `$result` is a status. The compiler must produce each of its fields, as cheaply as it
/// can.
macro_rules! read {
    ($result:expr; $([$($field:tt)*])*) => {{
        let Ok(it) = $result else { return false };
        black_box(0u64 $(^ it.$($field)* as u64)*);
        true
    }};
}

#[inline(always)]
fn ours(result: Result<rawstat::Stat, rawstat::Errno>) -> bool {
    read!(result; [st_dev] [st_ino] [st_mode] [st_nlink] [st_uid] [st_gid] [st_rdev] [st_size]
        [st_blksize] [st_blocks] [st_atim.tv_sec] [st_atim.tv_nsec] [st_mtim.tv_sec]
        [st_mtim.tv_nsec] [st_ctim.tv_sec] [st_ctim.tv_nsec])
}

#[inline(always)]
fn standard(result: std::io::Result<Metadata>) -> bool {
    read!(result; [dev()] [ino()] [mode()] [nlink()] [uid()] [gid()] [rdev()] [size()] [blksize()]
        [blocks()] [atime()] [atime_nsec()] [mtime()] [mtime_nsec()] [ctime()] [ctime_nsec()])
}

#[inline(always)]
fn linux_stat(result: Result<linux_stat::Stat, linux_stat::Errno>) -> bool {
    read!(result; [dev().as_u64()] [inode()] [mode().as_u16()] [nlink()] [uid()] [gid()]
        [rdev().as_u64()] [size()] [block_size()] [blocks()] [atime().secs()] [atime().nsecs()]
        [mtime().secs()] [mtime().nsecs()] [ctime().secs()] [ctime().nsecs()])
}

/// For C's struct, as rustix and nix return it.
macro_rules! wrapped {
    ($result:expr) => {
        read!($result; [st_dev] [st_ino] [st_mode] [st_nlink] [st_uid] [st_gid] [st_rdev] [st_size]
            [st_blksize] [st_blocks] [st_atime] [st_atime_nsec] [st_mtime] [st_mtime_nsec]
            [st_ctime] [st_ctime_nsec])
    };
}

/// For a call that fills `$buffer` and returns 0.
macro_rules! c {
    (|$buffer:ident| $call:expr) => {{
        let mut it: MaybeUninit<libc::stat64> = MaybeUninit::uninit();
        let $buffer: *mut libc::stat64 = it.as_mut_ptr();
        // SAFETY: each call gets a C string and that buffer, which it fills unless it fails.
        let filled = unsafe { ($call == 0).then(|| it.assume_init_ref()) };
        wrapped!(filled.ok_or(()))
    }};
}

#[cfg(target_arch = "x86_64")]
macro_rules! bare {
    ($name:ident, $($argument:expr),*; $($flags:expr)?) => {
        c!(|to| sc::syscall!($name, $($argument,)* to $(, $flags)?))
    };
}

// xtask links musl's own objects under these names.
#[cfg(target_arch = "x86_64")]
unsafe extern "C" {
    fn musl_stat(path: *const libc::c_char, status: *mut libc::stat64) -> i32;
    fn musl_lstat(path: *const libc::c_char, status: *mut libc::stat64) -> i32;
    fn musl_fstat(fd: i32, status: *mut libc::stat64) -> i32;
    fn musl_fstatat(
        dirfd: i32,
        path: *const libc::c_char,
        status: *mut libc::stat64,
        flags: i32,
    ) -> i32;
}

#[inline(always)]
fn borrowed(fd: i32) -> BorrowedFd<'static> {
    // SAFETY: the cases' descriptors are never closed, and one that was never open only causes
    // EBADF.
    unsafe { BorrowedFd::borrow_raw(fd) }
}

/// On i386, shows rawstat an auxiliary vector with or without the fast entry.
pub fn prepare(peer: &Peer) {
    const AT_SYSINFO: usize = 32;
    // SAFETY: the pairs end with AT_NULL, and the address is the kernel's or absent.
    unsafe {
        let entry: usize = if peer.name.ends_with("0x80") {
            0
        } else {
            libc::getauxval(AT_SYSINFO as _) as usize
        };
        rawstat::set_auxv([AT_SYSINFO, entry, 0, 0].as_ptr());
    }
}

macro_rules! peers {
    (|$case:ident| $($(#[$only:meta])? $name:literal $call:literal $run:expr;)*) => {
        pub const PEERS: &[Peer] = &[$($(#[$only])? Peer { name: $name, call: $call, run: |$case: &Case| $run },)*];
    };
}

peers! { |it|
    #[cfg(target_arch = "x86_64")]
    "bare" "stat" bare!(NEWFSTATAT, libc::AT_FDCWD, it.path.as_ptr(); 0);
    #[cfg(target_arch = "x86_64")]
    "bare" "lstat" bare!(NEWFSTATAT, libc::AT_FDCWD, it.path.as_ptr(); libc::AT_SYMLINK_NOFOLLOW);
    #[cfg(target_arch = "x86_64")]
    "bare" "fstat" bare!(FSTAT, it.fd;);
    #[cfg(target_arch = "x86_64")]
    "bare" "fstatat" bare!(NEWFSTATAT, it.dirfd, it.name.as_ptr(); 0);
    "rawstat" "stat" ours(rawstat::stat(it.path));
    "rawstat" "stat &str" ours(rawstat::stat(it.text));
    "rawstat" "lstat" ours(rawstat::lstat(it.path));
    "rawstat" "fstat" ours(rawstat::fstat(it.fd));
    "rawstat" "fstatat" ours(rawstat::fstatat(it.dirfd, it.name, rawstat::AtFlags::empty()));
    "glibc" "stat" c!(|to| libc::stat64(it.path.as_ptr(), to));
    "glibc" "lstat" c!(|to| libc::lstat64(it.path.as_ptr(), to));
    "glibc" "fstat" c!(|to| libc::fstat64(it.fd, to));
    "glibc" "fstatat" c!(|to| libc::fstatat64(it.dirfd, it.name.as_ptr(), to, 0));
    #[cfg(target_arch = "x86_64")]
    "musl" "stat" c!(|to| musl_stat(it.path.as_ptr(), to));
    #[cfg(target_arch = "x86_64")]
    "musl" "lstat" c!(|to| musl_lstat(it.path.as_ptr(), to));
    #[cfg(target_arch = "x86_64")]
    "musl" "fstat" c!(|to| musl_fstat(it.fd, to));
    #[cfg(target_arch = "x86_64")]
    "musl" "fstatat" c!(|to| musl_fstatat(it.dirfd, it.name.as_ptr(), to, 0));
    "rustix" "stat" wrapped!(rustix::fs::stat(it.path));
    "rustix" "stat &str" wrapped!(rustix::fs::stat(it.text));
    "rustix" "lstat" wrapped!(rustix::fs::lstat(it.path));
    "rustix" "fstat" wrapped!(rustix::fs::fstat(borrowed(it.fd)));
    "rustix" "fstatat" wrapped!(rustix::fs::statat(borrowed(it.dirfd), it.name, rustix::fs::AtFlags::empty()));
    #[cfg(target_arch = "x86_64")]
    "nix" "stat" wrapped!(nix::sys::stat::stat(it.path));
    #[cfg(target_arch = "x86_64")]
    "nix" "stat &str" wrapped!(nix::sys::stat::stat(it.text));
    #[cfg(target_arch = "x86_64")]
    "nix" "lstat" wrapped!(nix::sys::stat::lstat(it.path));
    #[cfg(target_arch = "x86_64")]
    "nix" "fstat" wrapped!(nix::sys::stat::fstat(borrowed(it.fd)));
    #[cfg(target_arch = "x86_64")]
    "nix" "fstatat" wrapped!(nix::sys::stat::fstatat(borrowed(it.dirfd), it.name, nix::fcntl::AtFlags::empty()));
    "linux-stat" "stat" linux_stat(linux_stat::stat_cstr(it.path));
    "linux-stat" "lstat" linux_stat(linux_stat::lstat_cstr(it.path));
    // SAFETY: the descriptor is open, or was never opened.
    "linux-stat" "fstat" linux_stat(unsafe { linux_stat::fstat(it.fd) });
    "std" "stat" standard(fs::metadata(it.text));
    "std" "stat &str" standard(fs::metadata(it.text));
    "std" "lstat" standard(fs::symlink_metadata(it.text));
    "std" "fstat" standard(it.file.metadata());
    #[cfg(target_arch = "x86")]
    "int 0x80" "stat" ours(rawstat::stat(it.path));
    #[cfg(target_arch = "x86")]
    "int 0x80" "fstat" ours(rawstat::fstat(it.fd));
    "rawstat" "statx" rawstat::statx(it.dirfd, it.name, rawstat::AtFlags::empty(), rawstat::StatxMask::BASIC_STATS).is_ok();
    "rustix" "statx" rustix::fs::statx(borrowed(it.dirfd), it.name, rustix::fs::AtFlags::empty(), rustix::fs::StatxFlags::BASIC_STATS).is_ok();
    // SAFETY: it gets a C string and room for the struct.
    "glibc" "statx" unsafe { libc::statx(it.dirfd, it.name.as_ptr(), 0, libc::STATX_BASIC_STATS, MaybeUninit::uninit().as_mut_ptr()) } == 0;
    "nothing" "loop" it.fd >= 0;
}
