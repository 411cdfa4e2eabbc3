//! The fallback, for every sequence of up to four system call results.

use std::ffi::CStr;
use std::panic;
use std::sync::Mutex;

use libc::{EINVAL, ENOENT, ENOMEM, EPERM, c_long, seccomp_data};
use rawstat::{AT_FDCWD, AtFlags, Errno, Stat, StatxMask};

use super::watch::Watch;
use super::{STATX, older_calls};
use crate::process;
use crate::support::scratch::{Scratch, YEAR_2110, c_path};
use crate::support::{ok, target};

/// The kernel's own result, a file's error, a transient error, a filter's errno and an unknown
/// flag.
const RESULTS: [Option<i32>; 5] = [None, Some(ENOENT), Some(ENOMEM), Some(EPERM), Some(EINVAL)];
const LONGEST: usize = 4;

type Entry = fn(&CStr) -> Result<Stat, Errno>;

fn statx(path: &CStr) -> Result<Stat, Errno> {
    rawstat::statx(AT_FDCWD, path, AtFlags::NO_AUTOMOUNT, StatxMask::ALL).map(Stat::from)
}

fn is_statx(call: &seccomp_data) -> bool {
    call.nr as c_long == STATX
}

/// Calls `entry` while its system calls get the results in `script`, and then the kernel's own.
/// Returns how many it made.
fn check(entry: Entry, path: &CStr, script: &[Option<i32>]) -> usize {
    static PENDING: Mutex<Vec<Option<i32>>> = Mutex::new(Vec::new());
    let watch = Watch::injecting(|_| {
        PENDING
            .lock()
            .unwrap()
            .pop()?
            .map(|errno| -i64::from(errno))
    });
    let (older, mut reversed) = (older_calls(), Vec::from_iter(script.iter().rev().copied()));
    std::mem::swap(&mut *PENDING.lock().unwrap(), &mut reversed);
    let (outcome, calls) = watch.record(|| entry(path));
    PENDING.lock().unwrap().clear();
    let results =
        Vec::from_iter((0..calls.len()).map(|index| script.get(index).copied().flatten()));
    assert!(
        calls
            .iter()
            .all(|call| is_statx(call) || older.contains(&(call.nr as c_long)))
    );

    // A block is confirmed if the last statx was a probe, and got neither the kernel's own result
    // nor a transient error.
    let last = calls.iter().rposition(is_statx).unwrap();
    let is_probe = calls[last].args[0] as i32 == -1;
    let is_reserved_mask = calls[last].args[3] as u32 >> 31 == 1;
    let is_confirmed = match results[last] {
        None | Some(ENOMEM) => false,
        Some(errno) => is_probe && !(errno == EINVAL && is_reserved_mask),
    };
    assert_eq!(
        last + 1 < calls.len(),
        is_confirmed,
        "an older call follows only a confirmed block"
    );

    if let Some(transient) = results.iter().position(|&result| result == Some(ENOMEM)) {
        assert_eq!((outcome, calls.len()), (Err(Errno::ENOMEM), transient + 1));
    }
    match outcome {
        Ok(status) if is_confirmed && target::truncates_seconds() => {
            assert_eq!(status.st_mtim.tv_sec, YEAR_2110 - (1 << 32))
        }
        Ok(status) => assert_eq!(status.st_mtim.tv_sec, YEAR_2110),
        Err(errno) => assert!(results.contains(&Some(errno.raw())), "{errno:?}"),
    }

    let (outcome, next) = watch.record(|| entry(path));
    assert!(outcome.is_ok() && next.len() == 1);
    assert_eq!(
        is_statx(&next[0]),
        !is_confirmed,
        "only a confirmed block is remembered"
    );
    calls.len()
}

/// Checks `script` in a child process, and then each longer one that the library can tell from it.
/// Returns the number of scripts.
fn explore(entry: Entry, path: &CStr, script: &[Option<i32>]) -> usize {
    let mut status = 0;
    // SAFETY: the only other thread is the test harness, which is waiting.
    unsafe {
        if ok(libc::fork()) == 0 {
            panic::set_hook(Box::new(|info| crate::support::note(&info.to_string())));
            libc::_exit(panic::catch_unwind(|| check(entry, path, script)).unwrap_or(0) as i32);
        }
        ok(libc::wait(&mut status));
    }
    let calls = if libc::WIFEXITED(status) {
        libc::WEXITSTATUS(status) as usize
    } else {
        0
    };
    assert!(calls > 0, "{script:?}");
    if script.len() == LONGEST || calls <= script.len() {
        return 1;
    }
    RESULTS
        .iter()
        .map(|&next| explore(entry, path, &[script, &[next]].concat()))
        .sum()
}

#[test]
fn the_outcome_is_right_and_only_a_confirmed_block_is_remembered() {
    let entries: [Entry; 2] = [statx, |path| rawstat::stat(path)];
    let count = if target::statx_comes_first() { 2 } else { 1 };
    let cases = Vec::from_iter((0..count).flat_map(|entry| [(entry, false), (entry, true)]));
    process::each(&cases, |&(entry, statx_has_succeeded)| {
        let scratch = Scratch::new();
        let path = c_path(scratch.dated("late", (YEAR_2110, 0)));
        if statx_has_succeeded {
            statx(&path).unwrap();
        }
        assert!(explore(entries[entry], &path, &[]) > 50);
    });
}
