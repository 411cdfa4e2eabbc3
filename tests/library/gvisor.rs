//! Under Debian 12's gVisor, which has statx but not all of its flags. The contract's tests run
//! there too.

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Stat, StatxMask, statx};

use crate::oracle::glibc;
use crate::process;

#[test]
#[ignore = "needs gVisor; cargo xtask test fetches it"]
fn its_birth_time_of_zero_is_unknown() {
    let status = statx(AT_FDCWD, c"/etc/passwd", AtFlags::empty(), StatxMask::ALL).unwrap();
    assert_eq!(status.btime(), None);
}

#[test]
#[ignore = "needs gVisor; cargo xtask test fetches it"]
fn the_flags_that_it_rejects_lead_to_the_fallback() {
    assert!(
        crate::caller::statx_rejects_no_automount(),
        "this kernel takes the flag, so the test would show nothing"
    );
    process::each(&[None, Some(Abi::ALL[1])], |abi| {
        abi.inspect(|abi| abi.pin().unwrap());
        let call =
            |flag| statx(AT_FDCWD, c"/dev/null", flag, StatxMask::ALL).and_then(Stat::try_from);
        for flag in [AtFlags::empty(), AtFlags::STATX_DONT_SYNC] {
            assert_eq!(call(flag | AtFlags::NO_AUTOMOUNT), Ok(glibc("/dev/null")));
        }
        // Only its statx can synchronise.
        let expected = abi.map_or(Ok(glibc("/dev/null")), |_| Err(Errno::EINVAL));
        assert_eq!(call(AtFlags::STATX_FORCE_SYNC), expected);
    });
    assert_eq!(Abi::Statx.stat(c"/dev/null"), Err(Errno::EINVAL));
}
