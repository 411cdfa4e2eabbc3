//! Under Debian 12's gVisor, which has statx but not all of its flags. The contract's tests run
//! there too.

use rawstat::{AT_FDCWD, Abi, AtFlags, Stat, StatxMask, statx};

use crate::oracle::glibc;
use crate::process;

#[test]
#[ignore = "needs gVisor; cargo xtask test fetches it"]
fn it_reports_a_birth_time_of_1970() {
    let status = statx(AT_FDCWD, c"/etc/passwd", AtFlags::empty(), StatxMask::ALL).unwrap();
    assert_eq!(status.btime(), Some(rawstat::Timespec::new(0, 0)));
}

#[test]
#[ignore = "needs gVisor; cargo xtask test fetches it"]
fn the_flags_that_it_rejects_do_not_fail_a_call() {
    let mut buffer = [0u64; 32];
    // SAFETY: a C string, and room for a struct statx.
    let raw = unsafe {
        libc::syscall(
            libc::SYS_statx,
            AT_FDCWD,
            c"/".as_ptr(),
            libc::AT_NO_AUTOMOUNT,
            0,
            buffer.as_mut_ptr(),
        )
    };
    assert_eq!(
        raw, -1,
        "this kernel takes the flag, so the test would show nothing"
    );
    process::each(&[None, Some(Abi::Statx), Some(Abi::ALL[1])], |abi| {
        abi.inspect(|abi| abi.pin().unwrap());
        for flag in [
            AtFlags::empty(),
            AtFlags::STATX_FORCE_SYNC,
            AtFlags::STATX_DONT_SYNC,
        ] {
            let result = statx(
                AT_FDCWD,
                c"/dev/null",
                flag | AtFlags::NO_AUTOMOUNT,
                StatxMask::ALL,
            );
            assert_eq!(
                result.map(Stat::from),
                Ok(glibc("/dev/null")),
                "{abi:?} {flag:?}"
            );
        }
    });
}
