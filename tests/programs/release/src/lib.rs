//! Optimised code that keeps values in registers across a stat call.
//!
//! If the system call destroys a register that the compiler considers preserved, these compute
//! wrong results. qemu-user preserves every register, so xtask runs them on real kernels.

#![cfg(test)]
#![cfg_attr(target_arch = "riscv64", feature(riscv_target_feature))]

use std::ffi::CStr;
use std::hint::black_box;
use std::os::unix::fs::MetadataExt;

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Stat, fstat, stat};

/// Its size is 0.
const EMPTY: &CStr = c"/dev/null";

/// The tests, with `$attribute` on each function that calls the library.
macro_rules! tests {
    ($module:ident, $attribute:meta) => {
        mod $module {
            use super::*;

            /// # Safety
            ///
            /// The processor must have the features that the attribute enables.
            #[inline(never)]
            #[$attribute]
            unsafe fn maxima(paths: &[&CStr], totals: &mut [u64]) {
                for path in paths {
                    if let Ok(status) = stat(path) {
                        for total in totals.iter_mut() {
                            *total = (*total).max(status.st_blksize);
                        }
                    }
                }
            }

            /// # Safety
            ///
            /// The processor must have the features that the attribute enables.
            #[inline(never)]
            #[$attribute]
            unsafe fn statuses(paths: &[&CStr], out: &mut [Stat]) {
                for (path, out) in paths.iter().zip(out) {
                    *out = stat(path).unwrap_or_default();
                }
            }

            /// # Safety
            ///
            /// The processor must have the features that the attribute enables.
            #[inline(never)]
            #[$attribute]
            unsafe fn clear(fd: i32, before: &mut [u64; 4], after: &mut [u64; 4]) -> bool {
                *before = [0; 4];
                let is_open = fstat(fd).is_ok();
                *after = [0; 4];
                is_open
            }

            /// # Safety
            ///
            /// The processor must have the features that the attribute enables.
            #[inline(never)]
            #[$attribute]
            unsafe fn divide(a: u32, b: u32, out: &mut u32, path: &str) -> Result<u64, Errno> {
                let (quotient, remainder) = (a / b, a % b);
                *out = quotient;
                Ok(remainder as u64 + stat(path)?.st_size)
            }

            /// # Safety
            ///
            /// The processor must have the features that the attribute enables.
            #[inline(never)]
            #[$attribute]
            unsafe fn newstat(path: &CStr) -> Result<Stat, Errno> {
                Abi::Newstat.fstatat(AT_FDCWD, path, AtFlags::empty())
            }

            #[test]
            fn a_vectorised_loop_after_the_call() {
                let mut totals = [1; 64];
                // SAFETY: xtask runs this on a processor that has the feature.
                unsafe { maxima(black_box(&[EMPTY; 3]), black_box(&mut totals)) };
                assert_eq!(
                    totals,
                    [std::fs::metadata("/dev/null").unwrap().blksize(); 64]
                );
            }

            #[test]
            fn a_default_value_after_a_failed_call() {
                let mut out = [stat(EMPTY).unwrap(); 3];
                // SAFETY: as above.
                unsafe { statuses(black_box(&[c"/no/such/file"; 3]), black_box(&mut out)) };
                assert_eq!(out, [Stat::new(); 3]);
            }

            #[test]
            fn zeros_on_both_sides_of_the_call() {
                let (mut before, mut after) = ([7; 4], [7; 4]);
                // SAFETY: as above.
                assert!(unsafe {
                    clear(black_box(1), black_box(&mut before), black_box(&mut after))
                });
                assert_eq!([before, after], [[0; 4]; 2]);
            }

            #[test]
            fn a_remainder_that_is_used_after_the_call() {
                let mut quotient = 0;
                // SAFETY: as above.
                let sum = unsafe {
                    divide(
                        black_box(1007),
                        black_box(10),
                        black_box(&mut quotient),
                        black_box("/dev/null"),
                    )
                };
                assert_eq!((quotient, sum), (100, Ok(7)));
            }

            #[test]
            fn fstatat_through_newstat() {
                let expected = if Abi::ALL.contains(&Abi::Newstat) {
                    Ok(0x103)
                } else {
                    Err(Errno::ENOSYS)
                };
                std::env::set_current_dir("/dev").unwrap();
                // SAFETY: as above.
                assert_eq!(
                    unsafe { newstat(black_box(c"null")) }.map(|status| status.st_rdev),
                    expected
                );
            }
        }
    };
}

tests!(with_the_features_of_the_build, doc = "Enables no feature.");
#[cfg(target_arch = "aarch64")]
tests!(with_sve_in_one_function, target_feature(enable = "sve"));
#[cfg(target_arch = "riscv64")]
tests!(with_v_in_one_function, target_feature(enable = "v"));
