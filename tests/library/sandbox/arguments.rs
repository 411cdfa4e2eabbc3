//! Filters that look at one argument of statx, or that apply to one thread.

use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{AT_EMPTY_PATH, AT_NO_AUTOMOUNT, AT_SYMLINK_NOFOLLOW, EACCES, EINVAL, ENOSYS, EPERM};
use rawstat::{AT_FDCWD, AtFlags, Errno, Stat, StatxMask, stat, statx};

use super::blocked::{ENTRIES, NULL};
use super::watch::Watch;
use super::{OLDER, STATX, confined, extended};
use crate::oracle::glibc;
use crate::process;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seccomp::Condition::{self, HasBits, Is, IsNot};
use crate::support::seccomp::{KILL, fail_with, filter, filter_argument};

const DIRFD: u32 = 0;
const PATH: u32 = 1;
const FLAGS: u32 = 2;
const MASK: u32 = 3;
const BUFFER: u32 = 4;

/// Each matches at least one of the `ENTRIES` where statx comes first.
const REFUSED: [(u32, Condition); 10] = [
    (DIRFD, Is(AT_FDCWD as u32)),
    (DIRFD, IsNot(AT_FDCWD as u32)),
    (PATH, IsNot(0)),
    (FLAGS, Is(0)),
    (FLAGS, HasBits(AT_NO_AUTOMOUNT as u32)),
    (FLAGS, HasBits(AT_SYMLINK_NOFOLLOW as u32)),
    (FLAGS, HasBits(AT_EMPTY_PATH as u32)),
    (MASK, Is(libc::STATX_BASIC_STATS)),
    (MASK, HasBits(libc::STATX_BTIME)),
    (BUFFER, IsNot(0)),
];

#[test]
fn a_call_that_is_refused_for_its_arguments_falls_back() {
    process::filtered(&REFUSED, |&(argument, condition)| {
        let (file, truth) = (File::open("/dev/null").unwrap(), glibc("/dev/null"));
        for errno in [EPERM, ENOSYS, EACCES, EINVAL] {
            let status = process::forked(|| {
                filter_argument(STATX, argument, condition, fail_with(errno));
                // In the second round, statx has worked for the calls that the filter allows.
                for _ in 0..2 {
                    assert_eq!(ENTRIES.map(|entry| entry(file.as_raw_fd())), [Ok(truth); 5]);
                }
            });
            assert!(status.success(), "{errno}: {status}");
        }
    });
}

/// None matches `stat`, or `statx` with the same arguments.
const FATAL: [(u32, Condition); 6] = [
    (DIRFD, IsNot(AT_FDCWD as u32)),
    (PATH, Is(0)),
    (FLAGS, IsNot(AT_NO_AUTOMOUNT as u32)),
    (MASK, IsNot(libc::STATX_BASIC_STATS)),
    (MASK, HasBits(1 << 31)),
    (BUFFER, Is(0)),
];

#[test]
fn the_probe_has_no_argument_that_the_call_lacks() {
    process::filtered(&FATAL, |&(argument, condition)| {
        let scratch = Scratch::new();
        scratch.chmod(scratch.dir("closed"), 0);
        let inside = &*c_path(scratch.path("closed/file"));
        let basic = |path| {
            statx(
                AT_FDCWD,
                path,
                AtFlags::NO_AUTOMOUNT,
                StatxMask::BASIC_STATS,
            )
            .map(drop)
        };
        let status = process::forked(|| {
            // SAFETY: it takes a number. It fails, and is not needed, unless the user is root.
            unsafe { libc::setfsuid(65534) };
            filter_argument(STATX, argument, condition, KILL);
            assert_eq!(basic(c"/no/such/file"), Err(Errno::ENOENT));
            assert_eq!(basic(inside), Err(Errno::EACCES));
            assert_eq!(stat(inside), Err(Errno::EACCES));
        });
        scratch.chmod(scratch.path("closed"), 0o700);
        assert!(status.success(), "{status}");
    });
}

#[test]
fn a_filter_in_one_thread_changes_nothing_in_another() {
    const YEAR_2300: i64 = 10_413_792_000;
    process::filtered(&[EPERM, ENOSYS, EACCES], |&errno| {
        let scratch = Scratch::new();
        let late = &*c_path(scratch.dated("late", (YEAR_2300, 0)));
        confined(|| {
            filter(&[STATX], fail_with(errno));
            assert_eq!(ENTRIES.map(|entry| entry(0).is_ok()), [true; 5]);
        });
        assert_eq!(stat(late).unwrap().st_mtim.tv_sec, YEAR_2300);
        assert!(extended(late).unwrap().mount_id().is_some());
    });
}

#[test]
fn the_older_call_still_synchronises() {
    process::filtered(&[()], |()| {
        let truth = glibc("/dev/null");
        filter(&[STATX], fail_with(EPERM));
        let watch = Watch::start();
        for (flag, passed) in [
            (AtFlags::STATX_FORCE_SYNC, libc::AT_STATX_FORCE_SYNC),
            (AtFlags::STATX_DONT_SYNC, 0),
            (AtFlags::NO_AUTOMOUNT, 0),
        ] {
            let (result, calls) = watch.record(|| statx(AT_FDCWD, NULL, flag, StatxMask::ALL));
            assert_eq!(result.and_then(Stat::try_from), Ok(truth));
            let calls = Vec::from_iter(
                calls
                    .iter()
                    .map(|it| (it.nr as libc::c_long, it.args[3] as i32)),
            );
            assert_eq!(calls, [(OLDER[3], passed)]);
        }
    });
}
