//! A user's program, to be run under Miri with isolation disabled. Without the feature `std` it is
//! `no_std`. xtask creates the directory `$FILES`, which is also the working directory, with a file
//! of five bytes and a link to it.

#![cfg_attr(not(feature = "std"), no_std, no_main)]

use core::ffi::{c_char, c_int};

use rawstat::*;

unsafe extern "C" {
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
}

fn check(abi: Option<Abi>) {
    // SAFETY: it is a C string.
    let fd = unsafe { open(c"file".as_ptr(), 0) };
    let describe = |status: Stat| (status.file_type(), status.st_size, status.st_mtim.tv_sec);
    let (none, empty) = (AtFlags::empty(), AtFlags::EMPTY_PATH);
    for result in [
        stat("link"),
        lstat(c"file"),
        fstat(fd),
        fstatat(AT_FDCWD, "link", none),
        fstatat(-1, concat!(env!("FILES"), "/file"), none),
        fstatat(fd, "", empty),
        // Miri does not fill every basic field.
        statx(AT_FDCWD, "link", none, StatxMask::ALL).map(Statx::to_stat_lossy),
    ] {
        assert_eq!(
            result.map(describe),
            Ok((FileType::Regular, 5, 1_000_000_000)),
            "{abi:?}"
        );
    }
    assert!(lstat("link").unwrap().is_symlink());
    assert!(fstatat(AT_FDCWD, "", empty).unwrap().is_dir());
    assert_eq!(
        statx(fd, "", empty, StatxMask::ALL).unwrap().size(),
        Some(5)
    );
    assert_eq!([stat("missing"), stat("")], [Err(Errno::ENOENT); 2]);
    assert_eq!(stat("file/x"), Err(Errno::ENOTDIR));
    assert_eq!(
        [fstat(AT_FDCWD), fstatat(-1, "file", none)],
        [Err(Errno::EBADF); 2]
    );
}

fn main() {
    // A first call that fails is followed by a probe, which must find statx working.
    let first = statx(999, "", AtFlags::EMPTY_PATH, StatxMask::ALL);
    assert_eq!(first, Err(Errno::EBADF));
    assert!(
        statx(AT_FDCWD, "file", AtFlags::empty(), StatxMask::ALL)
            .unwrap()
            .mask()
            != StatxMask::BASIC_STATS
    );
    check(None);
    // The ABIs after these two cannot hold every inode number.
    for &abi in &Abi::ALL[..2] {
        abi.pin().unwrap();
        check(Some(abi));
    }
}

#[cfg(not(feature = "std"))]
mod runtime {
    #[unsafe(no_mangle)]
    fn miri_start(_: isize, _: *const *const u8) -> isize {
        super::main();
        0
    }

    #[panic_handler]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        unsafe extern "C" {
            safe fn abort() -> !;
        }
        abort()
    }
}
