//! `__xstat` and its siblings, which programs built against glibc before 2.33 call.
//!
//! Their first argument is the version of `struct stat`. It is treated as glibc 2.36 treats it.
//! Like glibc's, they keep the low bits of a time that does not fit. But they make the same system
//! calls as `stat`, whereas glibc's never use statx.

use core::ffi::{c_char, c_int, c_void};

use super::libc::{self, Libcs};
use super::posix::{self, Family, KERNEL_ABI, kernel_struct_into, store_as, with_errno};
use crate::arch::NATIVE;
use crate::fallback;
use crate::kernel::{OlderAbi, narrow, time32};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Field, Stat};

/// `_STAT_VER_KERNEL` and `_STAT_VER_LINUX`, where glibc's struct is not the kernel's.
const KERNEL: c_int = 1;
const LINUX: c_int = 3;

/// # Safety
///
/// `family` must be `Plain` or `LargeFile`. `status` must be null, or valid for writes of that
/// version of its struct and aligned as C aligns that.
#[inline(always)] // With the kernel's struct, the kind of call must remain a constant.
unsafe fn call(family: Family, version: c_int, request: Request, status: *mut c_void) -> c_int {
    with_errno(|| {
        let libcs: &Libcs = libc::NATIVE.ok_or(Errno::ENOSYS)?;
        if libcs
            .kernel_struct_versions
            .is_some_and(|all| !all.contains(&version))
        {
            return Err(Errno::EINVAL);
        }
        // SAFETY: the ABI is native and its struct is the family's, which the caller guarantees.
        unsafe {
            match KERNEL_ABI {
                Some(abi) => kernel_struct_into(abi, request, status),
                None => convert(family, version, request, status),
            }
        }
    })
}

/// The part of [`call`] that all the functions share.
///
/// # Safety
///
/// As for [`call`].
#[inline(never)]
unsafe fn convert(
    family: Family,
    version: c_int,
    request: Request,
    status: *mut c_void,
) -> Result<(), Errno> {
    let libcs: &Libcs = libc::NATIVE.ok_or(Errno::ENOSYS)?;
    let is_fstatat: bool = request.call == Call::Fstatat;
    let is_32_bit: bool = cfg!(target_pointer_width = "32");
    // Where statx comes first, it must get flags that it accepts.
    let request: Request = match fallback::STATX_FIRST {
        true => request.sign_extending().with_one_sync_flag(),
        false => request.sign_extending(),
    };
    let is_valid: bool = match family {
        _ if libcs.is_kernel_struct() || version == LINUX => true,
        Family::LargeFile if is_fstatat => return Err(Errno::EINVAL),
        Family::LargeFile => is_32_bit,
        _ if version == KERNEL && !(is_fstatat && is_32_bit) => {
            // SAFETY: the caller guarantees the kernel's struct for this version.
            return unsafe { store_as_newstat(&fallback::stat(request)?, status) };
        }
        _ => false,
    };
    let stat: Stat = fallback::stat(request)?;
    // Here glibc checks the version only after the call.
    if !is_valid {
        return Err(Errno::EINVAL);
    }
    // The seconds have the same width in both families.
    let stat: Stat = time32::truncate(&libcs.plain, &stat);
    // SAFETY: this version is the family's own struct, which the caller guarantees.
    unsafe { store_as(libcs, family, &stat, status) }
}

/// Stores `stat` as the kernel's newstat does.
///
/// # Safety
///
/// `status` must be null, or valid for writes of that struct and aligned as C aligns it.
unsafe fn store_as_newstat(stat: &Stat, status: *mut c_void) -> Result<(), Errno> {
    let newstat: &OlderAbi =
        const { OlderAbi::find(NATIVE.older, Abi::Newstat) }.ok_or(Errno::ENOSYS)?;
    let overflows = |field: Field| narrow::overflows(newstat, stat, field);
    if overflows(Field::Dev) || overflows(Field::Rdev) || overflows(Field::Nlink) {
        return Err(Errno::EOVERFLOW);
    }
    let stat: Stat = narrow::substitute(&NATIVE, &newstat.layout, stat);
    let stat: Stat = time32::truncate(&newstat.layout, &stat);
    // SAFETY: the caller guarantees it. `store` checks the other fields.
    unsafe { posix::store(&newstat.layout, &stat, status) }
}

/// Defines the four functions in a module each, once for each family, with `$suffix` after their
/// names.
macro_rules! functions {
    ($module:ident: $($family:ident $suffix:literal),+) => {
        mod $module {
            mod xstat {
                use crate::c::xstat::*;

                $(bind_locally!(concat!("rawstat_posix___xstat", $suffix));)+

                $(const _: () = {
                    /// # Safety
                    ///
                    /// As for [`RawPath::unchecked`] and [`call`].
                    #[unsafe(export_name = concat!("rawstat_posix___xstat", $suffix))]
                    unsafe extern "C" fn xstat(
                        version: c_int,
                        path: *const c_char,
                        status: *mut c_void,
                    ) -> c_int {
                        // SAFETY: the caller guarantees both pointers.
                        unsafe {
                            let request: Request = Request::stat(RawPath::unchecked(path));
                            call(Family::$family, version, request, status)
                        }
                    }
                };)+
            }

            mod lxstat {
                use crate::c::xstat::*;

                $(bind_locally!(concat!("rawstat_posix___lxstat", $suffix));)+

                $(const _: () = {
                    /// # Safety
                    ///
                    /// As for [`RawPath::unchecked`] and [`call`].
                    #[unsafe(export_name = concat!("rawstat_posix___lxstat", $suffix))]
                    unsafe extern "C" fn lxstat(
                        version: c_int,
                        path: *const c_char,
                        status: *mut c_void,
                    ) -> c_int {
                        // SAFETY: the caller guarantees both pointers.
                        unsafe {
                            let request: Request = Request::lstat(RawPath::unchecked(path));
                            call(Family::$family, version, request, status)
                        }
                    }
                };)+
            }

            mod fxstat {
                use crate::c::xstat::*;

                $(bind_locally!(concat!("rawstat_posix___fxstat", $suffix));)+

                $(const _: () = {
                    /// # Safety
                    ///
                    /// As for [`call`].
                    #[unsafe(export_name = concat!("rawstat_posix___fxstat", $suffix))]
                    unsafe extern "C" fn fxstat(
                        version: c_int,
                        fd: c_int,
                        status: *mut c_void,
                    ) -> c_int {
                        // SAFETY: the caller guarantees the struct.
                        unsafe { call(Family::$family, version, Request::fstat(fd), status) }
                    }
                };)+
            }

            mod fxstatat {
                use crate::c::xstat::*;

                $(bind_locally!(concat!("rawstat_posix___fxstatat", $suffix));)+

                $(const _: () = {
                    /// # Safety
                    ///
                    /// As for [`RawPath::unchecked`] and [`call`].
                    #[unsafe(export_name = concat!("rawstat_posix___fxstatat", $suffix))]
                    unsafe extern "C" fn fxstatat(
                        version: c_int,
                        dirfd: c_int,
                        path: *const c_char,
                        status: *mut c_void,
                        flags: c_int,
                    ) -> c_int {
                        let flags = AtFlags::from_bits_retain(flags as u32);
                        // SAFETY: the caller guarantees both pointers.
                        unsafe {
                            let path: RawPath = RawPath::unchecked(path);
                            let request: Request = Request::lenient_fstatat(dirfd, path, flags);
                            call(Family::$family, version, request, status)
                        }
                    }
                };)+
            }
        }
    };
}

// A static 64-bit glibc before 2.33 defines `__xstat` and `__xstat64` in one member, and itself
// needs the second. Unless ours has both, the linker takes glibc's too, and finds the first twice.
#[cfg(target_pointer_width = "64")]
functions!(both: Plain "", LargeFile "64");
#[cfg(target_pointer_width = "32")]
functions!(plain: Plain "");
#[cfg(target_pointer_width = "32")]
functions!(large_file: LargeFile "64");
