//! The functions of stat(2), with each libc's structs.
//!
//! Each symbol is called `rawstat_posix_NAME` here, and loses the prefix in the archive. So
//! enabling the feature in a Rust program does not replace libc's functions.

use core::ffi::{c_char, c_int, c_uint, c_void};
use core::ptr::NonNull;

use super::libc::{self, Libcs};
use super::written;
use crate::arch::libc::__errno_location;
use crate::fallback;
use crate::kernel::{Member, OlderAbi, StatStruct, statx, time32};
use crate::sys::{self, KernelStatx};
use crate::types::request::{RawPath, Request};
use crate::types::{AtFlags, Errno, Stat, StatxMask};

/// A group of symbols that fill the same struct.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "no target has all four")]
pub(super) enum Family {
    /// `stat`.
    Plain,
    /// `stat64`.
    LargeFile,
    /// glibc's `__stat64_time64`.
    LargeTime,
    /// musl's `__stat_time64`.
    MuslTime64,
}

/// Runs `call`, and returns 0, or -1 with errno set.
#[inline]
pub(super) fn with_errno(call: impl FnOnce() -> Result<(), Errno>) -> c_int {
    #[cfg(rawstat_shared)]
    super::preload::pin_if_requested();
    #[cfg(target_arch = "x86")]
    crate::arch::native::vsyscall::init_from_libc();
    let Err(errno) = call() else { return 0 };
    // SAFETY: the runtime returns the address of this thread's errno.
    unsafe { __errno_location().write(errno.raw()) };
    -1
}

/// The ABI whose struct is also libc's, if there is one. Its result needs no conversion.
pub(super) const KERNEL_ABI: Option<&OlderAbi> = match libc::NATIVE {
    Some(libcs) if libcs.is_kernel_struct() => fallback::LOSSLESS,
    _ => None,
};

/// Stores the result of `request` in `status`. Unless an ABI is pinned, the kernel itself does
/// that.
///
/// # Safety
///
/// `abi` must be [`KERNEL_ABI`]. `status` must be null, or valid for writes of its struct and
/// aligned as C aligns that.
#[inline(always)] // The ABI and the kind of call must remain constants.
pub(super) unsafe fn kernel_struct_into(
    abi: &OlderAbi,
    request: Request,
    status: *mut c_void,
) -> Result<(), Errno> {
    // SAFETY: `KERNEL_ABI` is the newest ABI before statx, and the caller guarantees its struct.
    unsafe { fallback::older_into(fallback::pinned(), request, status) }?;
    written(status, abi.layout.size.into());
    Ok(())
}

/// Stores the result of `request` in `status`. As in libc, the path's error takes precedence over
/// a null `status`.
///
/// # Safety
///
/// `status` must be null, or valid for writes of the family's struct and aligned as C aligns that.
#[inline(always)] // With the kernel's struct, the kind of call must remain a constant.
unsafe fn stat_into(family: Family, request: Request, status: *mut c_void) -> c_int {
    // SAFETY: the ABI is native and its struct is the family's, which the caller guarantees.
    unsafe {
        match KERNEL_ABI {
            Some(abi) => with_errno(|| kernel_struct_into(abi, request, status)),
            None => shared(family, request, status),
        }
    }
}

/// The one copy of [`stat_into`] where it converts the result.
///
/// # Safety
///
/// As for [`stat_into`].
#[inline(never)]
unsafe fn shared(family: Family, request: Request, status: *mut c_void) -> c_int {
    // SAFETY: the caller guarantees it.
    with_errno(|| unsafe { convert(family, request, status) })
}

/// # Safety
///
/// As for [`stat_into`].
#[inline]
unsafe fn convert(family: Family, request: Request, status: *mut c_void) -> Result<(), Errno> {
    let libcs: &Libcs = libc::NATIVE.ok_or(Errno::ENOSYS)?;
    // fstatat accepts both sync flags together and statx does not. Like glibc, follow the one used.
    if fallback::STATX_FIRST && request.flags.contains(AtFlags::SYNC) {
        return Err(Errno::EINVAL);
    }
    let stat: Stat = fallback::stat(request.sign_extending())?;
    // SAFETY: the caller guarantees it.
    unsafe { store_as(libcs, family, &stat, status) }
}

/// Stores `stat` in the struct that the program's libc has for `family`.
///
/// # Safety
///
/// As for [`stat_into`], with the structs of `libcs`.
#[inline(always)] // The layouts must remain constants.
pub(super) unsafe fn store_as(
    libcs: &Libcs,
    family: Family,
    stat: &Stat,
    status: *mut c_void,
) -> Result<(), Errno> {
    // SAFETY: each layout is that of the family's struct, or of its first part, and the caller
    // guarantees that struct. `write_stat` is reached only if `store` has found it not null.
    unsafe {
        match family {
            // Unlike glibc, musl truncates a time that does not fit this struct.
            Family::Plain | Family::LargeFile if !libcs.is_kernel_struct() && libc::is_musl() => {
                let layout: &StatStruct = &libcs.musl_plain;
                store(layout, &time32::truncate(layout, stat), status)
            }
            Family::Plain => store(&libcs.plain, stat, status),
            Family::LargeFile => store(&libcs.large_file, stat, status),
            Family::LargeTime => store(&libcs.large_time, stat, status),
            // musl's own `stat` copies the first part, with its 32-bit times, for older objects.
            Family::MuslTime64 => {
                store(&libcs.musl, stat, status)?;
                sys::write_stat(&libcs.musl_plain, stat, status);
                Ok(())
            }
        }
    }
}

/// Stores `stat` with zero padding. Unlike the kernel, a libc truncates nothing: a value that does
/// not fit is `EOVERFLOW`.
///
/// # Safety
///
/// `status` must be null, or valid for writes of the struct and aligned as C aligns that.
#[inline(always)] // The layout must remain a constant.
pub(super) unsafe fn store(
    layout: &StatStruct,
    stat: &Stat,
    status: *mut c_void,
) -> Result<(), Errno> {
    let fits_signed =
        |member: Member, value: i64| member.width == 8 || i32::try_from(value).is_ok();
    let fits: bool = layout.st_ino.can_hold(stat.st_ino)
        && fits_signed(layout.st_size, stat.st_size as i64)
        && fits_signed(layout.st_blocks, stat.st_blocks as i64)
        && fits_signed(layout.st_atime, stat.st_atim.tv_sec)
        && fits_signed(layout.st_mtime, stat.st_mtim.tv_sec)
        && fits_signed(layout.st_ctime, stat.st_ctim.tv_sec);
    if !fits {
        return Err(Errno::EOVERFLOW);
    }
    if status.is_null() {
        return Err(Errno::EFAULT);
    }
    // SAFETY: it is not null, so the caller guarantees it.
    unsafe { sys::write_padded_stat(layout, stat, status) };
    written(status, layout.size.into());
    Ok(())
}

/// Defines `stat`, `lstat`, `fstat` and `fstatat` for the struct of `$family`, each in a module of
/// its own, with `$prefix` and `$suffix` around their names.
macro_rules! functions {
    ($module:ident: $family:ident, $prefix:literal, $suffix:literal) => {
        mod $module {
            use super::*;

            const FAMILY: Family = Family::$family;

            mod stat {
                use super::*;

                bind_locally!(concat!("rawstat_posix_", $prefix, "stat", $suffix));

                /// # Safety
                ///
                /// As for [`RawPath::unchecked`] and [`stat_into`].
                #[unsafe(export_name = concat!("rawstat_posix_", $prefix, "stat", $suffix))]
                unsafe extern "C" fn stat(path: *const c_char, status: *mut c_void) -> c_int {
                    // SAFETY: the caller guarantees both pointers.
                    unsafe { stat_into(FAMILY, Request::stat(RawPath::unchecked(path)), status) }
                }
            }

            mod lstat {
                use super::*;

                bind_locally!(concat!("rawstat_posix_", $prefix, "lstat", $suffix));

                /// # Safety
                ///
                /// As for [`RawPath::unchecked`] and [`stat_into`].
                #[unsafe(export_name = concat!("rawstat_posix_", $prefix, "lstat", $suffix))]
                unsafe extern "C" fn lstat(path: *const c_char, status: *mut c_void) -> c_int {
                    // SAFETY: the caller guarantees both pointers.
                    unsafe { stat_into(FAMILY, Request::lstat(RawPath::unchecked(path)), status) }
                }
            }

            mod fstat {
                use super::*;

                bind_locally!(concat!("rawstat_posix_", $prefix, "fstat", $suffix));

                /// # Safety
                ///
                /// As for [`stat_into`].
                #[unsafe(export_name = concat!("rawstat_posix_", $prefix, "fstat", $suffix))]
                unsafe extern "C" fn fstat(fd: c_int, status: *mut c_void) -> c_int {
                    // SAFETY: the caller guarantees the struct.
                    unsafe { stat_into(FAMILY, Request::fstat(fd), status) }
                }
            }

            mod fstatat {
                use super::*;

                bind_locally!(concat!("rawstat_posix_", $prefix, "fstatat", $suffix));

                /// # Safety
                ///
                /// As for [`RawPath::unchecked`] and [`stat_into`].
                #[unsafe(export_name = concat!("rawstat_posix_", $prefix, "fstatat", $suffix))]
                unsafe extern "C" fn fstatat(
                    dirfd: c_int,
                    path: *const c_char,
                    status: *mut c_void,
                    flags: c_int,
                ) -> c_int {
                    let flags = AtFlags::from_bits_retain(flags as u32);
                    // SAFETY: the caller guarantees both pointers.
                    unsafe {
                        let path: RawPath = RawPath::unchecked(path);
                        stat_into(FAMILY, Request::lenient_fstatat(dirfd, path, flags), status)
                    }
                }
            }
        }
    };
}

// On 32-bit architectures musl's own `stat` calls `__stat_time64`, so a build for it needs no more.
#[cfg(any(not(target_env = "musl"), target_pointer_width = "64"))]
functions!(stat: Plain, "", "");
#[cfg(any(not(target_env = "musl"), target_pointer_width = "64"))]
functions!(stat64: LargeFile, "", "64");
#[cfg(all(not(target_env = "musl"), target_pointer_width = "32"))]
functions!(stat64_time64: LargeTime, "__", "64_time64");
// A static glibc's `glob`, `ftw` and `fts` call these. Its own would also define the previous four.
#[cfg(all(not(target_env = "musl"), target_pointer_width = "32"))]
functions!(internal_stat64: LargeFile, "__", "64");
#[cfg(target_pointer_width = "32")]
functions!(stat_time64: MuslTime64, "__", "_time64");

mod extended {
    use super::*;

    bind_locally!("rawstat_posix_statx");

    /// # Safety
    ///
    /// `path` must be as [`RawPath::unchecked`] requires. `status` must be null, or valid for
    /// writes of a `struct statx` and aligned as C aligns that.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn rawstat_posix_statx(
        dirfd: c_int,
        path: *const c_char,
        flags: c_int,
        mask: c_uint,
        status: *mut c_void,
    ) -> c_int {
        let flags = AtFlags::from_bits_retain(flags as u32);
        let mask = StatxMask::from_bits_retain(mask);
        // SAFETY: the caller guarantees the path.
        let path: RawPath = unsafe { RawPath::unchecked(path) };
        // As in libc, the path's error takes precedence over a null `status`.
        let words: Result<NonNull<u32>, Errno> = NonNull::new(status.cast()).ok_or(Errno::EFAULT);
        let from_statx = |theirs: KernelStatx| {
            // SAFETY: the caller guarantees the struct, which cannot overlap the library's own.
            words.map(|to| unsafe {
                to.as_ptr()
                    .copy_from_nonoverlapping(theirs.as_ptr().cast(), statx::SIZE / 4)
            })
        };
        let from_older = |stat: Stat, mask: StatxMask| {
            // SAFETY: the caller guarantees the struct.
            words.map(|to| unsafe {
                to.write_bytes(0, statx::SIZE / 4);
                sys::write_statx(&stat, mask, to.as_ptr().cast());
            })
        };
        with_errno(|| {
            let request: Request = Request::lenient_statx(dirfd, path, flags, mask)?;
            fallback::call_as_statx(&request.sign_extending(), from_statx, from_older)??;
            written(status, statx::SIZE);
            Ok(())
        })
    }
}

/// Only the structs of 32-bit architectures are converted, so these tests use i386's on any host.
#[cfg(all(test, not(target_env = "musl")))]
mod tests {
    use super::*;
    use crate::types::Timespec;

    /// The words of the struct, which ends where they no longer change.
    fn stored(family: Family, stat: Stat) -> Result<std::vec::Vec<u32>, Errno> {
        #[repr(align(8))]
        struct Words([u32; 64]);
        let mut words = Words([!0; 64]);
        // SAFETY: there is room for any struct.
        let result = unsafe { store_as(&libc::I386, family, &stat, (&raw mut words).cast()) };
        assert!(result.is_ok() || words.0 == [!0; 64]);
        result.map(|()| words.0.into_iter().take_while(|&word| word != !0).collect())
    }

    /// The sizes are those of glibc's and musl's headers.
    #[test]
    fn each_family_has_its_own_size_and_zero_padding() {
        for (family, size) in [
            (Family::Plain, 88),
            (Family::LargeFile, 96),
            (Family::LargeTime, 108),
            (Family::MuslTime64, 144),
        ] {
            assert_eq!(stored(family, Stat::new()), Ok(std::vec![0; size / 4]));
        }
    }

    #[test]
    fn a_value_that_does_not_fit_is_eoverflow() {
        let (zero, late) = (Stat::new(), Timespec::new(1 << 31, 0));
        for stat in [
            Stat {
                st_ino: 1 << 32,
                ..zero
            },
            Stat {
                st_size: 1 << 31,
                ..zero
            },
            Stat {
                st_blocks: 1 << 31,
                ..zero
            },
            Stat {
                st_atim: late,
                ..zero
            },
            Stat {
                st_mtim: late,
                ..zero
            },
            Stat {
                st_ctim: late,
                ..zero
            },
        ] {
            assert_eq!(stored(Family::Plain, stat), Err(Errno::EOVERFLOW));
            assert_ne!(stored(Family::LargeTime, stat).unwrap(), [0; 27]);
        }
    }

    #[test]
    fn only_a_struct_with_32_bit_seconds_truncates_a_time() {
        let dated = |[atime, mtime, ctime]: [i64; 3]| Stat {
            st_size: 1,
            st_atim: Timespec::new(atime, 2),
            st_mtim: Timespec::new(mtime, 3),
            st_ctim: Timespec::new(ctime, 4),
            ..Stat::new()
        };
        let whole = dated([1 << 31, (1 << 32) + 5, -(1 << 32) - 6]);
        let truncated = dated([-(1 << 31), 5, -6]);
        assert_eq!(time32::truncate(&libc::I386.plain, &whole), truncated);
        assert_eq!(time32::truncate(&libc::MIPS64.plain, &whole), whole);
    }

    #[test]
    fn a_time_fits_from_1901_to_2038() {
        let (min, max) = (i64::from(i32::MIN), i64::from(i32::MAX));
        for (seconds, fits) in [(min - 1, false), (min, true), (max, true), (max + 1, false)] {
            for index in 0..3 {
                let mut stat = Stat::new();
                [&mut stat.st_atim, &mut stat.st_mtim, &mut stat.st_ctim][index].tv_sec = seconds;
                let expected = (!fits).then_some(Errno::EOVERFLOW);
                assert_eq!(stored(Family::LargeFile, stat).err(), expected);
            }
        }
    }
}
