//! Models of the seccomp policies that projects ship.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{AT_EMPTY_PATH, EACCES, ENOSYS, EPERM, seccomp_data};
use rawstat::{AT_FDCWD, AtFlags, Errno, Stat, StatxMask, fstat, fstatat, lstat, stat, statx};

use super::watch::Watch;
use super::{STATX, older_calls};
use crate::oracle::glibc;
use crate::process;
use crate::support::seccomp::{KILL, filter};
use Rule::*;

#[derive(Clone, Copy, PartialEq, Debug)]
enum Rule {
    Allow,
    Fail(i32),
    /// It kills the process, or traps.
    Kill,
    /// Allows an empty path with exactly `AT_EMPTY_PATH`, and a descriptor.
    OnlyEmpty(i32),
    /// Allows that, `AT_FDCWD` with a path, and an absolute path.
    Broker(i32),
    OnlyCwd(i32),
    /// `ENOSYS` if the mask is 0x7ff, and otherwise `EPERM`.
    ByMask,
}

/// A policy; its rules for stat, lstat, fstat, fstatat, statx and the calls that it does not list;
/// and the letters of the [`calls`] that work in a fresh process on x86_64 and on i386.
#[rustfmt::skip]
const POLICIES: [(&str, [Rule; 6], [&str; 2]); 9] = [
    ("systemd, Docker", [Allow, Allow, Allow, Allow, Allow, Fail(EPERM)], ["abcdefghijk"; 2]),
    ("OpenSSH", [Fail(EACCES), Fail(EACCES), Fail(EACCES), Fail(EACCES), Fail(EACCES), Kill], [""; 2]),
    ("Chromium", [Fail(EPERM), Fail(EPERM), Allow, OnlyEmpty(EPERM), ByMask, Kill], ["dhk"; 2]),
    ("Firefox, broker", [Allow, Allow, Allow, Broker(ENOSYS), Fail(ENOSYS), Fail(ENOSYS)], ["abcdefhik"; 2]),
    ("Firefox", [Fail(ENOSYS), Fail(ENOSYS), Allow, OnlyEmpty(ENOSYS), Fail(ENOSYS), Fail(ENOSYS)], ["dhk"; 2]),
    ("Firecracker", [Allow, Kill, Allow, Kill, Kill, Kill], ["d", ""]),
    ("crosvm", [Kill, Kill, Kill, Allow, Allow, Kill], ["abcefghijk", "abcdefghijk"]),
    ("Android", [Allow, Kill, Allow, Allow, Allow, Kill], ["abcdefghijk"; 2]),
    ("AT_FDCWD", [Fail(EPERM), Fail(EPERM), Fail(EPERM), Fail(EPERM), OnlyCwd(EPERM), Fail(EPERM)], ["i", "abcei"]),
];

/// The numbers of the first five columns. On i386 they are the `64` calls.
#[cfg(target_arch = "x86")]
const LISTED: [libc::c_long; 5] = [195, 196, 197, 300, STATX];
#[cfg(target_arch = "x86_64")]
const LISTED: [libc::c_long; 5] = [4, 6, 5, 262, STATX];

/// The errno with which `rule` refuses `call`, if it does.
fn refusal(rule: Rule, call: &seccomp_data) -> Option<i32> {
    let is_cwd = call.args[0] as i32 == AT_FDCWD;
    // SAFETY: only the rules for fstatat read it, and this process has passed a C string.
    let first = || unsafe { *(call.args[1] as usize as *const u8) };
    let is_empty = || !is_cwd && first() == 0 && call.args[3] as i32 == AT_EMPTY_PATH;
    match rule {
        Allow | Kill => None,
        Fail(errno) => Some(errno),
        OnlyEmpty(errno) => (!is_empty()).then_some(errno),
        Broker(errno) => {
            (!is_empty() && first() != b'/' && !(is_cwd && first() != 0)).then_some(errno)
        }
        OnlyCwd(errno) => (!is_cwd).then_some(errno),
        ByMask => Some(if call.args[3] as u32 == 0x7ff {
            ENOSYS
        } else {
            EPERM
        }),
    }
}

fn install(rules: [Rule; 6]) -> Watch {
    let all = [older_calls(), LISTED.into()].concat();
    let rule = move |number| rules[LISTED.iter().position(|&it| it == number).unwrap_or(5)];
    filter(
        &Vec::from_iter(all.iter().copied().filter(|&it| rule(it) == Kill)),
        KILL,
    );
    Watch::injecting(move |call| {
        let number = all.iter().find(|&&it| it == call.nr as libc::c_long)?;
        refusal(rule(*number), call).map(|errno| -i64::from(errno))
    })
}

/// Makes the call with this letter, in /dev, which is open as `dev`.
fn calls(letter: char, dev: i32) -> (Result<Stat, Errno>, &'static str) {
    let (none, empty) = (AtFlags::empty(), AtFlags::EMPTY_PATH);
    let extended =
        |fd, path: &CStr, flags| statx(fd, path, flags, StatxMask::ALL).and_then(Stat::try_from);
    match letter {
        'a' => (stat(c"missing"), ""),
        'b' => (stat(c"null"), "null"),
        'c' => (lstat(c"zero"), "zero"),
        'd' => (fstat(dev), "."),
        'e' => (fstatat(AT_FDCWD, c"null", none), "null"),
        'f' => (fstatat(dev, c"/dev/zero", none), "zero"),
        'g' => (fstatat(dev, c"null", none), "null"),
        'h' => (fstatat(dev, c"", empty), "."),
        'i' => (extended(AT_FDCWD, c"zero", none), "zero"),
        'j' => (extended(dev, c"null", none), "null"),
        _ => (extended(dev, c"", empty), "."),
    }
}

#[test]
fn a_call_that_works_in_a_fresh_process_works_after_any_other() {
    process::filtered(&POLICIES, |&(_, rules, working)| {
        let working = working[usize::from(cfg!(target_arch = "x86"))];
        std::env::set_current_dir("/dev").unwrap();
        let (dev, truths) = (
            File::open(".").unwrap(),
            ["null", "zero", "."].map(|it| (it, glibc(it))),
        );
        let works = |letter| {
            let (result, name) = calls(letter, dev.as_raw_fd());
            let truth = truths.iter().find(|it| it.0 == name).map(|it| it.1);
            let is_served = matches!(result, Ok(_) | Err(Errno::ENOENT));
            assert!(!is_served || result.ok() == truth, "{letter}: {result:?}");
            is_served
        };
        for first in 'a'..='k' {
            let status = process::forked(|| {
                let _watch = install(rules);
                assert_eq!(works(first), working.contains(first), "{first} alone");
                working
                    .chars()
                    .for_each(|next| assert!(works(next), "{next} after {first}"));
            });
            let may_die = rules.contains(&Kill) && !working.contains(first);
            assert!(
                status.success() || (may_die && status.code().is_none()),
                "{first}: {status}"
            );
        }
    });
}
