//! A statx that fails only with some flags, or only for a while.

use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{EAGAIN, EINTR, EINVAL, ENOMEM, EPERM, c_long};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Stat, StatxMask, fstatat, stat, statx};

use super::refusals::{ENTRIES, NULL};
use super::watch::Watch;
use super::{OLDER, STATX, confined, extended};
use crate::oracle::glibc;
use crate::process;
use crate::support::scratch::{Scratch, YEAR_2110, c_path};
use crate::support::seccomp::{fail_with, filter};
use crate::support::target;

const HINTS: [AtFlags; 3] = [
    AtFlags::NO_AUTOMOUNT,
    AtFlags::STATX_FORCE_SYNC,
    AtFlags::STATX_DONT_SYNC,
];

/// Answers `errno` to statx and fstatat with any of the flags `refused`.
fn refusing(refused: u64, errno: i32) -> Watch {
    Watch::answering(move |call| {
        let flags = [(STATX, 2), (OLDER[3], 3)]
            .iter()
            .find(|it| it.0 == call.nr as c_long)
            .map(|it| call.args[it.1])?;
        (flags & refused != 0).then_some(-i64::from(errno))
    })
}

#[test]
fn a_hint_never_costs_the_answer() {
    process::each(
        &[
            (0x800, EINVAL),
            (0x6000, EINVAL),
            (0x6800, EINVAL),
            (0x6800, EPERM),
        ],
        |&(refused, errno)| {
            let (file, truth) = (File::open("/dev/null").unwrap(), glibc("/dev/null"));
            let _watch = refusing(refused, errno);
            assert_eq!(ENTRIES.map(|entry| entry(file.as_raw_fd())), [Ok(truth); 5]);
            assert_eq!(fstatat(AT_FDCWD, NULL, AtFlags::NO_AUTOMOUNT), Ok(truth));
            for hint in HINTS {
                let answer =
                    statx(AT_FDCWD, NULL, hint | AtFlags::NO_AUTOMOUNT, StatxMask::ALL).unwrap();
                // A statx that only lacks a flag stays in use.
                assert_eq!(
                    (Stat::from(answer), answer.mount_id().is_some()),
                    (truth, errno == EINVAL)
                );
            }
        },
    );
}

#[test]
fn only_the_unknown_hint_is_dropped_and_a_call_is_then_one_again() {
    process::alone(|| {
        let watch = refusing(0x6000, EINVAL);
        let ask = || {
            statx(
                AT_FDCWD,
                NULL,
                AtFlags::STATX_DONT_SYNC | AtFlags::NO_AUTOMOUNT,
                StatxMask::ALL,
            )
            .unwrap()
        };
        ask();
        assert_eq!(
            Vec::from_iter(watch.record(ask).1.iter().map(|call| call.args[2])),
            [0x800]
        );
    });
}

#[test]
fn a_pinned_statx_drops_it_too() {
    process::alone(|| {
        let truth = glibc("/dev/null");
        let _watch = refusing(0x800, EINVAL);
        Abi::Statx.pin().unwrap();
        assert_eq!(stat(NULL), Ok(truth));
    });
}

#[test]
fn a_transient_error_is_returned_and_not_remembered() {
    process::each(&[ENOMEM, EINTR, EAGAIN], |&errno| {
        let scratch = Scratch::new();
        let late = &*c_path(scratch.dated("late", (YEAR_2110, 0)));
        confined(|| {
            filter(&[STATX], fail_with(errno));
            let watch = Watch::start();
            for _ in 0..3 {
                // The filter's errno takes precedence, so only a fallback would reach the watch.
                assert_eq!(
                    watch.expect(&[], || extended(late)),
                    Err(Errno::from_raw(errno))
                );
                if target::statx_comes_first() {
                    assert_eq!(
                        watch.expect(&[], || stat(late)),
                        Err(Errno::from_raw(errno))
                    );
                }
            }
        });
        assert_eq!(stat(late).unwrap().st_mtim.tv_sec, YEAR_2110);
        assert!(extended(late).unwrap().btime().is_some());
    });
}
