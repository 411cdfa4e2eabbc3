//! Models of the seccomp policies that projects ship.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{AT_EMPTY_PATH, EACCES, ENOSYS, EPERM, seccomp_data};
use rawstat::{AT_FDCWD, AtFlags, Errno, StatxMask, fstat, fstatat, lstat, stat, statx};

use super::watch::Watch;
use super::{STATX, older_calls};
use crate::oracle::glibc;
use crate::process;
use crate::support::seccomp::{KILL, filter};
use Call::*;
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

/// A call of the library. The working directory is /dev, and so is any descriptor.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Call {
    StatMissing,
    Stat,
    Lstat,
    Fstat,
    FstatatCwd,
    FstatatAbsolute,
    FstatatRelative,
    FstatatEmpty,
    StatxCwd,
    StatxRelative,
    StatxEmpty,
}

const CALLS: &[Call] = &[
    StatMissing,
    Stat,
    Lstat,
    Fstat,
    FstatatCwd,
    FstatatAbsolute,
    FstatatRelative,
    FstatatEmpty,
    StatxCwd,
    StatxRelative,
    StatxEmpty,
];

/// A rule for each system call. On i386 the first four are the calls of stat64.
#[derive(Clone, Copy, Debug)]
struct Policy {
    name: &'static str,
    stat: Rule,
    lstat: Rule,
    fstat: Rule,
    fstatat: Rule,
    statx: Rule,
    others: Rule,
    /// The calls that work.
    works_on_x86_64: &'static [Call],
    works_on_i386: &'static [Call],
}

const POLICIES: [Policy; 9] = [
    Policy {
        name: "systemd, Docker",
        stat: Allow,
        lstat: Allow,
        fstat: Allow,
        fstatat: Allow,
        statx: Allow,
        others: Fail(EPERM),
        works_on_x86_64: CALLS,
        works_on_i386: CALLS,
    },
    Policy {
        name: "OpenSSH",
        stat: Fail(EACCES),
        lstat: Fail(EACCES),
        fstat: Fail(EACCES),
        fstatat: Fail(EACCES),
        statx: Fail(EACCES),
        others: Kill,
        works_on_x86_64: &[],
        works_on_i386: &[],
    },
    Policy {
        name: "Chromium",
        stat: Fail(EPERM),
        lstat: Fail(EPERM),
        fstat: Allow,
        fstatat: OnlyEmpty(EPERM),
        statx: ByMask,
        others: Kill,
        works_on_x86_64: &[Fstat, FstatatEmpty, StatxEmpty],
        works_on_i386: &[Fstat, FstatatEmpty, StatxEmpty],
    },
    Policy {
        name: "Firefox, broker",
        stat: Allow,
        lstat: Allow,
        fstat: Allow,
        fstatat: Broker(ENOSYS),
        statx: Fail(ENOSYS),
        others: Fail(ENOSYS),
        works_on_x86_64: &[
            StatMissing,
            Stat,
            Lstat,
            Fstat,
            FstatatCwd,
            FstatatAbsolute,
            FstatatEmpty,
            StatxCwd,
            StatxEmpty,
        ],
        works_on_i386: &[
            StatMissing,
            Stat,
            Lstat,
            Fstat,
            FstatatCwd,
            FstatatAbsolute,
            FstatatEmpty,
            StatxCwd,
            StatxEmpty,
        ],
    },
    Policy {
        name: "Firefox",
        stat: Fail(ENOSYS),
        lstat: Fail(ENOSYS),
        fstat: Allow,
        fstatat: OnlyEmpty(ENOSYS),
        statx: Fail(ENOSYS),
        others: Fail(ENOSYS),
        works_on_x86_64: &[Fstat, FstatatEmpty, StatxEmpty],
        works_on_i386: &[Fstat, FstatatEmpty, StatxEmpty],
    },
    Policy {
        name: "Firecracker",
        stat: Allow,
        lstat: Kill,
        fstat: Allow,
        fstatat: Kill,
        statx: Kill,
        others: Kill,
        works_on_x86_64: &[Fstat],
        works_on_i386: &[],
    },
    Policy {
        name: "crosvm",
        stat: Kill,
        lstat: Kill,
        fstat: Kill,
        fstatat: Allow,
        statx: Allow,
        others: Kill,
        works_on_x86_64: &[
            StatMissing,
            Stat,
            Lstat,
            FstatatCwd,
            FstatatAbsolute,
            FstatatRelative,
            FstatatEmpty,
            StatxCwd,
            StatxRelative,
            StatxEmpty,
        ],
        works_on_i386: CALLS,
    },
    Policy {
        name: "Android",
        stat: Allow,
        lstat: Kill,
        fstat: Allow,
        fstatat: Allow,
        statx: Allow,
        others: Kill,
        works_on_x86_64: CALLS,
        works_on_i386: CALLS,
    },
    Policy {
        name: "AT_FDCWD",
        stat: Fail(EPERM),
        lstat: Fail(EPERM),
        fstat: Fail(EPERM),
        fstatat: Fail(EPERM),
        statx: OnlyCwd(EPERM),
        others: Fail(EPERM),
        works_on_x86_64: &[StatxCwd],
        works_on_i386: &[StatMissing, Stat, Lstat, FstatatCwd, StatxCwd],
    },
];

/// The numbers of stat, lstat, fstat, fstatat and statx.
#[cfg(target_arch = "x86")]
const LISTED: [libc::c_long; 5] = [195, 196, 197, 300, STATX];
#[cfg(target_arch = "x86_64")]
const LISTED: [libc::c_long; 5] = [4, 6, 5, 262, STATX];

impl Policy {
    /// The rules in the order of [`LISTED`], and then the one for other calls.
    fn rules(self) -> [Rule; 6] {
        [
            self.stat,
            self.lstat,
            self.fstat,
            self.fstatat,
            self.statx,
            self.others,
        ]
    }
}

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

/// Makes `call` with the descriptor `dev`. It returns the result, and the name of the file meant.
fn make(call: Call, dev: i32) -> (Result<rawstat::Stat, Errno>, &'static str) {
    let (none, empty) = (AtFlags::empty(), AtFlags::EMPTY_PATH);
    let extended = |fd, path: &CStr, flags| {
        statx(fd, path, flags, StatxMask::ALL).and_then(rawstat::Stat::try_from)
    };
    match call {
        StatMissing => (stat(c"missing"), ""),
        Stat => (stat(c"null"), "null"),
        Lstat => (lstat(c"zero"), "zero"),
        Fstat => (fstat(dev), "."),
        FstatatCwd => (fstatat(AT_FDCWD, c"null", none), "null"),
        FstatatAbsolute => (fstatat(dev, c"/dev/zero", none), "zero"),
        FstatatRelative => (fstatat(dev, c"null", none), "null"),
        FstatatEmpty => (fstatat(dev, c"", empty), "."),
        StatxCwd => (extended(AT_FDCWD, c"zero", none), "zero"),
        StatxRelative => (extended(dev, c"null", none), "null"),
        StatxEmpty => (extended(dev, c"", empty), "."),
    }
}

#[test]
fn each_call_works_where_the_policy_allows_it() {
    process::filtered(&POLICIES, |policy| {
        let name = policy.name;
        let working = match cfg!(target_arch = "x86") {
            true => policy.works_on_i386,
            false => policy.works_on_x86_64,
        };
        std::env::set_current_dir("/dev").unwrap();
        let dev = File::open(".").unwrap();
        let truths = ["null", "zero", "."].map(|it| (it, glibc(it)));
        let works = |call: &Call| {
            let (result, file) = make(*call, dev.as_raw_fd());
            let truth = truths.iter().find(|it| it.0 == file).map(|it| it.1);
            let is_served = matches!(result, Ok(_) | Err(Errno::ENOENT));
            assert!(!is_served || result.ok() == truth, "{call:?}: {result:?}");
            is_served
        };
        for call in CALLS {
            let status = process::forked(|| {
                let _watch = install(policy.rules());
                assert_eq!(works(call), working.contains(call));
            });
            let may_die = policy.rules().contains(&Kill) && !working.contains(call);
            let has_died = status.code().is_none();
            assert!(
                status.success() || (may_die && has_died),
                "{name}, {call:?}: {status}"
            );
        }
    });
}
