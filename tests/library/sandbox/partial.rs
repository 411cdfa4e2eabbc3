//! A statx that fails only with some flags, or only for a while.

use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{EAGAIN, EINTR, EINVAL, ENOMEM, EPERM, c_long};
use rawstat::{AT_FDCWD, AtFlags, Errno, Stat, StatxMask, fstatat, stat, statx};

use super::blocked::{ENTRIES, NULL};
use super::watch::Watch;
use super::{OLDER, STATX, confined, extended};
use crate::oracle::glibc;
use crate::process;
use crate::support::scratch::{Scratch, YEAR_2110, c_path};
use crate::support::seccomp::{fail_with, filter};
use crate::support::target;

const SYNC_FLAGS: [AtFlags; 2] = [AtFlags::STATX_FORCE_SYNC, AtFlags::STATX_DONT_SYNC];

/// Makes statx and fstatat return `errno` if they have any of the given flags.
fn rejecting(rejected: u64, errno: i32) -> Watch {
    Watch::injecting(move |call| {
        let flags = [(STATX, 2), (OLDER[3], 3)]
            .iter()
            .find(|it| it.0 == call.nr as c_long)
            .map(|it| call.args[it.1])?;
        (flags & rejected != 0).then_some(-i64::from(errno))
    })
}

#[test]
fn only_a_rejected_flag_that_matters_fails_the_call() {
    process::filtered(
        &[
            (0x800, EINVAL),
            (0x6000, EINVAL),
            (0x6800, EINVAL),
            (0x6800, EPERM),
        ],
        |&(rejected, errno)| {
            let (file, truth) = (File::open("/dev/null").unwrap(), glibc("/dev/null"));
            let _watch = rejecting(rejected, errno);
            assert_eq!(ENTRIES.map(|entry| entry(file.as_raw_fd())), [Ok(truth); 5]);
            assert_eq!(fstatat(AT_FDCWD, NULL, AtFlags::NO_AUTOMOUNT), Ok(truth));
            for flag in SYNC_FLAGS {
                let flags = flag | AtFlags::NO_AUTOMOUNT;
                let result = statx(AT_FDCWD, NULL, flags, StatxMask::ALL).and_then(Stat::try_from);
                // Omitting this flag could make the result stale.
                let is_needed = flag == AtFlags::STATX_FORCE_SYNC && rejected & 0x2000 != 0;
                let refusal = Errno::from_raw(errno);
                assert_eq!(result, if is_needed { Err(refusal) } else { Ok(truth) });
            }
        },
    );
}

#[test]
fn a_transient_error_is_returned_and_not_remembered() {
    process::filtered(&[ENOMEM, EINTR, EAGAIN], |&errno| {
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
