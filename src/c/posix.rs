//! stat(2)'s own interface, in each libc's structs.
//!
//! Each symbol is called `rawstat_posix_NAME` here and loses the prefix in the
//! archive. So enabling the feature in a Rust program does not replace libc's functions.

use core::any::TypeId;
use core::ffi::{c_char, c_int, c_uint};

use super::libc::Libcs;
use super::{store, written};
use crate::fallback;
use crate::kernel::statx::KernelStatx;
use crate::kernel::{Declared, Kernel, Member, repack};
use crate::sys::{MACHINE, Native, NativeKernel, Port, ask};
use crate::types::request::{RawPath, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, StatxMask};

unsafe extern "C" {
    #[cfg_attr(target_os = "android", link_name = "__errno")]
    safe fn __errno_location() -> *mut c_int;
}

/// Runs `call`, and gives 0, or -1 with errno set.
#[inline(always)]
fn with_errno(call: impl FnOnce() -> Result<(), Errno>) -> c_int {
    Native::ask_libc();
    let Err(errno) = call() else { return 0 };
    // SAFETY: the runtime gives the address of this thread's errno.
    unsafe { __errno_location().write(errno.raw()) };
    -1
}

/// Answers `request` into `status`, which is a `Musl` if the program has musl and else an `S`.
/// As in libc, the path's own error comes before a null `status`'s.
///
/// # Safety
///
/// `status` must be null, or writable and aligned.
#[inline(always)]
unsafe fn answer<S: Declared, Musl: Declared>(request: Request, status: *mut S) -> c_int {
    with_errno(|| match const { MACHINE.generation(Abi::Newstat) } {
        // fstatat takes both sync flags and statx does not; glibc too gives the answer of the one that it uses.
        _ if fallback::STATX_FIRST && request.flags.contains(AtFlags::SYNC) => Err(Errno::EINVAL),
        _ if size_of::<S>() == 0 => Err(Errno::ENOSYS),
        Some(newstat) if is_newstat::<S>() && !fallback::STATX_FIRST => {
            // SAFETY: the caller's promise; the kernel answers null with EFAULT.
            unsafe { ask::enter_older(&newstat, &request, status.cast()) }?;
            written(status.cast(), size_of::<S>());
            Ok(())
        }
        // SAFETY: the caller's promise.
        _ => unsafe {
            let stat: Stat = stat_as_libc(request)?;
            if TypeId::of::<S>() != TypeId::of::<Musl>() && is_musl() {
                return store(status.cast(), narrow::<Musl>(&stat)?);
            }
            store(status, narrow(&stat)?)
        },
    })
}

/// Whether the program that the archive was linked into has musl. It may not be the libc that the
/// archive was built for, and the two use different structs under the same symbols.
#[inline(always)]
fn is_musl() -> bool {
    #[cfg(rawstat_archive)]
    {
        unsafe extern "C" {
            /// In xtask/src/dist/support.c: stable Rust has no weak references.
            safe fn rawstat_private_is_musl(built_for_musl: bool) -> bool;
        }
        rawstat_private_is_musl(cfg!(target_env = "musl"))
    }
    #[cfg(not(rawstat_archive))]
    cfg!(target_env = "musl")
}

/// glibc zero-extends the 32-bit seconds of mips64's newstat, where the library sign-extends them.
#[inline(always)]
fn stat_as_libc(request: Request) -> Result<Stat, Errno> {
    let mut stat: Stat = fallback::stat(request)?;
    let is_mips64: bool = const { size_of::<usize>() == 8 && !MACHINE.declaration(Abi::Newstat).is_whole() };
    if is_mips64 && fallback::current() == Abi::Newstat && !is_musl() {
        for time in [&mut stat.st_atim, &mut stat.st_mtim, &mut stat.st_ctim] {
            if i32::try_from(time.tv_sec).is_ok() {
                time.tv_sec &= 0xffff_ffff;
            }
        }
    }
    Ok(stat)
}

/// Whether the libc's struct is the kernel's own.
#[inline(always)]
fn is_newstat<S: Declared>() -> bool {
    TypeId::of::<S>() == TypeId::of::<<NativeKernel as Kernel>::Newstat>()
}

/// Unlike the kernel, a libc cuts nothing: what does not fit is `EOVERFLOW`.
#[inline(always)]
fn narrow<S: Declared>(stat: &Stat) -> Result<S, Errno> {
    let narrowed = S::build(
        #[inline(always)]
        |member| repack::value(stat, member),
    );
    // In C these are signed.
    let fits = |member: Member, value: u64| narrowed.bits(member) == 64 || i32::try_from(value).is_ok();
    let again: Stat = repack::read(&narrowed);
    let whole: bool = again.st_ino == stat.st_ino
        && fits(Member::st_size, stat.st_size)
        && fits(Member::st_blocks, stat.st_blocks)
        && (again.st_atim, again.st_mtim, again.st_ctim) == (stat.st_atim, stat.st_mtim, stat.st_ctim);
    if whole { Ok(narrowed) } else { Err(Errno::EOVERFLOW) }
}

/// Defines the four calls for one of [`Libcs`]' structs, with `$before` and `$after` around their names.
macro_rules! family {
    ($struct:ident or $musl:ident: $before:literal, $after:literal) => {
        const _: () = {
            type Struct = <NativeKernel as Libcs>::$struct;
            type Musl = <NativeKernel as Libcs>::$musl;

            #[unsafe(export_name = concat!("rawstat_posix_", $before, "stat", $after))]
            unsafe extern "C" fn stat(path: *const c_char, status: *mut Struct) -> c_int {
                // SAFETY: stat(2) asks the C caller for a writable struct.
                unsafe { answer::<Struct, Musl>(Request::stat(RawPath::unchecked(path)), status) }
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $before, "lstat", $after))]
            unsafe extern "C" fn lstat(path: *const c_char, status: *mut Struct) -> c_int {
                // SAFETY: as above.
                unsafe { answer::<Struct, Musl>(Request::lstat(RawPath::unchecked(path)), status) }
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $before, "fstat", $after))]
            unsafe extern "C" fn fstat(fd: c_int, status: *mut Struct) -> c_int {
                // SAFETY: as above.
                unsafe { answer::<Struct, Musl>(Request::fstat(fd), status) }
            }

            #[unsafe(export_name = concat!("rawstat_posix_", $before, "fstatat", $after))]
            unsafe extern "C" fn fstatat(
                dirfd: c_int,
                path: *const c_char,
                status: *mut Struct,
                flags: c_int,
            ) -> c_int {
                let flags = AtFlags::from_bits_retain(flags as u32);
                // SAFETY: as above.
                unsafe {
                    answer::<Struct, Musl>(Request::lenient_fstatat(dirfd, RawPath::unchecked(path), flags), status)
                }
            }
        };
    };
}

// On 32-bit architectures musl's own `stat` calls `__stat_time64`, so a build for it needs no more.
#[cfg(any(not(target_env = "musl"), target_pointer_width = "64"))]
family!(Plain or MuslPlain: "", "");
#[cfg(any(not(target_env = "musl"), target_pointer_width = "64"))]
family!(LargeFile or MuslPlain: "", "64");
#[cfg(all(not(target_env = "musl"), target_pointer_width = "32"))]
family!(LargeTime or LargeTime: "__", "64_time64");
#[cfg(target_pointer_width = "32")]
family!(Musl or Musl: "__", "_time64");

#[unsafe(no_mangle)]
unsafe extern "C" fn rawstat_posix_statx(
    dirfd: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: *mut KernelStatx,
) -> c_int {
    let flags = AtFlags::from_bits_retain(flags as u32);
    let mask = StatxMask::from_bits_retain(mask);
    with_errno(|| {
        let request = Request::lenient_statx(dirfd, RawPath::unchecked(path), flags, mask)?;
        // SAFETY: statx(2) asks the C caller for a writable struct, which is the kernel's own.
        fallback::statx(request, mask, |answer| unsafe { store(status, *answer) })?
    })
}
