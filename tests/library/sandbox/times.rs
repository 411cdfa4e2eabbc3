//! Real files whose times do not fit the older ABI's 32-bit seconds.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, StatxMask, fstat, fstatat, lstat, stat, statx};

use super::{STATX, confined, extended};
use crate::process;
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, c_path};
use crate::support::seccomp::{fail_with, filter};
use crate::support::target;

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
fn a_time_from_1901_to_2105_is_right_or_eoverflow() {
    process::filtered(&[false, true], |&is_pinned| {
        let scratch = Scratch::new();
        let year_2105 = (1 << 32) - 365 * DAY;
        for (seconds, is_known) in [
            (-DAY, true),
            (-1, true),
            (i32::MAX.into(), true),
            (-DAY - 1, false),
            (YEAR_1960, false),
            (YEAR_2040, false),
            (year_2105, false),
        ] {
            let path = &*c_path(scratch.dated("file", (seconds, 0)));
            without_statx(is_pinned, || assert_mtime(path, seconds, is_known));
        }
    });
}

#[test]
#[cfg(feature = "layouts")]
fn a_guest_gets_a_sign_extended_time_and_no_error() {
    use rawstat::layout::{Architecture, Layout};

    process::filtered(&[false, true], |&is_pinned| {
        let scratch = Scratch::new();
        for seconds in [YEAR_1960, YEAR_2040] {
            let path = &*c_path(scratch.dated("file", (seconds, 5)));
            let low_bits = i64::from(seconds as i32);
            let on_host = if target::truncates_seconds() {
                low_bits
            } else {
                seconds
            };
            // i386's stat64 and statx, and x86_64's stat.
            let calls = [
                (Architecture::I386, 195, low_bits),
                (Architecture::I386, 383, on_host),
                (Architecture::X86_64, 4, on_host),
            ];
            without_statx(is_pinned, || {
                for (guest, number, expected) in calls {
                    let call = guest.call(number).unwrap();
                    let arguments = call.arguments([0, 0, 0, 0x7ff, 0, 0]);
                    let mut bytes = [0; Layout::MAX_SIZE];
                    call.serve_unconfined(&arguments, Some(path), &mut bytes)
                        .unwrap();
                    let mtime = call.layout.decode_statx(&bytes).unwrap().mtime();
                    assert_eq!(mtime, Some(rawstat::Timespec::new(expected, 5)), "{call:?}");
                }
            });
        }
    });
}
