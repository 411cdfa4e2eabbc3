//! What only i386 has: two more ABIs, and two ways to make a system call.

use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{ENOSYS, SYS_fstat, SYS_lstat, SYS_oldfstat, SYS_oldlstat, SYS_oldstat, SYS_stat};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, fstat, fstatat, lstat, stat};

use super::watch::Watch;
use super::{OLDER, STATX, confined, extended};
use crate::caller::Caller;
use crate::oracle::{check, glibc};
use crate::process;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seccomp::{KILL, fail_with, filter};

const NEW: [libc::c_long; 3] = [SYS_stat, SYS_lstat, SYS_fstat];
const OLD: [libc::c_long; 3] = [SYS_oldstat, SYS_oldlstat, SYS_oldfstat];

/// On a 64-bit kernel, oldstat would report this file as 1 GiB.
#[test]
fn the_fallback_never_reaches_newstat_or_oldstat() {
    process::filtered(&[()], |()| {
        let scratch = Scratch::new();
        let large = &*c_path(scratch.sparse("large", 5 << 30));
        confined(|| {
            filter(&[NEW, OLD].concat(), KILL);
            filter(&[STATX, OLDER[3]], fail_with(ENOSYS));
            assert_eq!(stat(large).unwrap().st_size, 5 << 30);
            assert_eq!(
                fstatat(AT_FDCWD, large, AtFlags::empty()),
                Err(Errno::ENOSYS)
            );
            filter(&OLDER, fail_with(ENOSYS));
            assert_eq!(
                [stat(large), lstat(large), fstat(0)],
                [Err(Errno::ENOSYS); 3]
            );
        });
    });
}

#[test]
fn a_pinned_abi_without_an_at_form_serves_what_it_can() {
    process::filtered(&[Abi::Newstat, Abi::Oldstat], |&abi| {
        let scratch = require!(Scratch::as_root());
        let path = scratch.dated("f", (-5, 6));
        let (file, truth, path) = (File::open(&path).unwrap(), glibc(&path), &*c_path(&path));
        let fd = file.as_raw_fd();
        abi.pin().unwrap();
        confined(|| {
            filter(&[&[STATX][..], &OLDER].concat(), KILL);
            for result in [
                stat(path),
                lstat(path),
                fstat(fd),
                fstatat(-1, path, AtFlags::empty()),
                fstatat(fd, c"", AtFlags::EMPTY_PATH),
                extended(path).map(|it| it.to_stat_lossy()),
            ] {
                check(Caller(Some(abi)), result, truth);
            }
            assert_eq!(
                fstatat(fd, "relative", AtFlags::empty()),
                Err(Errno::ENOSYS)
            );
        });
    });
}

#[test]
fn int_0x80_and_kernel_vsyscall() {
    const AT_SYSINFO: usize = 32;
    process::filtered(&[()], |()| {
        // SAFETY: it takes a number.
        let entry = unsafe { libc::getauxval(AT_SYSINFO as _) } as usize;
        let (truth, watch) = (glibc("/dev/null"), Watch::start());
        let enters_through_the_vdso = || {
            let (result, calls) = watch.record(|| stat(c"/dev/null"));
            assert_eq!((result, calls.len()), (Ok(truth), 1));
            (entry..entry + 64).contains(&(calls[0].instruction_pointer as usize))
        };
        assert_eq!(enters_through_the_vdso(), cfg!(feature = "std"));
        for (vector, fast) in [
            ([6, 4096, AT_SYSINFO, entry, 0, 0], true),
            ([6, 4096, 0, 0, AT_SYSINFO, entry], false),
        ] {
            // SAFETY: the pairs end with AT_NULL, and the address is the kernel's.
            watch.expect(&[], || unsafe { rawstat::set_auxv(vector.as_ptr()) });
            assert_eq!(enters_through_the_vdso(), fast);
        }
    });
}
