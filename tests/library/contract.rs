//! Every flag and error of stat(2), on every ABI.

use std::fs::{self, File, OpenOptions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::net::UnixStream;
use std::path::Path;

use rawstat::{AT_FDCWD, AtFlags, Errno, FileType};

use crate::oracle::{check, check_at, check_fstat, glibc, glibc_fd};
use crate::support::ok;
use crate::support::scratch::Scratch;
use crate::{caller, process};

const NONE: AtFlags = AtFlags::empty();
/// A descriptor that is not open.
const CLOSED: i32 = 999;

fn handle(path: &Path) -> File {
    OpenOptions::new()
        .read(true)
        .custom_flags(libc::O_PATH | libc::O_NOFOLLOW)
        .open(path)
        .unwrap()
}

#[test]
fn stat_follows_a_link_and_lstat_describes_it() {
    let scratch = Scratch::new();
    let file = scratch.file("the file", "12345");
    let link = scratch.link("link", "the file");
    for caller in caller::all(&scratch) {
        check(caller, caller.stat(&link), glibc(&file));
        check_at(caller, AT_FDCWD, &link, NONE, &file);
        check_at(caller, AT_FDCWD, &link, AtFlags::NO_AUTOMOUNT, &file);
        check(caller, caller.lstat(&link), glibc(&link));
        check_at(caller, AT_FDCWD, &link, AtFlags::SYMLINK_NOFOLLOW, &link);
        assert_eq!(
            (
                caller.stat(&link).unwrap().st_size,
                caller.lstat(&link).unwrap().st_size
            ),
            (5, 8)
        );
    }
}

#[test]
fn all_seven_file_types() {
    let scratch = require!(Scratch::as_root());
    let files = [
        (scratch.file("f", "x"), FileType::Regular),
        (scratch.dir("d"), FileType::Directory),
        (scratch.link("l", "nowhere"), FileType::Symlink),
        (scratch.node("p", libc::S_IFIFO, 0, 0), FileType::Fifo),
        (scratch.socket("s"), FileType::Socket),
        (scratch.node("c", libc::S_IFCHR, 1, 3), FileType::CharDevice),
        (
            scratch.node("b", libc::S_IFBLK, 7, 0),
            FileType::BlockDevice,
        ),
    ];
    for caller in caller::all(&scratch) {
        for (path, kind) in &files {
            let open = handle(path);
            assert_eq!(caller.lstat(path).unwrap().file_type(), *kind);
            check(caller, caller.lstat(path), glibc(path));
            check_fstat(caller, open.as_raw_fd(), glibc(path));
            check_at(caller, open.as_raw_fd(), "", AtFlags::EMPTY_PATH, path);
        }
    }
}

#[test]
fn fstat_on_files_with_no_name() {
    let scratch = Scratch::new();
    let unlinked = File::open(scratch.file("gone", "abc")).unwrap();
    fs::remove_file(scratch.path("gone")).unwrap();
    let (socket, _peer) = UnixStream::pair().unwrap();
    let mut pipe = [0; 2];
    // SAFETY: there is room for two descriptors.
    ok(unsafe { libc::pipe2(pipe.as_mut_ptr(), libc::O_CLOEXEC) });
    for (fd, kind) in [
        (unlinked.as_raw_fd(), FileType::Regular),
        (socket.as_raw_fd(), FileType::Socket),
        (pipe[0], FileType::Fifo),
    ] {
        assert_eq!(rawstat::fstat(fd).unwrap().file_type(), kind);
        caller::all(&scratch)
            .into_iter()
            .for_each(|caller| check_fstat(caller, fd, glibc_fd(fd)));
    }
    assert_eq!(rawstat::fstat(unlinked.as_raw_fd()).unwrap().st_nlink, 0);
}

#[test]
fn a_descriptor_that_is_negative_or_closed() {
    for caller in caller::all(&Scratch::new()) {
        for fd in [AT_FDCWD, -1, -2, i32::MIN, CLOSED, i32::MAX] {
            assert_eq!(caller.fstat(fd), Err(Errno::EBADF), "{caller:?} {fd}");
        }
        assert_eq!(
            caller.fstatat(CLOSED, "", AtFlags::EMPTY_PATH),
            Err(Errno::EBADF),
            "{caller:?}"
        );
    }
}

#[test]
fn a_relative_path_starts_at_dirfd() {
    let scratch = Scratch::new();
    let dir = handle(&scratch.dir("d"));
    let file = scratch.file("d/f", "x");
    let link = scratch.link("d/l", "f");
    let (dirfd, not_a_directory) = (dir.as_raw_fd(), handle(&file));
    for caller in caller::all(&scratch) {
        if caller.is_legacy() {
            // Even a name that exists in the working directory.
            for name in ["f", "."] {
                assert_eq!(
                    caller.fstatat(dirfd, name, NONE),
                    Err(Errno::ENOSYS),
                    "{caller:?}"
                );
            }
            continue;
        }
        check_at(caller, dirfd, "l", NONE, &file);
        check_at(caller, dirfd, "l", AtFlags::SYMLINK_NOFOLLOW, &link);
        check_at(caller, dirfd, "f", AtFlags::EMPTY_PATH, &file);
        assert_eq!(
            caller.fstatat(CLOSED, "f", NONE),
            Err(Errno::EBADF),
            "{caller:?}"
        );
        assert_eq!(
            caller.fstatat(not_a_directory.as_raw_fd(), "f", NONE),
            Err(Errno::ENOTDIR),
            "{caller:?}"
        );
    }
}

#[test]
fn an_absolute_path_ignores_dirfd() {
    let scratch = Scratch::new();
    let file = scratch.file("f", "x");
    for caller in caller::all(&scratch) {
        for (dirfd, flags) in [(CLOSED, NONE), (-1, NONE), (0, AtFlags::EMPTY_PATH)] {
            check_at(caller, dirfd, &file, flags, &file);
        }
    }
}

#[test]
fn at_fdcwd_is_the_working_directory() {
    process::alone(|| {
        let scratch = Scratch::new();
        let file = scratch.file("f", "x");
        std::env::set_current_dir(scratch.root()).unwrap();
        for caller in caller::all(&scratch) {
            check(caller, caller.stat("f"), glibc(&file));
            check_at(caller, AT_FDCWD, "f", NONE, &file);
            check_at(caller, AT_FDCWD, "f", AtFlags::EMPTY_PATH, &file);
            check_at(caller, AT_FDCWD, "", AtFlags::EMPTY_PATH, scratch.root());
        }
    });
}

#[test]
fn errors_of_the_path() {
    let scratch = Scratch::new();
    let file = scratch.file("f", "");
    let dangling = scratch.link("dangling", "nowhere");
    let looping = scratch.link("loop", "loop");
    let cases = [
        ("".into(), Errno::ENOENT),
        (scratch.path("missing"), Errno::ENOENT),
        (dangling.join("x"), Errno::ENOENT),
        (file.join("x"), Errno::ENOTDIR),
        (file.join(""), Errno::ENOTDIR),
        (looping.join("x"), Errno::ELOOP),
        (scratch.path("n".repeat(256)), Errno::ENAMETOOLONG),
        ("/".repeat(4096).into(), Errno::ENAMETOOLONG),
    ];
    for caller in caller::all(&scratch) {
        for (path, errno) in &cases {
            let results = [
                caller.stat(path),
                caller.lstat(path),
                caller.fstatat(AT_FDCWD, path, NONE),
                caller.fstatat(0, path, NONE),
            ];
            assert_eq!(results, [Err(*errno); 4], "{caller:?} {path:?}");
        }
        assert_eq!(
            [caller.stat(&dangling), caller.stat(&looping)],
            [Err(Errno::ENOENT), Err(Errno::ELOOP)],
            "{caller:?}"
        );
        assert!(
            caller.lstat(&dangling).is_ok() && caller.lstat(&looping).is_ok(),
            "{caller:?}"
        );
    }
}

#[test]
fn directories_need_search_permission_and_the_file_none() {
    let scratch = Scratch::new();
    scratch.dir("closed");
    let hidden = scratch.file("closed/f", "");
    let unreadable = scratch.chmod(scratch.file("unreadable", ""), 0);
    scratch.chmod(scratch.path("closed"), 0o600);
    // SAFETY: it takes a number. It drops root's right to search, for this thread alone.
    let before = unsafe { libc::setfsuid(65534) };
    require!(crate::support::needs(before != -1, "setfsuid"));
    for caller in caller::all(&scratch) {
        assert_eq!(
            [
                caller.stat(&hidden),
                caller.lstat(&hidden),
                caller.fstatat(-1, &hidden, NONE)
            ],
            [Err(Errno::EACCES); 3],
            "{caller:?}"
        );
        check(caller, caller.stat(&unreadable), glibc(&unreadable));
        if caller.is_legacy() {
            // That path leads to the closed directory only from the working directory.
            let relative = "../".repeat(40) + hidden.to_str().unwrap();
            assert_eq!(caller.fstatat(0, relative, NONE), Err(Errno::ENOSYS));
        }
    }
    // SAFETY: as above.
    unsafe { libc::setfsuid(before as u32) };
    scratch.chmod(scratch.path("closed"), 0o700);
}

/// Kernels differ here: new ones ignore unknown flags beside an empty path.
#[test]
fn every_other_flag_is_invalid() {
    let scratch = Scratch::new();
    let dir = handle(scratch.root());
    for caller in caller::all(&scratch) {
        for flag in (0..32)
            .map(|bit| 1 << bit)
            .filter(|flag| flag & 0x1900 == 0)
            .map(AtFlags::from_bits_retain)
        {
            assert_eq!(
                caller.fstatat(AT_FDCWD, scratch.root(), flag),
                Err(Errno::EINVAL),
                "{caller:?} {flag:?}"
            );
            assert_eq!(
                caller.fstatat(dir.as_raw_fd(), "", flag | AtFlags::EMPTY_PATH),
                Err(Errno::EINVAL),
                "{caller:?} {flag:?}"
            );
        }
    }
}
