//! The library on the architectures that have no `std` here. This suite runs on the host, or on a
//! booted x86_64 kernel, and checks what the `no_std` program in `program/` reports.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod names;

use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use names::{FIRST_FD, NAMES};
use rawstat::{Stat, Timespec};
use support::abis::{self, Outcome};
use support::scratch::{Scratch, YEAR_1960, YEAR_2110, set_times};
use support::{ok, output, target};

const EBADF: i32 = 9;

/// Creates the files, and checks that they have the values that were set.
fn create(scratch: &Scratch) {
    set_times(
        &scratch.file("plain", vec![1; 10_000]),
        (1_000_000_001, 111_111_111),
        (1_000_000_002, 222_222_222),
    );
    scratch.steady_link("link", "plain");
    scratch.steady_link("loop", "loop");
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
fn truth(path: &Path, follow: bool) -> Outcome {
    let flags = if follow { 0 } else { libc::AT_SYMLINK_NOFOLLOW };
    let numbered = |errno| {
        if errno == libc::ELOOP {
            abis::errnos()[0]
        } else {
            errno
        }
    };
    abis::glibc(libc::AT_FDCWD, path, flags).map_err(numbered)
}

/// With 32-bit seconds, 1960 cannot be told from 2096.
fn unless_ambiguous(abi: &str, stat: Stat) -> Outcome {
    let is_truncated = abi != "statx" && target::truncates_seconds();
    match is_truncated && stat.st_mtim.tv_sec == YEAR_1960 {
        true => Err(abis::errnos()[2]),
        false => Ok(stat),
    }
}

struct Report(std::vec::IntoIter<u64>);

impl Report {
    fn word(&mut self) -> u64 {
        self.0.next().expect("the program's output is too short")
    }

    /// Checks the next result.
    fn check(&mut self, abi: &str, what: &str, truth: Outcome) {
        let (errno, mut it) = (self.word() as i32, Stat::new());
        (it.st_dev, it.st_ino, it.st_mode) = (self.word(), self.word(), self.word() as u32);
        (it.st_nlink, it.st_uid, it.st_gid) = (self.word(), self.word() as u32, self.word() as u32);
        [it.st_rdev, it.st_size, it.st_blksize, it.st_blocks] = [(); 4].map(|()| self.word());
        [it.st_atim, it.st_mtim, it.st_ctim] =
            [(); 3].map(|()| Timespec::new(self.word() as i64, self.word() as u32));
        abis::check(
            abi,
            what,
            if errno == 0 { Ok(it) } else { Err(errno) },
            truth,
        );
    }
}

#[test]
fn every_call_through_every_abi_gives_the_values_that_were_set() {
    let scratch = require!(Scratch::as_root());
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

    let ([_, too_long, _, no_call], default) = (abis::errnos(), abis::default());
    assert_eq!([(); 4].map(|()| report.word() as i32), abis::errnos());
    assert_eq!(
        ["", "statx", "stat64", "newstat"][report.word() as usize],
        default
    );
    assert_eq!(report.word() as usize, target::abis().len());
    target::name()
        .bytes()
        .for_each(|byte| assert_eq!(report.word(), byte.into()));
    for _ in 0..2 {
        report.check("statx", "layouts", truth(&scratch.path("late"), true));
    }
    let pinned = target::abis().iter().map(|&abi| (abi, abi));
    for (abi, abi_of_statx) in [(default, "statx")].into_iter().chain(pinned) {
        for (name, path) in NAMES.iter().zip(&paths) {
            let (followed, own) = (truth(path, true), truth(path, false));
            let by_fd = own.or(Err(EBADF));
            let by_dirfd = if abis::is_legacy(abi) {
                Err(no_call)
            } else {
                own
            };
            let calls = [
                (abi, "stat", followed),
                (abi, "lstat", own),
                (abi, "fstat", by_fd),
                (abi, "empty path", by_fd),
                (abi, "fstatat", by_dirfd),
                (abi_of_statx, "statx", followed),
            ];
            for (abi, call, truth) in calls {
                let truth = truth.and_then(|stat| unless_ambiguous(abi, stat));
                report.check(abi, &format!("{call} {name:?}"), truth);
            }
        }
        report.check(abi, "a long name", Err(too_long));
    }
    assert_eq!(report.0.len(), 0);
}
