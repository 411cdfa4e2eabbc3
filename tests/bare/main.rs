//! The library on the architectures that have no `std` here. This suite runs on the host, or on a
//! booted x86_64 kernel, and checks what the `no_std` program in `program/` reports.

#[path = "../support/mod.rs"]
mod support;

mod facts;
mod names;

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use facts::{FIELDS, Fields};
use names::{FIRST_FD, NAMES};
use support::scratch::{Scratch, YEAR_1960, YEAR_2110, set_times};
use support::{note, ok, output, target};

const EBADF: u64 = 9;

/// Creates the files, and checks that they have the values that were set.
fn create(scratch: &Scratch) {
    set_times(
        &scratch.file("plain", vec![1; 10_000]),
        (1_000_000_001, 111_111_111),
        (1_000_000_002, 222_222_222),
    );
    // An access time in the future stays as it is when the link is followed.
    set_times(&scratch.link("link", "plain"), (i32::MAX.into(), 3), (4, 5));
    set_times(&scratch.link("loop", "loop"), (i32::MAX.into(), 3), (4, 5));
    let of = |path: std::path::PathBuf| fs::metadata(path).unwrap();
    assert_eq!(of(scratch.sparse("large", 5 << 30)).size(), 5 << 30);
    assert_eq!(
        of(scratch.dated("early", (YEAR_1960, 999_999_999))).mtime(),
        YEAR_1960
    );
    assert_eq!(of(scratch.dated("late", (YEAR_2110, 7))).mtime(), YEAR_2110);
    assert_eq!(
        of(scratch.owned("owned", 100_000, 4_294_967_294)).gid(),
        4_294_967_294
    );
    assert_eq!(
        of(scratch.node("device", libc::S_IFBLK, 4095, 1_048_575)).rdev(),
        0xffff_ffff
    );
    assert_eq!(
        of(scratch.node("small device", libc::S_IFCHR, 4, 65)).rdev(),
        0x441
    );
}

/// The status according to the host's glibc, or the errno in the target's numbering.
fn truth(path: &Path, follow: bool) -> Result<Fields, u64> {
    let it = if follow {
        fs::metadata(path)
    } else {
        fs::symlink_metadata(path)
    };
    let it = it.map_err(|error| match error.raw_os_error().unwrap() {
        libc::ELOOP => facts::errnos()[0],
        same => same as u64,
    })?;
    let times = [
        it.atime(),
        it.atime_nsec(),
        it.mtime(),
        it.mtime_nsec(),
        it.ctime(),
        it.ctime_nsec(),
    ];
    let ids = [
        it.dev(),
        it.ino(),
        it.mode().into(),
        it.nlink(),
        it.uid().into(),
        it.gid().into(),
    ];
    let all = [
        &ids[..],
        &[it.rdev(), it.size(), it.blksize(), it.blocks()],
        &times.map(|time| time as u64),
    ];
    Ok(all.concat().try_into().unwrap())
}

struct Report(std::vec::IntoIter<u64>);

impl Report {
    fn word(&mut self) -> u64 {
        self.0.next().expect("the program's output is too short")
    }

    /// Checks the next result. Returns a description of the difference, if there is one.
    fn check(&mut self, abi: &str, what: &str, truth: Result<Fields, u64>) -> Option<String> {
        let (errno, fields) = (self.word(), std::array::from_fn(|_| self.word()));
        let result = if errno == 0 { Ok(fields) } else { Err(errno) };
        let expected = truth.and_then(|fields| facts::narrowed(abi, fields));
        if result == expected {
            return None;
        }
        match facts::emulated(abi, truth.unwrap_or_default()) {
            Some((wrong, fault)) if result == wrong => note(fault),
            _ => {
                return Some(format!(
                    "{abi}, {what}:\n  got      {result:?}\n  expected {expected:?}\n"
                ));
            }
        }
        None
    }
}

#[test]
fn every_call_through_every_abi_gives_the_values_that_were_set() {
    let Some(scratch) = Scratch::as_root() else {
        return;
    };
    create(&scratch);
    let paths = NAMES.map(|name| scratch.path(name.to_bytes()));
    for (path, fd) in paths.iter().zip(FIRST_FD..) {
        if let Ok(file) = File::options()
            .read(true)
            .custom_flags(libc::O_PATH | libc::O_NOFOLLOW)
            .open(path)
        {
            // SAFETY: nothing else in this process uses such high descriptors.
            ok(unsafe { libc::dup2(file.as_raw_fd(), fd) });
        }
    }
    let mut command = target::run(target::from_xtask("RAWSTAT_SUBJECT"));
    let ended = output(
        command
            .current_dir(scratch.root())
            .stdin(File::open(scratch.root()).unwrap()),
    );
    assert!(
        ended.status.success(),
        "{}: {}",
        ended.status,
        String::from_utf8_lossy(&ended.stderr)
    );
    let words = ended
        .stdout
        .chunks(8)
        .map(|word| u64::from_le_bytes(word.try_into().unwrap()));
    let mut report = Report(Vec::from_iter(words).into_iter());

    let ([_, too_long, _, no_call], (abis, default)) = (facts::errnos(), facts::abis());
    assert_eq!(std::array::from_fn(|_| report.word()), facts::errnos());
    assert_eq!(
        ["", "statx", "stat64", "newstat"][report.word() as usize],
        default
    );
    assert_eq!(report.word() as usize, abis.len());
    target::name()
        .bytes()
        .for_each(|byte| assert_eq!(report.word(), byte.into()));
    let mut differences = Vec::new();
    for _ in 0..2 {
        differences.push(report.check("statx", "layouts", truth(&scratch.path("late"), true)));
    }
    let pinned = abis.iter().map(|&abi| (abi, abi));
    for (abi, abi_of_statx) in [(default, "statx")].into_iter().chain(pinned) {
        for (name, path) in NAMES.iter().zip(&paths) {
            let (followed, own) = (truth(path, true), truth(path, false));
            let by_fd = own.or(Err(EBADF));
            let by_dirfd = if facts::has_fstatat(abi) {
                own
            } else {
                Err(no_call)
            };
            let calls = [
                (abi, "stat", followed),
                (abi, "lstat", own),
                (abi, "fstat", by_fd),
                (abi, "empty path", by_fd),
                (abi, "fstatat", by_dirfd),
                (abi_of_statx, "statx", followed),
            ];
            differences.extend(
                calls.map(|(abi, call, truth)| {
                    report.check(abi, &format!("{call} {name:?}"), truth)
                }),
            );
        }
        differences.push(report.check(abi, "a long name", Err(too_long)));
    }
    assert_eq!(report.0.len(), 0);
    let differences = String::from_iter(differences.into_iter().flatten());
    assert!(
        differences.is_empty(),
        "the fields are {FIELDS}\n{differences}"
    );
}
