//! To and from the standard library's types.

use std::os::fd::FromRawFd;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{fs, io};

use rawstat::{Errno, FileType, Permissions, Stat, Statx, Timespec, lstat};

use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, set_times};
use crate::support::{ok, only, target};

fn agrees_with_metadata(path: PathBuf) {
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

#[test]
fn owners_and_devices_are_those_of_metadata() {
    require!(only(target::keeps_rdev(), "targets that return st_rdev"));
    let scratch = require!(Scratch::as_root());
    agrees_with_metadata(scratch.owned("owned", 1234, 5678));
    agrees_with_metadata(scratch.node("b", libc::S_IFBLK, 7, 0));
    agrees_with_metadata("/dev/null".into());
}

#[test]
fn a_file_of_no_type_is_unknown() {
    // SAFETY: it takes numbers, and returns a new descriptor.
    let event = unsafe { fs::File::from_raw_fd(ok(libc::eventfd(0, libc::EFD_CLOEXEC))) };
    let theirs = event.metadata().unwrap();
    assert_eq!(
        FileType::from(theirs.file_type()),
        FileType::from_mode(theirs.mode())
    );
    assert_eq!(
        Ok(Stat::from(theirs).st_mode),
        rawstat::fstat(&event).map(|it| it.st_mode)
    );
}

#[test]
fn a_stat_says_what_metadata_says() {
    let scratch = Scratch::new();
    let file = scratch.chmod(scratch.file("f", "abc"), 0o4751);
    // std's seconds have 32 bits there.
    let is_narrow = cfg!(all(target_env = "musl", target_pointer_width = "32"));
    set_times(
        &file,
        (YEAR_1960, 1),
        (if is_narrow { 3 } else { YEAR_2040 }, 2),
    );
    let others = [
        scratch.dir("d"),
        scratch.link("l", "f"),
        scratch.socket("s"),
    ];
    let paths = [file, scratch.node("p", libc::S_IFIFO, 0, 0)]
        .into_iter()
        .chain(others);
    paths.for_each(agrees_with_metadata);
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
