// manual.rs appends this to the recipe for a libc written in Rust.

#[test]
fn the_c_names_reach_rawstat() {
    let (path, cwd) = (c"/dev/null".as_ptr(), libc::AT_FDCWD);
    let file = std::fs::File::open("/dev/null").unwrap();
    let fd = std::os::fd::AsRawFd::as_raw_fd(&file);
    macro_rules! filled {
        ($struct:ident, |$status:ident| $call:expr) => {
            // SAFETY: the struct has only integers, and the call gets a C string.
            unsafe {
                let mut filled: libc::$struct = std::mem::zeroed();
                let $status = &raw mut filled;
                assert_eq!($call, 0);
                filled
            }
        };
    }
    let devices = [
        filled!(stat, |to| libc::stat(path, to)).st_rdev,
        filled!(stat, |to| libc::lstat(path, to)).st_rdev,
        filled!(stat, |to| libc::fstat(fd, to)).st_rdev,
        filled!(stat, |to| libc::fstatat(cwd, path, to, 0)).st_rdev,
        filled!(stat64, |to| libc::stat64(path, to)).st_rdev,
        filled!(stat64, |to| libc::lstat64(path, to)).st_rdev,
        filled!(stat64, |to| libc::fstat64(fd, to)).st_rdev,
        filled!(stat64, |to| libc::fstatat64(cwd, path, to, 0)).st_rdev,
    ];
    assert_eq!(devices, [libc::makedev(1, 3); 8]);
    let missing = std::fs::metadata("/no/such/file").unwrap_err();
    assert_eq!(missing.raw_os_error(), Some(libc::ENOENT));

    // Only rawstat's statx obeys a pin, and then has no mount ID.
    let mask = || filled!(statx, |to| libc::statx(cwd, path, 0, 0x17ff, to)).stx_mask;
    assert_ne!(mask(), libc::STATX_BASIC_STATS);
    rawstat::Abi::ALL[1].pin().unwrap();
    assert_eq!(mask(), libc::STATX_BASIC_STATS);
}
