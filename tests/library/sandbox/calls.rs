//! Which system calls each function makes: the table in docs/seccomp.md.

use std::ffi::CStr;

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Stat, fstat, fstatat, lstat, stat};

use super::watch::{Watch, is_about};
use super::{OLDER, STATX, extended};
use crate::process;
use crate::support::target;

static MISSING: &CStr = c"/no/such/file";
const STAT_FUNCTIONS: [fn() -> Result<Stat, Errno>; 4] = [
    || stat("/dev/null"),
    || lstat(c"/dev/null"),
    || fstat(1),
    || fstatat(AT_FDCWD, b"/dev/null", AtFlags::empty()),
];

#[test]
fn a_successful_call_is_one_system_call_from_the_first() {
    process::filtered(&[0, 1, 2, 3], |&call| {
        let expected = if target::statx_comes_first() {
            STATX
        } else {
            OLDER[call]
        };
        let watch = Watch::start();
        watch.expect(&[expected], STAT_FUNCTIONS[call]).unwrap();
        watch.expect(&[expected], STAT_FUNCTIONS[call]).unwrap();
        watch.expect(&[STATX], || extended(c"/")).unwrap();
    });
}

#[test]
fn a_missing_file_is_one_call_once_statx_has_succeeded() {
    process::filtered(&[()], |()| {
        let watch = Watch::start();
        assert_eq!(
            watch.expect(&[STATX, STATX], || extended(MISSING)),
            Err(Errno::ENOENT)
        );
        assert_eq!(
            watch.expect(&[STATX], || extended(MISSING)),
            Err(Errno::ENOENT)
        );
        let first = if target::statx_comes_first() {
            STATX
        } else {
            OLDER[0]
        };
        assert_eq!(watch.expect(&[first], || stat(MISSING)), Err(Errno::ENOENT));
    });
}

#[test]
fn a_pin_and_an_exact_call_use_only_that_abi() {
    process::filtered(&[()], |()| {
        let watch = Watch::start();
        for (abi, numbers) in [(Abi::ALL[1], OLDER), (Abi::Statx, [STATX; 4])] {
            watch.expect(&numbers[..1], || abi.stat("/")).unwrap();
            watch
                .expect(&[], || abi.pin().map(|()| Abi::current()))
                .unwrap();
            for (call, number) in STAT_FUNCTIONS.iter().zip(numbers) {
                watch.expect(&[number], call).unwrap();
            }
            watch.expect(&numbers[..1], || stat(MISSING)).unwrap_err();
            watch.expect(&numbers[3..], || extended(c"/")).unwrap();
        }
    });
}

#[test]
fn other_errors_pass_through_unchanged() {
    process::filtered(
        &[
            libc::ENOMEM,
            libc::EINTR,
            libc::EIO,
            libc::EOVERFLOW,
            libc::ESTALE,
            4095,
        ],
        |&errno| {
            let _watch =
                Watch::injecting(move |call| is_about(call, MISSING).then_some(-i64::from(errno)));
            let results = [
                stat(MISSING),
                lstat(MISSING),
                extended(MISSING).and_then(Stat::try_from),
                Abi::ALL[1].stat(MISSING),
            ];
            assert_eq!(results, [Err(Errno::from_raw(errno)); 4]);
        },
    );
}
