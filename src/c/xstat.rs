//! `__xstat` and its siblings, which programs built against glibc before 2.33 call.
//!
//! Their first argument is the version of `struct stat`. It is treated as glibc 2.36 treats it.
//! They make the same system calls as `stat`, which may be statx. glibc's never use statx, so on
//! 32-bit architectures the result is then narrowed to what stat64 would give.

use core::ffi::{c_char, c_int, c_void};

use super::libc::{self, Libcs};
use super::posix::{Family, map_seconds, stat_into, store_as, with_errno};
use super::written;
use crate::arch::NATIVE;
use crate::kernel::OlderAbi;
use crate::types::request::{Call, RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat};
use crate::{fallback, sys};

/// `_STAT_VER_KERNEL` and `_STAT_VER_LINUX`, where glibc's struct is not the kernel's.
const KERNEL: c_int = 1;
const LINUX: c_int = 3;

/// # Safety
///
/// `status` must be null, or valid for writes of that version of the family's struct and aligned as
/// C aligns that.
#[inline(always)] // The family and the kind of call must remain constants.
unsafe fn xstat_into(
    family: Family,
    version: c_int,
    request: Request,
    status: *mut c_void,
) -> Result<(), Errno> {
    let libcs: &Libcs = libc::NATIVE.ok_or(Errno::ENOSYS)?;
    let is_fstatat: bool = request.call == Call::Fstatat;
    let is_32_bit: bool = cfg!(target_pointer_width = "32");
    // Where statx comes first, it must get flags that it accepts.
    let for_statx: Request = match fallback::STATX_FIRST {
        true => request.with_one_sync_flag(),
        false => request,
    };
    match (libcs.kernel_struct_versions, family) {
        (Some(versions), _) if versions.contains(&version) => {}
        (Some(_), _) => return Err(Errno::EINVAL),
        _ if version == LINUX => {}
        (_, Family::LargeFile) if is_fstatat => return Err(Errno::EINVAL),
        (_, Family::LargeFile) if is_32_bit => {}
        (_, Family::Plain) if version == KERNEL && !(is_fstatat && is_32_bit) => {
            let newstat: &OlderAbi =
                const { OlderAbi::find(NATIVE.older, Abi::Newstat) }.ok_or(Errno::ENOSYS)?;
            // SAFETY: the ABI is native, and the caller guarantees its struct for this version.
            unsafe { sys::call_raw(newstat, request, status) }?;
            written(status, newstat.layout.size.into());
            return Ok(());
        }
        // Here glibc checks the version only after the call.
        _ => return fallback::stat(for_statx).and(Err(Errno::EINVAL)),
    }
    if !is_32_bit {
        // SAFETY: this version is the family's own struct, which the caller guarantees.
        return unsafe { stat_into(family, for_statx, status) };
    }
    // stat64 truncates a time after 2038, where `stat` fails with `EOVERFLOW`.
    let stat: Stat = map_seconds(fallback::stat(for_statx)?, |seconds| {
        (seconds as i32).into()
    });
    // SAFETY: this version is the family's own struct, which the caller guarantees.
    unsafe { store_as(libcs, family, &stat, status) }
}

/// Defines the four functions, with `$suffix` after their names.
macro_rules! family {
    ($family:ident: $suffix:literal) => {
        const _: () = {
            const FAMILY: Family = Family::$family;

            /// # Safety
            ///
            /// As for [`xstat_into`], and for [`RawPath::unchecked`] if it has a path.
            #[unsafe(export_name = concat!("rawstat_posix___xstat", $suffix))]
            unsafe extern "C" fn xstat(
                version: c_int,
                path: *const c_char,
                status: *mut c_void,
            ) -> c_int {
                // SAFETY: the caller guarantees the path.
                let path: RawPath = unsafe { RawPath::unchecked(path) };
                let request: Request = Request::stat(path);
                // SAFETY: the caller guarantees the struct.
                with_errno(|| unsafe { xstat_into(FAMILY, version, request, status) })
            }

            /// # Safety
            ///
            /// As for [`xstat_into`], and for [`RawPath::unchecked`] if it has a path.
            #[unsafe(export_name = concat!("rawstat_posix___lxstat", $suffix))]
            unsafe extern "C" fn lxstat(
                version: c_int,
                path: *const c_char,
                status: *mut c_void,
            ) -> c_int {
                // SAFETY: the caller guarantees the path.
                let path: RawPath = unsafe { RawPath::unchecked(path) };
                let request: Request = Request::lstat(path);
                // SAFETY: the caller guarantees the struct.
                with_errno(|| unsafe { xstat_into(FAMILY, version, request, status) })
            }

            /// # Safety
            ///
            /// As for [`xstat_into`], and for [`RawPath::unchecked`] if it has a path.
            #[unsafe(export_name = concat!("rawstat_posix___fxstat", $suffix))]
            unsafe extern "C" fn fxstat(version: c_int, fd: c_int, status: *mut c_void) -> c_int {
                // SAFETY: the caller guarantees the struct.
                with_errno(|| unsafe { xstat_into(FAMILY, version, Request::fstat(fd), status) })
            }

            /// # Safety
            ///
            /// As for [`xstat_into`], and for [`RawPath::unchecked`] if it has a path.
            #[unsafe(export_name = concat!("rawstat_posix___fxstatat", $suffix))]
            unsafe extern "C" fn fxstatat(
                version: c_int,
                dirfd: c_int,
                path: *const c_char,
                status: *mut c_void,
                flags: c_int,
            ) -> c_int {
                let flags = AtFlags::from_bits_retain(flags as u32);
                // SAFETY: the caller guarantees the path.
                let path: RawPath = unsafe { RawPath::unchecked(path) };
                let request = Request::lenient_fstatat(dirfd, path, flags);
                // SAFETY: the caller guarantees the struct.
                with_errno(|| unsafe { xstat_into(FAMILY, version, request, status) })
            }
        };
    };
}

family!(Plain: "");
family!(LargeFile: "64");
