//! The expected results: glibc's, narrowed for each ABI as the kernel does it.

use std::mem::MaybeUninit;
use std::path::Path;

use rawstat::{Abi, Errno, Stat, Timespec};

use crate::caller::Caller;
use crate::support::scratch::c_path;
use crate::support::{note, ok, target};

/// glibc's `fstatat`.
pub fn glibc_at(dirfd: i32, path: impl AsRef<Path>, flags: i32) -> Stat {
    let mut theirs = MaybeUninit::<libc::stat64>::uninit();
    // SAFETY: a C string and a buffer, which is filled unless the call fails.
    let theirs = unsafe {
        ok(libc::fstatat64(
            dirfd,
            c_path(path).as_ptr(),
            theirs.as_mut_ptr(),
            flags,
        ));
        theirs.assume_init()
    };
    converted(theirs)
}

#[allow(
    clippy::useless_conversion,
    clippy::unnecessary_cast,
    reason = "its types differ by architecture"
)]
pub fn converted(theirs: libc::stat64) -> Stat {
    let mut stat = Stat::default();
    (stat.st_dev, stat.st_ino, stat.st_nlink) =
        (theirs.st_dev.into(), theirs.st_ino, theirs.st_nlink.into());
    (stat.st_mode, stat.st_uid, stat.st_gid, stat.st_rdev) = (
        theirs.st_mode,
        theirs.st_uid,
        theirs.st_gid,
        theirs.st_rdev.into(),
    );
    (stat.st_size, stat.st_blksize, stat.st_blocks) = (
        theirs.st_size as u64,
        theirs.st_blksize as u64,
        theirs.st_blocks as u64,
    );
    stat.st_atim = Timespec::new(theirs.st_atime.into(), theirs.st_atime_nsec as u32);
    stat.st_mtim = Timespec::new(theirs.st_mtime.into(), theirs.st_mtime_nsec as u32);
    stat.st_ctim = Timespec::new(theirs.st_ctime.into(), theirs.st_ctime_nsec as u32);
    stat
}

/// glibc's `lstat`.
pub fn glibc(path: impl AsRef<Path>) -> Stat {
    #[cfg(all(miri, feature = "std"))]
    return std::fs::symlink_metadata(path).unwrap().into();
    #[cfg(not(all(miri, feature = "std")))]
    glibc_at(libc::AT_FDCWD, path, libc::AT_SYMLINK_NOFOLLOW)
}

/// glibc's `fstat`.
pub fn glibc_fd(fd: i32) -> Stat {
    glibc_at(fd, "", libc::AT_EMPTY_PATH)
}

pub fn kernel_is_64_bit() -> bool {
    // SAFETY: the struct is plain bytes, and the kernel ends the name with a NUL.
    unsafe {
        let mut names: libc::utsname = std::mem::zeroed();
        ok(libc::uname(&mut names));
        std::ffi::CStr::from_ptr(names.machine.as_ptr())
            .to_bytes()
            .ends_with(b"64")
    }
}

pub fn in_seconds(mut stat: Stat) -> Stat {
    (
        stat.st_atim.tv_nsec,
        stat.st_mtim.tv_nsec,
        stat.st_ctim.tv_nsec,
    ) = (0, 0, 0);
    stat
}

/// What a kernel returns through `caller` for a file whose true status is `stat`.
pub fn narrowed(caller: Caller, mut stat: Stat) -> Result<Stat, Errno> {
    let old = caller.0 == Some(Abi::Oldstat);
    if caller.0.is_some_and(|abi| abi != Abi::Statx) && target::truncates_seconds() {
        for time in [&mut stat.st_atim, &mut stat.st_mtim, &mut stat.st_ctim] {
            *time = Timespec::new(
                (time.tv_sec as i32).into(),
                if old { 0 } else { time.tv_nsec },
            );
        }
    }
    if !caller.is_legacy() {
        return Ok(stat);
    }
    if target::is(&["sparc64"]) {
        return Ok(in_seconds(stat));
    }
    // A 64-bit kernel's oldstat does not check the size.
    let too_large = stat.st_size >= 1 << 31 && !(old && kernel_is_64_bit());
    if too_large || stat.st_ino >> if old { 16 } else { 32 } != 0 {
        return Err(Errno::EOVERFLOW);
    }
    stat.st_size &= 0xffff_ffff;
    for id in [&mut stat.st_uid, &mut stat.st_gid] {
        *id = if *id > 65535 && target::is(&["i386"]) {
            65534
        } else {
            *id
        };
    }
    if old {
        (stat.st_blksize, stat.st_blocks) = (0, 0);
        for device in [&mut stat.st_dev, &mut stat.st_rdev] {
            *device = u64::from(((libc::major(*device) << 8) | libc::minor(*device)) & 0xffff);
        }
    }
    Ok(stat)
}

/// What qemu-user 7.2 returns instead, and the name of its bug.
fn emulated(caller: Caller, truth: Stat) -> Option<(Stat, &'static str)> {
    let mut stat = narrowed(Caller(Some(Abi::Stat64)), truth).unwrap();
    if target::is(&["i386"]) {
        (stat.st_dev, stat.st_rdev) = (stat.st_dev & 0xffff, stat.st_rdev & 0xffff);
    }
    if target::is(&["sparc64"]) && caller.0 != Some(Abi::Statx) {
        stat = narrowed(caller, truth).unwrap();
        match caller.is_legacy() {
            true => stat.st_nlink = 0,
            false => stat.st_rdev = (stat.st_rdev & 0xffff) << 32,
        }
        return Some((
            stat,
            "stat64 misplaces st_rdev, and its newstat has no links",
        ));
    }
    match caller.0? {
        Abi::Stat64 if target::is(&["i386"]) => Some((stat, "stat64 truncates devices to 16 bits")),
        Abi::Newstat if target::is(&["i386"]) => {
            (stat.st_uid, stat.st_gid, stat.st_size) = (
                stat.st_uid & 0xffff,
                stat.st_gid & 0xffff,
                stat.st_size & 0xffff_ffff,
            );
            Some((
                stat,
                "newstat truncates sizes, ids and devices with no error",
            ))
        }
        Abi::Newstat if caller.is_legacy() => {
            stat.st_size &= 0xffff_ffff;
            Some((stat, "newstat truncates sizes with no error"))
        }
        _ => None,
    }
}

/// Asserts that the result is what `caller` must return for a file whose true status is `truth`.
#[track_caller]
pub fn check(caller: Caller, result: Result<Stat, Errno>, truth: Stat) {
    let right = narrowed(caller, truth);
    match emulated(caller, truth) {
        Some((wrong, fault)) if target::is_emulated() && result != right && result == Ok(wrong) => {
            note(&format!("qemu-user's {fault}"));
        }
        _ => assert_eq!(result, right, "{caller:?}"),
    }
}

/// The same for `fstat` on `fd`.
#[track_caller]
pub fn check_fstat(caller: Caller, fd: i32, truth: Stat) {
    let result = caller.fstat(fd);
    if result != Ok(in_seconds(truth))
        || caller.0 == Some(Abi::Statx)
        || !target::fstat_drops_nanoseconds()
    {
        check(caller, result, truth);
    }
}
