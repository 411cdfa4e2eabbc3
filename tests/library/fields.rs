//! Values that other implementations have truncated, swapped or dropped.

use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use rawstat::{Stat, Timespec, major, minor};

use crate::caller::{self, Caller};
use crate::oracle::{check, glibc};
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEAR_2100, YEAR_2200, set_times};

/// The free function's result, after checking every caller's against glibc's.
fn described(scratch: &Scratch, path: &Path) -> Stat {
    caller::all(scratch)
        .into_iter()
        .for_each(|caller| check(caller, caller.stat(path), glibc(path)));
    Caller(None).stat(path).unwrap()
}

#[test]
fn times_before_1970_are_negative_with_every_abi() {
    let scratch = Scratch::new();
    for seconds in [-1, YEAR_1960, i32::MIN.into()] {
        let path = scratch.dated("f", (seconds, 7));
        assert_eq!(
            described(&scratch, &path).st_mtim,
            Timespec::new(seconds, 7)
        );
        caller::all(&scratch).iter().for_each(|caller| {
            assert_eq!(
                caller.stat(&path).unwrap().st_mtim.tv_sec,
                seconds,
                "{caller:?}"
            )
        });
    }
}

#[test]
fn times_after_2038() {
    let scratch = Scratch::new();
    let path = scratch.file("f", "");
    // A 32-bit glibc cannot describe the file afterwards.
    let mut truth = glibc(&path);
    for seconds in [YEAR_2040, YEAR_2100, YEAR_2200, 1 << 50] {
        set_times(&path, (-seconds, 1), (seconds, 999_999_999));
        (truth.st_atim, truth.st_mtim) = (
            Timespec::new(-seconds, 1),
            Timespec::new(seconds, 999_999_999),
        );
        truth.st_ctim = Caller(None).stat(&path).unwrap().st_ctim;
        caller::all(&scratch)
            .into_iter()
            .for_each(|caller| check(caller, caller.stat(&path), truth));
    }
}

#[test]
fn three_times_keep_their_places() {
    let scratch = Scratch::new();
    let path = scratch.file("f", "");
    set_times(
        &path,
        (1_000_000_001, 111_111_111),
        (1_000_000_002, 222_222_222),
    );
    let stat = described(&scratch, &path);
    assert_eq!(
        (stat.st_atim, stat.st_mtim),
        (
            Timespec::new(1_000_000_001, 111_111_111),
            Timespec::new(1_000_000_002, 222_222_222)
        )
    );
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap()
        .as_secs() as i64;
    assert!(
        (now - 3600..=now + 1).contains(&stat.st_ctim.tv_sec),
        "{stat:?}"
    );
}

#[test]
fn large_sparse_files() {
    let scratch = Scratch::new();
    for size in [(1 << 31) - 1, 2 << 30, 3 << 30, 5 << 30, 1 << 40] {
        let stat = described(&scratch, &scratch.sparse("f", size));
        assert_eq!((stat.st_size, stat.st_blocks), (size, 0));
    }
}

#[test]
fn blocks_links_and_permissions() {
    let scratch = Scratch::new();
    let path = scratch.chmod(scratch.file("f", vec![1; 1 << 16]), 0o4751);
    for name in ["second", "third"] {
        std::fs::hard_link(&path, scratch.path(name)).unwrap();
    }
    let stat = described(&scratch, &path);
    assert_eq!(
        (stat.st_blocks, stat.st_nlink, stat.st_mode),
        (128, 3, 0o104751)
    );
    assert!(stat.is_same_file(&Caller(None).stat(scratch.path("third")).unwrap()));
    assert!(!stat.is_same_file(&Caller(None).stat(scratch.root()).unwrap()));
}

#[test]
fn large_device_numbers() {
    let scratch = require!(Scratch::as_root());
    for (name, numbers, encoded) in [
        ("mmc", (179, 256), 1_094_400),
        ("largest", (4095, 1_048_575), 0xffff_ffff),
    ] {
        let device = described(
            &scratch,
            &scratch.node(name, libc::S_IFCHR, numbers.0, numbers.1),
        )
        .st_rdev;
        assert_eq!((device, (major(device), minor(device))), (encoded, numbers));
    }
}

#[test]
fn large_owners() {
    let scratch = require!(Scratch::as_root());
    for (uid, gid) in [
        (1000, 65535),
        (100_000, 100_001),
        (4_294_967_294, 4_294_967_293),
    ] {
        let stat = described(&scratch, &scratch.owned("f", uid, gid));
        assert_eq!((stat.st_uid, stat.st_gid), (uid, gid));
    }
}
