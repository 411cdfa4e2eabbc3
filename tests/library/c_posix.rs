//! The functions of the POSIX archive, called from Rust by their prefixed names. tests/c links the
//! archive into C programs, and also covers the structs of 32-bit architectures.

use std::ffi::c_char;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::{io, mem, ptr};

use libc::{AT_FDCWD, AT_SYMLINK_NOFOLLOW, EBADF, EFAULT, EINVAL, ENOENT, stat64};
use rawstat::Stat;

use crate::oracle::glibc;
use crate::process;
use crate::support::abis::converted;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seccomp::{fail_with, filter};

type Path = *const c_char;

// These accept any pointer that the tests pass: null, or a valid one.
#[allow(dead_code, reason = "musl has no `__xstat`")]
unsafe extern "C" {
    safe fn rawstat_posix_stat64(path: Path, to: *mut stat64) -> i32;
    safe fn rawstat_posix_lstat64(path: Path, to: *mut stat64) -> i32;
    safe fn rawstat_posix_fstat64(fd: i32, to: *mut stat64) -> i32;
    safe fn rawstat_posix_fstatat64(fd: i32, path: Path, to: *mut stat64, flags: i32) -> i32;
    safe fn rawstat_posix___xstat64(version: i32, path: Path, to: *mut stat64) -> i32;
    safe fn rawstat_posix___lxstat64(version: i32, path: Path, to: *mut stat64) -> i32;
    safe fn rawstat_posix___fxstat64(version: i32, fd: i32, to: *mut stat64) -> i32;
    safe fn rawstat_posix___fxstatat64(
        version: i32,
        fd: i32,
        path: Path,
        to: *mut stat64,
        flags: i32,
    ) -> i32;
    safe fn rawstat_posix_statx(
        fd: i32,
        path: Path,
        flags: i32,
        mask: u32,
        to: *mut libc::statx,
    ) -> i32;
}

/// The struct that `call` fills, or the errno that it sets.
fn filled<T>(call: impl FnOnce(*mut T) -> i32) -> Result<T, i32> {
    // SAFETY: both structs have only integers.
    let mut status: T = unsafe { mem::zeroed() };
    match call(&raw mut status) {
        0 => Ok(status),
        -1 => Err(io::Error::last_os_error().raw_os_error().unwrap()),
        other => panic!("it returned {other}"),
    }
}

fn stored(call: impl FnOnce(*mut stat64) -> i32) -> Result<Stat, i32> {
    filled(call).map(converted)
}

#[test]
fn each_function_describes_its_own_file() {
    let scratch = Scratch::new();
    let (file, link) = scratch.file_and_link();
    let open = File::open(&file).unwrap();
    let path = c_path(&link);
    let (dirfd, name) = scratch.at("link");
    let (path, fd, name) = (path.as_ptr(), open.as_raw_fd(), name.as_ptr());
    let (file, link) = (Ok(glibc(file)), Ok(glibc(link)));

    assert_eq!(stored(|to| rawstat_posix_stat64(path, to)), file);
    assert_eq!(stored(|to| rawstat_posix_lstat64(path, to)), link);
    let by_fd = stored(|to| rawstat_posix_fstat64(fd, to));
    assert_eq!(by_fd, file);
    let with_flags = [(0x2000, file), (AT_SYMLINK_NOFOLLOW, link)];
    for (flags, expected) in with_flags {
        let call = |to| rawstat_posix_fstatat64(dirfd, name, to, flags);
        assert_eq!(stored(call), expected);
    }
    #[cfg(not(target_env = "musl"))]
    {
        // A `_STAT_VER` that glibc accepts.
        let is_3 = crate::support::target::is(&["powerpc64", "powerpc64le", "mips64", "mips64el"]);
        let it = if is_3 { 3 } else { 0 };
        assert_eq!(stored(|to| rawstat_posix___xstat64(it, path, to)), file);
        assert_eq!(stored(|to| rawstat_posix___lxstat64(it, path, to)), link);
        assert_eq!(stored(|to| rawstat_posix___fxstat64(it, fd, to)), by_fd);
        let unknown_version = |to| rawstat_posix___xstat64(4, path, to);
        assert_eq!(stored(unknown_version), Err(EINVAL));
        for (flags, expected) in with_flags {
            let call = |to| rawstat_posix___fxstatat64(it, dirfd, name, to, flags);
            assert_eq!(stored(call), expected);
        }
    }
}

#[test]
fn an_error_sets_errno() {
    let (root, missing) = (c"/".as_ptr(), c"/no/such/file".as_ptr());
    assert_eq!(stored(|to| rawstat_posix_stat64(missing, to)), Err(ENOENT));
    assert_eq!(stored(|to| rawstat_posix_fstat64(AT_FDCWD, to)), Err(EBADF));
    let unknown_flag = |to| rawstat_posix_fstatat64(0, root, to, 1);
    assert_eq!(stored(unknown_flag), Err(EINVAL));
    for (path, errno) in [(root, EFAULT), (missing, ENOENT)] {
        let lstat = stored(|_| rawstat_posix_lstat64(path, ptr::null_mut()));
        let statx = stored(|_| rawstat_posix_statx(0, path, 0, 0, ptr::null_mut()));
        assert_eq!([lstat, statx], [Err(errno); 2]);
    }
}

#[test]
#[cfg_attr(miri, ignore = "it has no seccomp")]
fn stat_obeys_a_pin() {
    process::filtered(&[()], |()| {
        rawstat::Abi::Statx.pin().unwrap();
        let scratch = Scratch::new();
        let (file, link) = scratch.file_and_link();
        let path = c_path(link);
        let status = stored(|to| rawstat_posix_stat64(path.as_ptr(), to));
        assert_eq!(status, Ok(glibc(file)));
        drop(scratch);
        filter(&[libc::SYS_statx], fail_with(libc::EPERM));
        let errno = stored(|to| rawstat_posix_stat64(c"/".as_ptr(), to)).err();
        assert_eq!(errno, Some(libc::EPERM));
    });
}

#[test]
#[cfg_attr(miri, ignore = "it has no kernel to compare with")]
fn with_statx_pinned_stat_writes_the_same_bytes() {
    process::alone(|| {
        let scratch = Scratch::new();
        let path = c_path(scratch.file("file", "hello"));
        let bytes_with = |abi: rawstat::Abi| {
            abi.pin().unwrap();
            let mut words = [u64::MAX; size_of::<stat64>() / 8];
            assert_eq!(
                rawstat_posix_stat64(path.as_ptr(), words.as_mut_ptr().cast()),
                0
            );
            words
        };
        assert_eq!(
            bytes_with(rawstat::Abi::ALL[1]),
            bytes_with(rawstat::Abi::Statx)
        );
    });
}

#[test]
#[cfg_attr(miri, ignore = "it has no kernel to compare with")]
fn with_statx_pinned_fstatat_takes_the_same_arguments() {
    process::alone(|| {
        let results = || {
            let (root, missing) = (c"/".as_ptr(), c"/no/such/file".as_ptr());
            let null = |path| stored(|_| rawstat_posix_stat64(path, ptr::null_mut())).err();
            let both_sync_flags = stored(|to| rawstat_posix_fstatat64(0, root, to, 0x6000));
            [null(root), null(missing), both_sync_flags.err()]
        };
        // Like glibc, it rejects both flags together where it calls statx by itself.
        let both = crate::support::target::statx_comes_first().then_some(EINVAL);
        assert_eq!(results(), [Some(EFAULT), Some(ENOENT), both]);
        rawstat::Abi::Statx.pin().unwrap();
        assert_eq!(results(), [Some(EFAULT), Some(ENOENT), both]);
    });
}

#[test]
#[cfg_attr(miri, ignore = "it has no standard descriptors")]
fn with_an_older_abi_statx_cannot_synchronise_a_descriptor() {
    process::alone(|| {
        rawstat::Abi::ALL[1].pin().unwrap();
        let flags = libc::AT_STATX_FORCE_SYNC | libc::AT_EMPTY_PATH;
        let statx = |path: Path| filled(|to| rawstat_posix_statx(0, path, flags, 0x7ff, to)).err();
        assert_eq!(
            [statx(c"".as_ptr()), statx(c"/".as_ptr())],
            [Some(EINVAL), None]
        );
        // Before Linux 6.11 a null path is a fault.
        assert!([Some(EINVAL), Some(EFAULT)].contains(&statx(ptr::null())));
        // The kernel decides what the flag means to fstatat.
        assert!(stored(|to| rawstat_posix_fstatat64(0, c"".as_ptr(), to, flags)).is_ok());
    });
}

/// The caller's struct starts as its path and other bytes, of which none may be left.
#[test]
fn statx_writes_every_byte_with_an_older_abi() {
    process::alone(|| {
        rawstat::Abi::ALL[1].pin().unwrap();
        let mut words = [u64::MAX; 33];
        words[0] = u64::from_ne_bytes(*b"/proc\0\0\0");
        let it = words.as_mut_ptr();
        let result = rawstat_posix_statx(0, it.cast(), 0, 0xfff, it.cast());
        rawstat::Abi::Statx.pin().unwrap();
        // The attributes, their mask, the birth time, and all from the mount ID on.
        let unknown = [&words[1..2], &words[7..8], &words[10..12], &words[18..32]].concat();
        assert_eq!((result, unknown, words[32]), (0, vec![0; 18], u64::MAX));
        assert!(
            !words[..32]
                .iter()
                .any(|&word| word as u32 == !0 || word >> 32 == 0xffff_ffff)
        );
    });
}

#[test]
#[cfg_attr(miri, ignore = "it has no seccomp")]
fn statx_fills_the_kernels_struct_even_if_it_is_blocked() {
    process::filtered(&[false, true], |&is_blocked| {
        let scratch = Scratch::new();
        let path = c_path(scratch.dated("file", (-5, 6)));
        let call =
            |flags: i32| filled(|to| rawstat_posix_statx(0, path.as_ptr(), flags, 0xfff, to));
        std::thread::scope(|scope| {
            // The filter stays in this thread.
            scope.spawn(|| {
                if is_blocked {
                    filter(&[libc::SYS_statx], fail_with(libc::EPERM));
                }
                let it = call(0).unwrap();
                assert_eq!((it.stx_mtime.tv_sec, it.stx_mtime.tv_nsec), (-5, 6));
                assert_eq!((it.stx_mode, it.stx_mask == 0x7ff), (0o100644, is_blocked));
                assert_eq!(call(0x6000).err(), Some(EINVAL));
            });
        });
    });
}
