//! The functions of rawstat.h, called from Rust. tests/c links the archives into C programs.

use std::ffi::{c_char, c_void};
use std::fs::File;
use std::os::fd::AsRawFd;
use std::ptr::{null, null_mut};

use libc::{AT_FDCWD, AT_SYMLINK_NOFOLLOW, EBADF, EFAULT, EINVAL, ENOENT, ENOSYS};
use rawstat::{Abi, Stat, Statx};

use crate::oracle::glibc;
use crate::process;
use crate::support::scratch::{Scratch, c_path};
use crate::support::target;

// These accept any pointer that the tests pass: null, or a valid one.
unsafe extern "C" {
    safe fn rawstat_stat(path: *const c_char, status: *mut Stat) -> i32;
    safe fn rawstat_lstat(path: *const c_char, status: *mut Stat) -> i32;
    safe fn rawstat_fstat(fd: i32, status: *mut Stat) -> i32;
    safe fn rawstat_fstatat(fd: i32, path: *const c_char, status: *mut Stat, flags: i32) -> i32;
    safe fn rawstat_statx(
        fd: i32,
        path: *const c_char,
        flags: i32,
        mask: u32,
        to: *mut Statx,
    ) -> i32;
    safe fn rawstat_abi_current() -> i32;
    safe fn rawstat_abi_pin(abi: i32) -> i32;
    safe fn rawstat_set_auxv(auxv: *const c_void);
}

/// The status that `call` stores, or what it returns instead of 0.
fn stored(call: impl FnOnce(*mut Stat) -> i32) -> Result<Stat, i32> {
    let mut status = Stat::new();
    match call(&raw mut status) {
        0 => Ok(status),
        code => Err(code),
    }
}

#[test]
fn each_function_describes_its_own_file() {
    let scratch = Scratch::new();
    let (file, link) = scratch.file_and_link();
    let open = File::open(&file).unwrap();
    let path = c_path(&link);
    let (dirfd, name) = scratch.at("link");
    let name = name.as_ptr();
    let (file, link) = (Ok(glibc(file)), Ok(glibc(link)));

    rawstat_set_auxv(null());
    assert_eq!(stored(|to| rawstat_stat(path.as_ptr(), to)), file);
    assert_eq!(stored(|to| rawstat_lstat(path.as_ptr(), to)), link);
    let by_fd = stored(|to| rawstat_fstat(open.as_raw_fd(), to));
    assert_eq!(by_fd, file);
    for (flags, expected) in [(0, file), (AT_SYMLINK_NOFOLLOW, link)] {
        assert_eq!(
            stored(|to| rawstat_fstatat(dirfd, name, to, flags)),
            expected
        );
        let mut status = Statx::new(Stat::new());
        assert_eq!(rawstat_statx(dirfd, name, flags, 0xfff, &raw mut status), 0);
        assert_eq!(Ok(status.to_stat_lossy()), expected);
    }
}

/// Memory for arguments that overlap, which starts with `bytes`. Only Miri sees a fault in that.
fn shared(bytes: &[u8]) -> *mut u8 {
    static KEPT: std::sync::Mutex<Vec<Vec<u64>>> = std::sync::Mutex::new(Vec::new());
    let mut kept = KEPT.lock().unwrap();
    kept.push(vec![0; 32]);
    let start: *mut u8 = kept.last_mut().unwrap().as_mut_ptr().cast();
    // SAFETY: the tests pass less than 256 bytes.
    unsafe { start.copy_from(bytes.as_ptr(), bytes.len()) };
    start
}

#[test]
fn the_status_may_overwrite_the_path() {
    let calls: [fn(*mut u8) -> i32; 4] = [
        |it| rawstat_stat(it.cast(), it.cast()),
        |it| rawstat_lstat(it.cast(), it.cast()),
        |it| rawstat_fstatat(AT_FDCWD, it.cast(), it.cast(), 0),
        |it| rawstat_statx(AT_FDCWD, it.cast(), 0, 0x7ff, it.cast()),
    ];
    for call in calls {
        let it = shared(b"/proc/version");
        assert_eq!(call(it), 0);
        // SAFETY: a `Statx` starts with a `Stat`, and any bytes are one.
        let status: Stat = unsafe { *it.cast() };
        assert_eq!(status.st_mode, 0o100444);
    }
}

#[test]
fn an_error_is_a_negative_errno() {
    let (root, mut status) = (c"/".as_ptr(), Statx::new(Stat::new()));
    assert_eq!(
        stored(|to| rawstat_stat(c"/no/such/file".as_ptr(), to)),
        Err(-ENOENT)
    );
    assert_eq!(stored(|to| rawstat_lstat(null(), to)), Err(-EFAULT));
    assert_eq!(stored(|to| rawstat_fstat(AT_FDCWD, to)), Err(-EBADF));
    assert_eq!(
        stored(|to| rawstat_fstatat(0, root, to, 0x2000)),
        Err(-EINVAL)
    );
    assert_eq!(rawstat_statx(0, root, 0, 1 << 31, &raw mut status), -EINVAL);
    assert_eq!(rawstat_stat(root, null_mut()), -EFAULT);
    for flags in [i32::MIN, 1 << 16] {
        assert_eq!(
            stored(|to| rawstat_fstatat(0, root, to, flags)),
            Err(-EINVAL)
        );
        assert_eq!(rawstat_statx(0, root, flags, 0, &raw mut status), -EINVAL);
    }
    assert_eq!(
        [-255, 257, 65537].map(|abi| rawstat_abi_pin(abi)),
        [-ENOSYS; 3]
    );
}

#[test]
fn pinning_takes_the_headers_numbers() {
    process::alone(|| {
        let names = ["", "statx", "stat64", "newstat", "oldstat", ""];
        for (number, name) in (0..).zip(names) {
            if target::abis().contains(&name) {
                assert_eq!(
                    (rawstat_abi_pin(number), rawstat_abi_current()),
                    (0, number)
                );
                assert_eq!(Abi::current().name(), name);
                // Miri would report it.
                if !cfg!(miri) && target::has_abi(name) {
                    let invalid = std::ptr::without_provenance(1);
                    assert_eq!(
                        stored(|to| rawstat_fstatat(0, invalid, to, 0)),
                        Err(-EFAULT)
                    );
                }
            } else {
                assert_eq!(rawstat_abi_pin(number), -ENOSYS);
            }
        }
        // Under Miri the other tests share this process.
        Abi::Statx.pin().unwrap();
    });
}

#[cfg(feature = "layouts")]
mod layouts {
    use libc::{EOVERFLOW, ERANGE};

    use super::*;

    #[repr(C)]
    #[derive(Default, PartialEq, Debug)]
    struct Arguments([u64; 2], [i32; 4]);

    #[repr(C)]
    #[derive(PartialEq, Debug)]
    struct Target(*const c_char, i32, i32);

    type Name = *const c_char;

    unsafe extern "C" {
        safe fn rawstat_layout_size(name: Name, abi: i32) -> i32;
        safe fn rawstat_layout_loses(name: Name, abi: i32, status: *const Stat) -> i32;
        safe fn rawstat_layout_encode(
            name: Name,
            abi: i32,
            status: *const Stat,
            to: *mut u8,
            room: usize,
        ) -> i32;
        safe fn rawstat_layout_encode_statx(
            name: Name,
            abi: i32,
            status: *const Statx,
            to: *mut u8,
            room: usize,
        ) -> i32;
        safe fn rawstat_layout_decode(
            name: Name,
            abi: i32,
            from: *const u8,
            length: usize,
            to: *mut Stat,
        ) -> i32;
        safe fn rawstat_layout_decode_statx(
            name: Name,
            abi: i32,
            from: *const u8,
            length: usize,
            to: *mut Statx,
        ) -> i32;
        safe fn rawstat_layout_call(name: Name, number: u32, abi: &mut i32) -> i32;
        safe fn rawstat_layout_calls(name: Name, numbers: *mut u32, room: usize) -> i32;
        safe fn rawstat_layout_arguments(
            name: Name,
            number: u32,
            registers: *const [u64; 6],
            to: *mut Arguments,
        ) -> i32;
        safe fn rawstat_layout_target(
            name: Name,
            number: u32,
            it: *const Arguments,
            path: Name,
            to: *mut Target,
        ) -> i32;
        safe fn rawstat_layout_encode_call(
            name: Name,
            number: u32,
            status: *const Statx,
            to: *mut u8,
            room: usize,
        ) -> i32;
        safe fn rawstat_layout_serve_unconfined(
            name: Name,
            number: u32,
            it: *const Arguments,
            path: Name,
            to: *mut u8,
            room: usize,
        ) -> i32;
        safe fn rawstat_layout_errno_to(name: Name, number: i32) -> i32;
        safe fn rawstat_layout_errno_from(name: Name, number: i32) -> i32;
    }

    const MIPS: Name = c"mips".as_ptr();
    const STAT64: i32 = 2;
    const NEWSTAT: i32 = 3;

    #[test]
    fn a_struct_is_encoded_and_decoded() {
        let status = Stat {
            st_size: 5 << 30,
            ..Stat::new()
        };
        let mut bytes = [0xaa; 256];
        let to = bytes.as_mut_ptr();
        assert_eq!(rawstat_layout_size(MIPS, STAT64), 104);
        assert_eq!(
            [STAT64, NEWSTAT].map(|abi| rawstat_layout_loses(MIPS, abi, &status)),
            [0, 1]
        );
        assert_eq!(
            rawstat_layout_encode(MIPS, NEWSTAT, &status, to, 256),
            -EOVERFLOW
        );
        assert_eq!(
            rawstat_layout_encode(MIPS, STAT64, &status, to, 103),
            -ERANGE
        );
        assert_eq!(
            rawstat_layout_encode(MIPS, STAT64, &status, null_mut(), 104),
            -EFAULT
        );
        assert_eq!(rawstat_layout_encode(MIPS, STAT64, &status, to, 104), 104);
        assert_eq!(
            stored(|it| rawstat_layout_decode(MIPS, STAT64, to, 104, it)),
            Ok(status)
        );
        assert_eq!(
            rawstat_layout_decode(MIPS, STAT64, to, 104, null_mut()),
            -EFAULT
        );
        let mut extended = Statx::new(Stat::new());
        assert_eq!(
            rawstat_layout_decode_statx(MIPS, STAT64, to, 104, &mut extended),
            0
        );
        assert_eq!(
            rawstat_layout_encode_call(MIPS, 4366, &extended, to, 256),
            256
        );
        assert_eq!(bytes[40..48], (5u64 << 30).to_be_bytes());
        let names = [null(), c"vax".as_ptr(), c"s390x".as_ptr()];
        assert_eq!(
            names.map(|it| rawstat_layout_size(it, STAT64)),
            [-EFAULT, -EINVAL, -ENOSYS]
        );
    }

    #[test]
    fn a_result_may_overwrite_any_argument() {
        let it = shared(&[]);
        let status = Stat {
            st_size: 7,
            ..Stat::new()
        };
        let encoders: [&dyn Fn() -> i32; 3] = [
            &|| rawstat_layout_encode(MIPS, STAT64, it.cast(), it, 256),
            &|| rawstat_layout_encode_statx(MIPS, STAT64, it.cast(), it, 256),
            &|| rawstat_layout_encode_call(MIPS, 4213, it.cast(), it, 256),
        ];
        // SAFETY: it is aligned and has 256 bytes, and any bytes are a `Stat`.
        let (write, read) = (
            || unsafe { *it.cast() = Statx::new(status) },
            || unsafe { *it.cast::<Stat>() },
        );
        for encode in encoders {
            write();
            assert_eq!(encode(), 104);
            assert_eq!(
                (
                    rawstat_layout_decode(MIPS, STAT64, it, 104, it.cast()),
                    read()
                ),
                (0, status)
            );
            assert_eq!(encode(), 104);
            assert_eq!(
                (
                    rawstat_layout_decode_statx(MIPS, STAT64, it, 104, it.cast()),
                    read()
                ),
                (0, status)
            );
        }
        let name = shared(b"mips");
        assert_eq!(
            rawstat_layout_encode(name.cast(), STAT64, &status, name, 256),
            104
        );

        // Both the arguments and the path.
        for offset in [0, 32] {
            let fresh = || {
                let it = shared(&[&[0; 32][..], b"/proc/version"].concat());
                assert_eq!(
                    rawstat_layout_arguments(MIPS, 4213, it.cast(), it.cast()),
                    0
                );
                (it, it.wrapping_add(32).cast(), it.wrapping_add(offset))
            };
            let (it, path, to) = fresh();
            assert_eq!(
                rawstat_layout_target(MIPS, 4213, it.cast(), path, to.cast()),
                0
            );
            let (it, path, to) = fresh();
            assert_eq!(
                rawstat_layout_serve_unconfined(MIPS, 4213, it.cast(), path, to, 104),
                104
            );
        }
    }

    #[test]
    fn a_guests_call_is_decoded_validated_and_served() {
        let (mut abi, mut numbers, mut bytes) = (0, [0; 16], [0; 256]);
        assert_eq!(
            (rawstat_layout_call(MIPS, 4293, &mut abi), abi),
            (4, STAT64)
        );
        let list = numbers.as_mut_ptr();
        assert_eq!(
            [7, 8].map(|room| rawstat_layout_calls(MIPS, list, room)),
            [-ERANGE, 8]
        );
        assert_eq!(
            numbers[..8],
            [4366, 4213, 4214, 4215, 4293, 4106, 4107, 4108]
        );

        let (mut it, mut target) = (Arguments::default(), Target(null(), 0, 0));
        assert_eq!(
            rawstat_layout_arguments(MIPS, 4293, &[7, 0, 0x2000, 0x1000, 0, 0], &mut it),
            0
        );
        assert_eq!(it, Arguments([0, 0x2000], [7, 0x1000, 0x7ff, 1]));
        let path = c"/dev/null".as_ptr();
        for (path, expected) in [
            (null(), Target(null(), 7, 0)),
            (path, Target(path, AT_FDCWD, 1)),
        ] {
            assert_eq!(rawstat_layout_target(MIPS, 4293, &it, path, &mut target), 0);
            assert_eq!(target, expected);
        }
        if target::keeps_rdev() {
            let length =
                rawstat_layout_serve_unconfined(MIPS, 4293, &it, path, bytes.as_mut_ptr(), 256);
            assert_eq!((length, &bytes[40..44]), (104, &[0, 0, 1, 3][..]));
        }
        assert_eq!(
            rawstat_layout_target(MIPS, 4001, &it, path, &mut target),
            -ENOSYS
        );

        assert_eq!(
            [EOVERFLOW, 1, 0, -1].map(|it| rawstat_layout_errno_to(MIPS, it)),
            [79, 1, -EINVAL, -EINVAL]
        );
        assert_eq!(
            [79, 1, 0, -1].map(|it| rawstat_layout_errno_from(MIPS, it)),
            [EOVERFLOW, 1, -EINVAL, -EINVAL]
        );
    }
}
