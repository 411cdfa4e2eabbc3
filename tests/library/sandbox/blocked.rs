//! Distinguishing a blocked statx from an error of the file.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::os::unix::process::ExitStatusExt;
use std::sync::Barrier;
use std::thread;

use libc::{EACCES, EINVAL, ENOENT, ENOSYS, EOPNOTSUPP, EPERM};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Stat, StatxMask, fstat, fstatat, lstat, stat};

use super::watch::{Watch, is_about};
use super::{OLDER, STATX, confined, extended};
use crate::oracle::glibc;
use crate::process;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seccomp::{KILL, fail_with, filter};
use crate::support::{abis, target};

const FILTER_ERRNOS: [i32; 6] = [ENOSYS, EPERM, EACCES, EINVAL, EOPNOTSUPP, ENOENT];
pub static NULL: &CStr = c"/dev/null";

/// Every entry point, on /dev/null and its open `fd`.
pub const ENTRIES: [fn(i32) -> Result<Stat, Errno>; 5] = [
    |_| stat(NULL),
    |_| lstat(NULL),
    fstat,
    |fd| fstatat(fd, c"", AtFlags::EMPTY_PATH),
    // A pinned oldstat has no block count, so `try_from` would fail.
    |_| extended(NULL).map(rawstat::Statx::to_stat_lossy),
];

#[test]
fn every_entry_point_can_be_first_to_find_statx_blocked() {
    let cases: Vec<(usize, i32)> = (0..5)
        .map(|entry| (entry, EPERM))
        .chain(FILTER_ERRNOS.map(|errno| (4, errno)))
        .collect();
    process::filtered(&cases, |&(first, errno)| {
        let (file, truth) = (File::open("/dev/null").unwrap(), glibc("/dev/null"));
        filter(&[STATX], fail_with(errno));
        assert_eq!(ENTRIES[first](file.as_raw_fd()), Ok(truth));
        extended(NULL).unwrap();
        assert_eq!(ENTRIES.map(|entry| entry(file.as_raw_fd())), [Ok(truth); 5]);
        assert_eq!(
            (stat("/no/such/file"), fstat(AT_FDCWD)),
            (Err(Errno::ENOENT), Err(Errno::EBADF))
        );
        assert_eq!(Abi::current().name(), abis::default());
    });
}

/// Those that Linux defines, and the largest that a filter can return. 0 is a success with nothing
/// written.
fn errnos() -> Vec<i32> {
    (0..=133)
        .chain([libc::EDQUOT, libc::EHWPOISON, 4095])
        .collect()
}

const TRANSIENT: [i32; 3] = [libc::ENOMEM, libc::EINTR, libc::EAGAIN];

/// Asserts that the entry points that try statx return `errno`, and otherwise the `truth`.
#[track_caller]
fn assert_results(truth: Stat, errno: Option<i32>) {
    let file = File::open("/dev/null").unwrap();
    let by_statx = errno.map(Errno::from_raw).map_or(Ok(truth), Err);
    let mut expected = [if target::statx_comes_first() {
        by_statx
    } else {
        Ok(truth)
    }; 5];
    expected[4] = by_statx;
    assert_eq!(ENTRIES.map(|entry| entry(file.as_raw_fd())), expected);
}

#[test]
fn any_errno_but_a_transient_one_leads_to_the_fallback() {
    process::filtered(&errnos(), |&errno| {
        let (truth, is_transient) = (glibc("/dev/null"), TRANSIENT.contains(&errno));
        filter(&[STATX], fail_with(errno));
        assert_results(truth, is_transient.then_some(errno));
        if !is_transient {
            assert_eq!(
                (stat("/no/such/file"), extended(c"/no/such/file")),
                (Err(Errno::ENOENT), Err(Errno::ENOENT))
            );
        }
    });
}

#[test]
fn a_success_with_nothing_written_is_never_read() {
    process::filtered(&[false, true], |&statx_has_succeeded| {
        let truth = glibc("/dev/null");
        if statx_has_succeeded {
            extended(NULL).unwrap();
        }
        filter(&[STATX], fail_with(0));
        assert_eq!(
            (
                extended(NULL).and_then(Stat::try_from),
                Abi::Statx.stat(NULL)
            ),
            (Ok(truth), Err(Errno::ENOSYS))
        );
        filter(&OLDER, fail_with(0));
        assert_eq!(ENTRIES.map(|entry| entry(0)), [Err(Errno::ENOSYS); 5]);
    });
}

#[test]
fn the_fallback_rejects_what_statx_rejects() {
    process::filtered(&[()], |()| {
        filter(&[STATX], fail_with(EPERM));
        extended(NULL).unwrap();
        let call = |flags: u32, mask: u32| {
            let (flags, mask) = (
                AtFlags::from_bits_retain(flags | 0x1000),
                StatxMask::from_bits_retain(mask),
            );
            rawstat::statx(1, c"", flags, mask).map(drop)
        };
        for flags in (0..32)
            .map(|bit| 1 << bit)
            .filter(|flag| flag & 0x7900 == 0)
            .chain([0x6000])
        {
            assert_eq!(call(flags, 0x7ff), Err(Errno::EINVAL), "{flags:#x}");
        }
        assert_eq!(
            (call(0, 1 << 31), call(0x4000, !(1 << 31))),
            (Err(Errno::EINVAL), Ok(()))
        );
    });
}

/// For a descriptor, fstatat would ignore the flag.
#[test]
fn without_statx_only_a_path_can_be_synchronised() {
    process::filtered(&[false, true], |&is_pinned| {
        let file = File::open("/dev/null").unwrap();
        let call = |path: &CStr| {
            let flags = AtFlags::STATX_FORCE_SYNC | AtFlags::EMPTY_PATH;
            rawstat::statx(file.as_raw_fd(), path, flags, StatxMask::SIZE).map(|it| it.size())
        };
        assert_eq!([call(c""), call(NULL)], [Ok(Some(0)); 2]);
        match is_pinned {
            true => Abi::ALL[1].pin().unwrap(),
            false => filter(&[STATX], fail_with(EPERM)),
        }
        assert_eq!([call(c""), call(NULL)], [Err(Errno::EINVAL), Ok(Some(0))]);
    });
}

#[test]
fn a_statx_that_returns_one_counts_as_blocked() {
    process::filtered(&[()], |()| {
        let truth = glibc("/dev/null");
        let watch = Watch::injecting(|call| (call.nr as libc::c_long == STATX).then_some(1));
        assert_eq!(
            watch
                .expect(&[STATX, OLDER[3]], || extended(NULL))
                .and_then(Stat::try_from),
            Ok(truth)
        );
        assert_eq!(stat(NULL), Ok(truth));
        assert_eq!(Abi::Statx.stat(NULL), Err(Errno::ENOSYS));
    });
}

#[test]
fn the_fallback_has_statxs_basic_fields_and_claims_no_others() {
    process::filtered(&[()], |()| {
        let scratch = require!(Scratch::as_root());
        let files = [
            scratch.dated("old", (-1, 999_999_999)),
            scratch.sparse("large", 5 << 30),
            scratch.owned("owned", 100_000, 4_294_967_294),
            scratch.node("device", libc::S_IFBLK, 4095, 1_048_575),
        ];
        let files = files.map(c_path);
        let call = |path: &CStr| {
            rawstat::statx(AT_FDCWD, path, AtFlags::STATX_FORCE_SYNC, StatxMask::ALL).unwrap()
        };
        let before = files.each_ref().map(|path| call(path));
        confined(|| {
            filter(&[STATX], fail_with(EPERM));
            for (path, before) in files.iter().zip(before) {
                let (after, basic) = (call(path), before.to_stat_lossy());
                assert_eq!(
                    (Stat::try_from(after), stat(&**path)),
                    (Ok(basic), Ok(basic))
                );
                assert_eq!(
                    (
                        after.mask(),
                        after.btime(),
                        after.mount_id(),
                        after.attributes()
                    ),
                    (StatxMask::BASIC_STATS, None, None, None)
                );
            }
        });
    });
}

#[test]
fn one_files_error_degrades_nothing() {
    static ODD: &CStr = c"/odd";
    // The second call is the fallback or the probe.
    let errors = [(ENOSYS, OLDER[3]), (EPERM, OLDER[3]), (EACCES, STATX)];
    let cases = [false, true].map(|has_succeeded| errors.map(|it| (it, has_succeeded)));
    process::filtered(
        cases.as_flattened(),
        |&((errno, second), statx_has_succeeded)| {
            let watch =
                Watch::injecting(move |call| is_about(call, ODD).then_some(-i64::from(errno)));
            if statx_has_succeeded {
                extended(NULL).unwrap();
            }
            assert_eq!(
                watch.expect(&[STATX, second], || extended(ODD)),
                Err(Errno::from_raw(errno))
            );
            assert_eq!(stat(ODD), Err(Errno::from_raw(errno)));
            assert!(
                watch
                    .expect(&[STATX], || extended(NULL))
                    .unwrap()
                    .mount_id()
                    .is_some()
            );
        },
    );
}

#[test]
fn a_filter_installed_later_is_followed_unless_it_returns_a_lookup_error() {
    let lookup = [
        ENOENT,
        libc::ENOTDIR,
        libc::ELOOP,
        libc::ENAMETOOLONG,
        libc::EBADF,
        libc::EOVERFLOW,
    ];
    process::filtered(&errnos(), |&errno| {
        let truth = glibc("/dev/null");
        assert!(extended(NULL).unwrap().mount_id().is_some());
        filter(&[STATX], fail_with(errno));
        let is_returned = TRANSIENT.contains(&errno) || lookup.contains(&errno);
        assert_results(truth, is_returned.then_some(errno));
    });
}

#[test]
fn a_pinned_or_exact_statx_never_falls_back() {
    process::filtered(&[()], |()| {
        filter(&[STATX], fail_with(EPERM));
        assert_eq!(Abi::Statx.stat(NULL), Err(Errno::EPERM));
        Abi::Statx.pin().unwrap();
        assert_eq!(
            (stat(NULL), extended(NULL)),
            (Err(Errno::EPERM), Err(Errno::EPERM))
        );
    });
}

#[test]
fn with_everything_blocked_the_error_is_returned() {
    process::filtered(&[()], |()| {
        filter(&[&OLDER[..], &[STATX]].concat(), fail_with(EPERM));
        assert_eq!(ENTRIES.map(|entry| entry(0)), [Err(Errno::EPERM); 5]);
    });
}

/// As on loongarch64 before Linux 6.11.
#[test]
fn without_an_older_call_the_error_is_that_of_statx() {
    process::filtered(&[EPERM, libc::ENOMEM], |&errno| {
        filter(&super::older_calls(), fail_with(ENOSYS));
        filter(&[STATX], fail_with(errno));
        let mut expected = [if target::statx_comes_first() {
            errno
        } else {
            ENOSYS
        }; 5];
        expected[4] = errno;
        for _ in 0..2 {
            assert_eq!(ENTRIES.map(|entry| entry(0).unwrap_err().raw()), expected);
        }
    });
}

#[test]
fn a_filter_that_kills_on_statx() {
    process::filtered(&[false, true], |&pin| {
        let (file, truth) = (File::open("/dev/null").unwrap(), glibc("/dev/null"));
        let status = process::forked(|| {
            filter(&[STATX], KILL);
            if pin {
                Abi::ALL[1].pin().unwrap();
            }
            for entry in &ENTRIES[..if pin { 5 } else { 4 }] {
                assert_eq!(entry(file.as_raw_fd()), Ok(truth));
            }
        });
        // From asm/signal.h: the libc crate has the wrong one for mips64.
        let is_12 = target::name().starts_with("mips") || target::is(&["sparc64"]);
        match pin || !target::statx_comes_first() {
            true => assert!(status.success(), "{status}"),
            false => assert_eq!(status.signal(), Some(if is_12 { 12 } else { 31 })),
        }
    });
}

#[test]
fn many_threads_at_the_first_call() {
    process::filtered(&[None, Some(EPERM), Some(ENOSYS)], |filter_errno| {
        let file = File::open("/dev/null").unwrap();
        let truth = glibc("/dev/null");
        let barrier = Barrier::new(20);
        filter_errno.inspect(|&errno| filter(&[STATX], fail_with(errno)));
        thread::scope(|scope| {
            for entry in ENTRIES.iter().cycle().take(20) {
                scope.spawn(|| {
                    barrier.wait();
                    for _ in 0..20 {
                        assert_eq!(
                            (extended(c"/no/such/file"), entry(file.as_raw_fd())),
                            (Err(Errno::ENOENT), Ok(truth))
                        );
                    }
                });
            }
        });
        assert_eq!(
            extended(NULL).unwrap().mount_id().is_none(),
            filter_errno.is_some()
        );
    });
}
