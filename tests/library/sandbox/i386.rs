//! What only i386 has: two more ABIs to fall back to, and two ways to make a system call.

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::AsRawFd;

use libc::{
    ENOSYS, SYS_fstat, SYS_lstat, SYS_oldfstat, SYS_oldlstat, SYS_oldstat, SYS_stat, SYS_stat64,
};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, fstat, fstatat, lstat, stat};

use super::watch::{Watch, is_about};
use super::{OLDER, STATX, confined, extended};
use crate::caller::Caller;
use crate::oracle::{check, glibc};
use crate::process;
use crate::support::scratch::{Scratch, c_path};
use crate::support::seccomp::{KILL, fail_with, filter};

const NEW: [libc::c_long; 3] = [SYS_stat, SYS_lstat, SYS_fstat];
const OLD: [libc::c_long; 3] = [SYS_oldstat, SYS_oldlstat, SYS_oldfstat];

#[test]
fn enosys_leads_to_newstat_and_then_oldstat() {
    process::filtered(&[Abi::Newstat, Abi::Oldstat], |&abi| {
        let scratch = require!(Scratch::as_root());
        let path = scratch.dated("f", (-5, 6));
        let (file, truth, path) = (File::open(&path).unwrap(), glibc(&path), &*c_path(&path));
        let absent = [
            &[STATX][..],
            &OLDER,
            if abi == Abi::Oldstat { &NEW } else { &[] },
        ]
        .concat();
        let all_calls = || {
            let fd = file.as_raw_fd();
            let at = [
                fstatat(-1, path, AtFlags::empty()),
                fstatat(fd, c"", AtFlags::EMPTY_PATH),
                extended(path).map(Into::into),
            ];
            [stat(path), lstat(path), fstat(fd)]
                .into_iter()
                .chain(at)
                .for_each(|result| check(Caller(Some(abi)), result, truth));
        };
        confined(|| {
            filter(&absent, fail_with(ENOSYS));
            all_calls();
            filter(&absent, KILL);
            all_calls();
            assert_eq!(Abi::current(), abi);
            assert_eq!(
                fstatat(file.as_raw_fd(), "relative", AtFlags::empty()),
                Err(Errno::ENOSYS)
            );
            assert_eq!((fstat(AT_FDCWD), Abi::current()), (Err(Errno::EBADF), abi));
        });
    });
}

#[test]
fn no_other_error_leads_there() {
    static ODD: &CStr = c"/odd";
    process::filtered(&[()], |()| {
        filter(&[STATX], fail_with(ENOSYS));
        filter(&[NEW, OLD].concat(), KILL);
        let watch = Watch::injecting(|call| is_about(call, ODD).then_some(-i64::from(ENOSYS)));
        assert_eq!(stat("/no/such/file"), Err(Errno::ENOENT));
        assert_eq!(
            watch.expect(&[SYS_stat64, SYS_stat64], || stat(ODD)),
            Err(Errno::ENOSYS)
        );
        watch.expect(&[SYS_stat64], || stat("/")).unwrap();
        filter(&[SYS_stat64], fail_with(libc::EPERM));
        assert_eq!(
            (stat("/"), Abi::current()),
            (Err(Errno::EPERM), Abi::Stat64)
        );
    });
}

#[test]
fn stat64_is_still_used_if_fstatat64_is_missing() {
    process::filtered(&[()], |()| {
        let scratch = Scratch::new();
        let large = &*c_path(scratch.sparse("large", 5 << 30));
        confined(|| {
            filter(&[STATX, OLDER[3]], fail_with(ENOSYS));
            assert_eq!(
                fstatat(AT_FDCWD, large, AtFlags::empty()),
                Err(Errno::EOVERFLOW)
            );
            assert_eq!(stat(large).unwrap().st_size, 5 << 30);
        });
    });
}

#[test]
fn with_no_abi_at_all_the_error_is_enosys() {
    process::filtered(&[()], |()| {
        filter(
            &[&[STATX][..], &OLDER, &NEW, &OLD].concat(),
            fail_with(ENOSYS),
        );
        assert_eq!([stat("/"), stat("/"), fstat(0)], [Err(Errno::ENOSYS); 3]);
    });
}

#[test]
fn a_probe_that_succeeds_without_running_leads_to_an_errno() {
    process::filtered(&[()], |()| {
        let directory = File::open("/dev").unwrap();
        filter(&[STATX, OLDER[3]], fail_with(ENOSYS));
        filter(&[SYS_stat], fail_with(0));
        assert_eq!(
            fstatat(directory.as_raw_fd(), "null", AtFlags::empty()),
            Err(Errno::ENOSYS)
        );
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
