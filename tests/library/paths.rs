//! The forms of paths and descriptors.

use std::os::unix::ffi::OsStrExt;

use proptest::collection::vec;
use proptest::prelude::*;
use rawstat::{AT_FDCWD, AtFlags, Errno, PATH_MAX, StatxMask, fstatat, lstat, stat, statx};

use crate::oracle::glibc;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seeded;

#[test]
fn any_bytes_name_a_file() {
    let scratch = Scratch::new();
    let name = vec((1..=255u8).prop_filter("a slash", |&byte| byte != b'/'), 3..=255);
    proptest!(seeded(100), |(name in name)| {
        let path = scratch.file(&name, &name);
        prop_assert_eq!(stat(path.as_os_str().as_bytes()), Ok(glibc(&path)));
        prop_assert_eq!(stat(&*c_path(&path)).map(|stat| stat.st_size), Ok(name.len() as u64));
    });
}

#[test]
fn every_length_up_to_the_limit() {
    let null = glibc("/dev/null").st_ino;
    for length in (9..300).chain(PATH_MAX - 10..PATH_MAX + 2).chain([100_000]) {
        let path = format!("{}dev/null", "/".repeat(length - 8));
        let expected = if length < 4096 { Ok(null) } else { Err(Errno::ENAMETOOLONG) };
        let answers = [stat(path.as_str()), lstat(path.as_bytes()), stat(&*c_path(&path))];
        assert_eq!(answers.map(|answer| answer.map(|stat| stat.st_ino)), [expected; 3], "{length}");
    }
}

#[test]
fn a_nul_inside_is_invalid_and_never_cuts_the_path() {
    for path in ["\0", "/\0", "/dev\0/null", &format!("{}\0", "/".repeat(1000))] {
        assert_eq!([stat(path), lstat(path), fstatat(AT_FDCWD, path, AtFlags::EMPTY_PATH)], [Err(Errno::EINVAL); 3]);
        assert_eq!(statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::ALL), Err(Errno::EINVAL));
    }
}

#[cfg(feature = "std")]
#[test]
fn the_standard_librarys_forms() {
    use std::borrow::Cow;
    use std::os::fd::AsFd;

    let scratch = Scratch::new();
    let path = scratch.file("f", "x");
    let (text, file, dir) =
        (path.to_str().unwrap(), std::fs::File::open(&path).unwrap(), std::fs::File::open(scratch.root()).unwrap());
    let answers = [
        stat(&path),
        stat(path.as_path()),
        stat(path.clone()),
        stat(path.as_os_str()),
        stat(path.clone().into_os_string()),
        stat(String::from(text)),
        stat(Vec::from(text)),
        stat(c_path(&path)),
        stat(Cow::from(&path)),
        rawstat::fstat(&file),
        rawstat::fstat(file.as_fd()),
        fstatat(&dir, "f", AtFlags::empty()),
    ];
    assert_eq!(answers, [Ok(glibc(&path)); 12]);
    assert_eq!(std::io::Error::from(stat("").unwrap_err()).kind(), std::io::ErrorKind::NotFound);
}
