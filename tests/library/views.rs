//! The typed views, against glibc's.

use std::ffi::CStr;

use proptest::prelude::*;
use rawstat::{Errno, FileType, Permissions, Timespec, major, makedev, minor};

use crate::support::seeded;

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn device_numbers_are_glibcs(device: u64, high: u32, low: u32) {
        prop_assert_eq!((major(device), minor(device)), (libc::major(device), libc::minor(device)));
        prop_assert_eq!(makedev(high, low), libc::makedev(high, low));
    }

    #[test]
    fn times_are_in_the_order_of_their_nanoseconds(a in (-3..3i64, 0..1_000_000_000u32), b in (-3..3i64, 0..1_000_000_000u32)) {
        let total = |(seconds, nanos): (i64, u32)| seconds * 1_000_000_000 + i64::from(nanos);
        prop_assert_eq!(Timespec::new(a.0, a.1).cmp(&Timespec::new(b.0, b.1)), total(a).cmp(&total(b)));
    }
}

#[test]
fn messages_are_glibcs() {
    for raw in (1..=140).chain([4095]) {
        let mut text = [0; 100];
        // SAFETY: it writes a C string of at most that size.
        let text = unsafe {
            libc::strerror_r(raw, text.as_mut_ptr(), text.len());
            CStr::from_ptr(text.as_ptr())
        };
        assert_eq!(Errno::from_raw(raw).to_string(), text.to_str().unwrap());
    }
    let error: &dyn std::error::Error = &Errno::ENOENT;
    assert_eq!(format!("{error:?} {:?}", Errno::from_raw(41)), "ENOENT Errno(41)");
}

#[test]
fn modes_are_written_as_ls_does() {
    let cases = [
        (0o100644, "-rw-r--r--"),
        (0o040000, "d---------"),
        (0o127777, "lrwsrwsrwt"),
        (0o017666, "prwSrwSrwT"),
        (0o140421, "sr---w---x"),
        (0o024100, "c--s------"),
        (0o062010, "b-----s---"),
        (0o000600, "?rw-------"),
    ];
    for (mode, text) in cases {
        assert_eq!(format!("{}{}", FileType::from_mode(mode).letter(), Permissions::from_mode(mode)), text);
    }
}

#[cfg(feature = "std")]
#[test]
fn system_time_takes_damaged_nanoseconds() {
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    let convert = |seconds, nanos| SystemTime::try_from(Timespec::new(seconds, nanos));
    assert_eq!(convert(-2, 999_500_000), Ok(UNIX_EPOCH - Duration::from_micros(1_000_500)));
    assert_eq!(convert(1, u32::MAX), Ok(UNIX_EPOCH + Duration::new(5, 294_967_295)));
    assert_eq!(convert(i64::MAX, 1_000_000_000), Err(Errno::EOVERFLOW));
}
