//! Real files whose times do not fit the older ABI's 32-bit seconds.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, StatxMask, fstat, fstatat, lstat, stat, statx};

use super::{STATX, confined, extended};
use crate::process;
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, c_path};
use crate::support::seccomp::{fail_with, filter};
use crate::support::{ok, only, target};

const DAY: i64 = 86_400;

/// Runs `body` where statx is blocked, or else with the older ABI pinned.
fn without_statx(is_pinned: bool, body: impl FnOnce() + Send) {
    confined(|| {
        match is_pinned {
            true => Abi::ALL[1].pin().unwrap(),
            false => filter(&[STATX], fail_with(libc::EPERM)),
        }
        body();
    });
}

/// Asserts that each function returns `seconds` as the mtime, or else `EOVERFLOW`.
#[track_caller]
fn assert_mtime(path: &CStr, seconds: i64, is_known: bool) {
    let is_known = is_known || !target::truncates_seconds();
    let expected = is_known.then_some(seconds).ok_or(Errno::EOVERFLOW);
    let file = File::open(path.to_str().unwrap()).unwrap();
    let results = [
        stat(path),
        lstat(path),
        fstat(file.as_raw_fd()),
        fstatat(AT_FDCWD, path, AtFlags::empty()),
    ];
    for result in results {
        assert_eq!(result.map(|it| it.st_mtim.tv_sec), expected);
    }
    let mtime = extended(path).map(|it| it.mtime().unwrap().tv_sec);
    assert_eq!(mtime, expected);

    let status = statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::SIZE).unwrap();
    assert_eq!(status.size(), Some(0));
    assert_eq!(status.mtime().map(|it| it.tv_sec), expected.ok());
}

#[test]
fn a_time_is_right_or_eoverflow() {
    process::filtered(&[false, true], |&is_pinned| {
        let scratch = Scratch::new();
        let year_2105 = (1 << 32) - 365 * DAY;
        for (seconds, is_known) in [
            (-DAY, true),
            (-1, true),
            (i32::MAX.into(), true),
            (-DAY - 1, false),
            (YEAR_1960, false),
            (year_2105, false),
        ] {
            let path = &*c_path(scratch.dated("file", (seconds, 0)));
            without_statx(is_pinned, || assert_mtime(path, seconds, is_known));
        }
    });
}

/// Sets the system's clock, and returns its time before that.
fn set_clock(time: [i64; 2]) -> [i64; 2] {
    let (get, set) = match cfg!(target_pointer_width = "32") {
        true if cfg!(target_arch = "mips") => (4403, 4404),
        true => (403, 404),
        false => (libc::SYS_clock_gettime, libc::SYS_clock_settime),
    };
    let mut before = [0i64; 2];
    // SAFETY: each call gets one 64-bit timespec.
    unsafe {
        ok(libc::syscall(get, libc::CLOCK_REALTIME, &raw mut before));
        ok(libc::syscall(set, libc::CLOCK_REALTIME, &raw const time));
    }
    before
}

#[test]
fn a_ctime_after_2038_shows_that_the_clock_has_passed_it() {
    let is_booted = std::env::var_os("RAWSTAT_BOOTED").is_some();
    require!(only(
        is_booted,
        "xtask's booted kernels, as it sets the clock"
    ));
    process::filtered(&[false, true], |&is_pinned| {
        let scratch = Scratch::new();
        let now = set_clock([YEAR_2040, 123_456_789]);
        let files = [
            ("before", YEAR_2040 - DAY, true),
            ("soon", YEAR_2040 + DAY, true),
            ("later", YEAR_2040 + 2 * DAY, false),
        ];
        let paths = files.map(|(name, seconds, _)| c_path(scratch.dated(name, (seconds, 0))));
        set_clock(now);
        without_statx(is_pinned, || {
            for (path, (_, seconds, is_known)) in paths.iter().zip(files) {
                assert_mtime(path, seconds, is_known);
            }
            let ctime = stat(&*paths[0]).unwrap().st_ctim.tv_sec;
            assert!((YEAR_2040..YEAR_2040 + 3600).contains(&ctime), "{ctime}");
        });
    });
}
