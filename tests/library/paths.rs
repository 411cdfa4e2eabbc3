//! The forms of paths and descriptors.

use std::os::unix::ffi::OsStrExt;

use rawstat::{
    AT_FDCWD, AsDescriptor, AtFlags, Errno, PATH_MAX, RawPath, StatxMask, fstatat, lstat, stat,
    statx,
};

use crate::oracle::glibc;
use crate::support::random;
use crate::support::scratch::{Scratch, c_path};

#[test]
fn any_bytes_name_a_file() {
    let scratch = Scratch::new();
    let mut random = random();
    for _ in 0..100 {
        let name: Vec<u8> = (0..random.usize(3..=255))
            .map(|_| {
                Some(random.u8(1..))
                    .filter(|&byte| byte != b'/')
                    .unwrap_or(b'_')
            })
            .collect();
        let path = scratch.file(&name, &name);
        assert_eq!(stat(path.as_os_str().as_bytes()), Ok(glibc(&path)));
        assert_eq!(
            stat(&*c_path(&path)).map(|stat| stat.st_size),
            Ok(name.len() as u64)
        );
    }
}

#[test]
fn raw_and_mutable_forms() {
    let (mut bytes, mut text) = (*b"/dev/null", String::from("/dev/null"));
    // SAFETY: it is a C string.
    let raw = unsafe { RawPath::from_ptr(c"/dev/null".as_ptr()) };
    assert_eq!(
        [stat(raw), stat(&mut bytes[..]), stat(text.as_mut_str())],
        [Ok(glibc("/dev/null")); 3]
    );
}

#[test]
fn a_generic_descriptor_serves_many_calls() {
    fn by_copy(directory: impl AsDescriptor + Copy) -> [bool; 2] {
        ["null", "missing"].map(|name| fstatat(directory, name, AtFlags::empty()).is_ok())
    }
    fn by_number(directory: impl AsDescriptor) -> [bool; 2] {
        by_copy(directory.number())
    }
    let directory = std::fs::File::open("/dev").unwrap();
    assert_eq!(
        by_number(std::os::fd::AsRawFd::as_raw_fd(&directory)),
        [true, false]
    );
    #[cfg(feature = "std")]
    assert_eq!(
        [
            by_copy(&directory),
            by_number(&std::os::fd::OwnedFd::from(directory))
        ],
        [[true, false]; 2]
    );
}

#[test]
fn every_length_up_to_the_limit() {
    let null = glibc("/dev/null").st_ino;
    for length in (9..300).chain(PATH_MAX - 10..PATH_MAX + 2).chain([100_000]) {
        let path = format!("{}dev/null", "/".repeat(length - 8));
        let expected = if length < 4096 {
            Ok(null)
        } else {
            Err(Errno::ENAMETOOLONG)
        };
        let results = [
            stat(path.as_str()),
            lstat(path.as_bytes()),
            stat(&*c_path(&path)),
        ];
        assert_eq!(
            results.map(|result| result.map(|stat| stat.st_ino)),
            [expected; 3],
            "{length}"
        );
    }
}

#[test]
fn an_interior_nul_is_invalid_and_never_truncates_the_path() {
    for path in [
        "\0",
        "/\0",
        "/dev\0/null",
        &format!("{}\0", "/".repeat(1000)),
    ] {
        assert_eq!(
            [
                stat(path),
                lstat(path),
                fstatat(AT_FDCWD, path, AtFlags::EMPTY_PATH)
            ],
            [Err(Errno::EINVAL); 3]
        );
        assert_eq!(
            statx(AT_FDCWD, path, AtFlags::empty(), StatxMask::ALL),
            Err(Errno::EINVAL)
        );
    }
}

#[cfg(feature = "std")]
#[test]
fn the_standard_librarys_forms() {
    use std::borrow::Cow;
    use std::os::fd::AsFd;

    let scratch = Scratch::new();
    let path = scratch.file("f", "x");
    let text = path.to_str().unwrap();
    let file = std::fs::File::open(&path).unwrap();
    let dir = std::fs::File::open(scratch.root()).unwrap();
    let results = [
        stat(&path),
        stat(path.as_path()),
        stat(path.clone()),
        stat(path.as_os_str()),
        stat(path.clone().into_os_string()),
        stat(String::from(text)),
        stat(Vec::from(text)),
        stat(c_path(&path)),
        stat(Cow::from(&path)),
        stat(Cow::from(text)),
        stat(Box::<std::path::Path>::from(&*path)),
        stat(std::sync::Arc::<str>::from(text)),
        stat(std::rc::Rc::new(path.clone())),
        stat(c_path(&path).into_boxed_c_str()),
        fstatat(&file, "", AtFlags::EMPTY_PATH),
        fstatat(file.as_fd(), "", AtFlags::EMPTY_PATH),
        fstatat(&dir, "f", AtFlags::empty()),
    ];
    assert_eq!(results, [Ok(glibc(&path)); 17]);
    assert_eq!(
        [rawstat::fstat(&file), rawstat::fstat(file.as_fd())].map(|it| it.map(|it| it.st_size)),
        [Ok(1); 2]
    );
    assert_eq!(
        std::io::Error::from(stat("").unwrap_err()).kind(),
        std::io::ErrorKind::NotFound
    );
}
