//! To and from the standard library's types.

use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fs, io};

use rawstat::{Errno, FileType, Permissions, Stat, Statx, Timespec, lstat};

use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, set_times};

#[test]
fn a_stat_says_what_metadata_says() {
    let scratch = Scratch::new();
    let file = scratch.chmod(scratch.file("f", "abc"), 0o4751);
    set_times(&file, (YEAR_1960, 1), (YEAR_2040, 2));
    for path in [
        file,
        scratch.dir("d"),
        scratch.link("l", "f"),
        scratch.socket("s"),
        "/dev/null".into(),
    ] {
        let (ours, theirs) = (lstat(&path).unwrap(), fs::symlink_metadata(&path).unwrap());
        assert_eq!(
            (Stat::from(&theirs), FileType::from(theirs.file_type())),
            (ours, ours.file_type())
        );
        assert_eq!(
            [ours.is_dir(), ours.is_file(), ours.is_symlink()],
            [theirs.is_dir(), theirs.is_file(), theirs.is_symlink()]
        );
        assert_eq!(
            [ours.accessed(), ours.modified()],
            [theirs.accessed(), theirs.modified()].map(|time| Ok(time.unwrap()))
        );
        assert_eq!(ours.changed().map(Timespec::from), Ok(ours.st_ctim));
        assert_eq!(
            Statx::from(&theirs).btime(),
            theirs.created().ok().map(Timespec::from)
        );
        assert_eq!(Permissions::from(theirs.permissions()), ours.permissions());
    }
    fs::set_permissions(
        scratch.path("f"),
        (Permissions::RUSR | Permissions::XOTH).into(),
    )
    .unwrap();
    assert_eq!(lstat(scratch.path("f")).unwrap().st_mode, 0o100401);
}

#[test]
fn errors_go_both_ways() {
    let theirs = fs::metadata("/dev/null/x").unwrap_err();
    assert_eq!(
        (Errno::ENOTDIR.kind(), Errno::from_io_error(&theirs)),
        (theirs.kind(), Some(Errno::ENOTDIR))
    );
    assert_eq!(
        Errno::try_from(io::Error::from(Errno::ELOOP)).unwrap(),
        Errno::from_raw(libc::ELOOP)
    );
    assert_eq!(
        Errno::try_from(io::Error::other("mine"))
            .unwrap_err()
            .to_string(),
        "mine"
    );
}

#[test]
fn system_time_before_1970() {
    assert_eq!(
        Timespec::from(UNIX_EPOCH - Duration::from_micros(1_000_500)),
        Timespec::new(-2, 999_500_000)
    );
    assert_eq!(
        Timespec::from(UNIX_EPOCH - Duration::from_secs(1)),
        Timespec::new(-1, 0)
    );
}

#[test]
fn system_time_takes_damaged_nanoseconds() {
    let convert = |seconds, nanos| SystemTime::try_from(Timespec::new(seconds, nanos));
    assert_eq!(
        convert(-2, 999_500_000),
        Ok(UNIX_EPOCH - Duration::from_micros(1_000_500))
    );
    assert_eq!(
        convert(1, u32::MAX),
        Ok(UNIX_EPOCH + Duration::new(5, 294_967_295))
    );
    assert_eq!(convert(i64::MAX, 1_000_000_000), Err(Errno::EOVERFLOW));
}
