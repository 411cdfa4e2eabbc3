//! What each ABI loses, from the kernels' headers and fs/stat.c, and where qemu-user 7.2 differs.

use rawstat::{Stat, Timespec};

use super::{note, ok, target};

/// A status, or an errno in the target's numbering.
pub type Outcome = Result<Stat, i32>;

/// `ELOOP`, `ENAMETOOLONG`, `EOVERFLOW` and `ENOSYS`.
pub fn errnos() -> [i32; 4] {
    match target::name().as_str() {
        "sparc64" => [62, 63, 92, 90],
        name if name.starts_with("mips") => [90, 78, 79, 89],
        _ => [40, 36, 75, 38],
    }
}

/// The one that the stat functions use.
pub fn default() -> &'static str {
    target::abis()[usize::from(!target::statx_comes_first())]
}

/// Whether stat64 has replaced `abi`, which then has narrow fields and no `at` form.
pub fn is_legacy(abi: &str) -> bool {
    target::abis().contains(&"stat64") && ["newstat", "oldstat"].contains(&abi)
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

fn map_times(mut stat: Stat, change: impl Fn(Timespec) -> Timespec) -> Stat {
    [stat.st_atim, stat.st_mtim, stat.st_ctim] =
        [stat.st_atim, stat.st_mtim, stat.st_ctim].map(change);
    stat
}

fn in_seconds(stat: Stat) -> Stat {
    map_times(stat, |it| Timespec::new(it.tv_sec, 0))
}

/// `stat` with the times that `abi` can hold.
fn narrow_times(abi: &str, mut stat: Stat) -> Stat {
    if abi != "statx" && target::truncates_seconds() {
        stat = map_times(stat, |it| {
            Timespec::new((it.tv_sec as i32).into(), it.tv_nsec)
        });
    }
    let lacks_nanoseconds = abi == "oldstat" || (is_legacy(abi) && target::is(&["sparc64"]));
    if lacks_nanoseconds {
        in_seconds(stat)
    } else {
        stat
    }
}

/// What a kernel returns through `abi` for a file whose true status is `truth`.
fn narrowed(abi: &str, truth: Stat) -> Outcome {
    let (mut stat, old) = (narrow_times(abi, truth), abi == "oldstat");
    if !is_legacy(abi) || target::is(&["sparc64"]) {
        return Ok(stat);
    }
    // An x86_64 kernel's oldstat does not check the size.
    let is_unchecked = old && target::is(&["i386"]) && kernel_is_64_bit();
    let large_inode = stat.st_ino >> if old { 16 } else { 32 } != 0;
    if (stat.st_size >= 1 << 31 && !is_unchecked) || large_inode {
        return Err(errnos()[2]);
    }
    stat.st_size &= 0xffff_ffff;
    if target::is(&["i386"]) {
        [stat.st_uid, stat.st_gid] =
            [stat.st_uid, stat.st_gid].map(|id| if id > 65535 { 65534 } else { id });
    }
    if old {
        let in_16_bits =
            |device| u64::from((libc::major(device) << 8) | libc::minor(device)) & 0xffff;
        [stat.st_dev, stat.st_rdev] = [stat.st_dev, stat.st_rdev].map(in_16_bits);
        (stat.st_blksize, stat.st_blocks) = (0, 0);
    }
    Ok(stat)
}

/// What qemu-user returns instead, and a description of its fault.
fn emulated(abi: &str, truth: Stat) -> (Outcome, &'static str) {
    let mut stat = narrow_times(abi, truth);
    let fault = match (abi, target::name().as_str()) {
        ("oldstat", _) => return (Err(errnos()[3]), "qemu-user has no oldstat"),
        ("stat64", "sparc64") => {
            stat.st_rdev = (stat.st_rdev & 0xffff) << 32;
            "qemu-user's stat64 truncates st_rdev to 16 bits and misplaces it"
        }
        ("newstat", "sparc64") => {
            stat.st_nlink = 0;
            "qemu-user's newstat reports no links"
        }
        ("stat64", "i386") => {
            (stat.st_dev, stat.st_rdev) = (stat.st_dev & 0xffff, stat.st_rdev & 0xffff);
            "qemu-user's stat64 truncates devices to 16 bits"
        }
        ("newstat", name) if is_legacy(abi) => {
            stat.st_size &= 0xffff_ffff;
            if name == "i386" {
                (stat.st_dev, stat.st_rdev) = (stat.st_dev & 0xffff, stat.st_rdev & 0xffff);
                (stat.st_uid, stat.st_gid) = (stat.st_uid & 0xffff, stat.st_gid & 0xffff);
            }
            "qemu-user's 32-bit newstat truncates values without an error"
        }
        _ => "",
    };
    (Ok(stat), fault)
}

/// Asserts that `result` is what `abi` must return for a file whose true outcome is `truth`.
#[track_caller]
pub fn check(abi: &str, what: &str, result: Outcome, truth: Outcome) {
    let right = truth.and_then(|truth| narrowed(abi, truth));
    let (wrong, fault) = emulated(abi, truth.unwrap_or_default());
    if result != right && target::is_emulated() && result == wrong && !fault.is_empty() {
        return note(fault);
    }
    assert_eq!(result, right, "{abi} {what}");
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

/// glibc's `fstatat`, with this process's errno.
pub fn glibc(dirfd: i32, path: impl AsRef<std::path::Path>, flags: i32) -> Outcome {
    // SAFETY: a C string, and a struct of plain integers.
    unsafe {
        let mut theirs: libc::stat64 = std::mem::zeroed();
        match libc::fstatat64(
            dirfd,
            super::scratch::c_path(path).as_ptr(),
            &mut theirs,
            flags,
        ) {
            0 => Ok(converted(theirs)),
            _ => Err(*libc::__errno_location()),
        }
    }
}
