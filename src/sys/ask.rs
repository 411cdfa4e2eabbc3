//! One request to one generation.

use core::ffi::c_void;
use core::ptr;

use super::{Argument, Buffer, MACHINE, Native, NativeKernel, Port, descriptor, number};
use crate::kernel::statx::{KernelStatx, write_basic};
use crate::kernel::{Declared, Generation, Kernel, repack};
use crate::types::request::{Call, RawPath, Request};
use crate::types::{AT_FDCWD, Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// Asks statx to fill `buffer`.
#[inline(always)]
pub(crate) fn statx(request: &Request, mask: StatxMask, buffer: &mut Buffer<KernelStatx>) -> Result<(), Errno> {
    // SAFETY: it has room for a `struct statx`.
    unsafe { enter_statx(request, mask, buffer.address()) }?;
    buffer.answer().map(drop)
}

/// Asks one of the generations before statx, and gives what `then` makes of its answer and the
/// fields that it has. One that the architecture lacks is `ENOSYS`.
#[inline(always)]
pub(crate) fn older<T>(abi: Abi, request: &Request, then: impl FnOnce(Stat, StatxMask) -> T) -> Result<T, Errno> {
    #[inline(always)]
    fn fill<S: Declared, T>(
        generation: &Option<Generation>,
        request: &Request,
        then: impl FnOnce(Stat, StatxMask) -> T,
    ) -> Result<T, Errno> {
        let generation = generation.as_ref().ok_or(Errno::ENOSYS)?;
        Buffer::<S>::with(
            #[inline(always)]
            |buffer| {
                // SAFETY: each arm below names a generation's own struct.
                unsafe {
                    match NativeKernel::OLDER {
                        [_] => enter_older(generation, request, buffer.address()),
                        _ => enter_one_of_several(generation, request, buffer.address()),
                    }
                }?;
                Ok(then(repack::read(buffer.answer()?), const { S::DECLARATION.mask() }))
            },
        )
    }

    match abi {
        Abi::Statx => Err(Errno::ENOSYS),
        Abi::Stat64 => {
            fill::<<NativeKernel as Kernel>::Stat64, T>(&const { MACHINE.generation(Abi::Stat64) }, request, then)
        }
        Abi::Newstat => {
            fill::<<NativeKernel as Kernel>::Newstat, T>(&const { MACHINE.generation(Abi::Newstat) }, request, then)
        }
        Abi::Oldstat => {
            fill::<<NativeKernel as Kernel>::Oldstat, T>(&const { MACHINE.generation(Abi::Oldstat) }, request, then)
        }
    }
}

/// The same, with the answer in the form that statx would have given it.
#[inline(never)]
pub(crate) fn older_as_statx(abi: Abi, request: &Request, buffer: &mut Buffer<KernelStatx>) -> Result<(), Errno> {
    let answer = buffer.cleared();
    older(
        abi,
        request,
        #[inline(always)]
        |stat, filled| write_basic(answer, &Statx::new(stat).with_mask(filled)),
    )
}

/// statx about no file at all, with no buffer to fill.
#[inline]
pub(crate) fn statx_about_nothing(flags: AtFlags, mask: StatxMask) -> Result<(), Errno> {
    // A null path would not do: qemu-user answers that itself, without meeting its host's filter.
    let request = Request::fstat(-1).with(flags);
    // SAFETY: the kernel cannot write through a null pointer.
    unsafe { enter_statx(&request, mask, ptr::null_mut()) }
}

/// `call` of an older generation about no file at all. A kernel that has it answers `EFAULT`, or
/// `EBADF` for `fstat`, without asking a file system.
#[inline]
pub(crate) fn older_about_nothing(abi: Abi, call: Call) -> Result<(), Errno> {
    let generation = NativeKernel::OLDER.iter().find(|generation| generation.abi == abi).ok_or(Errno::ENOSYS)?;
    let request = Request { call, dirfd: AT_FDCWD, path: RawPath::unchecked(ptr::null()), flags: AtFlags::empty() };
    // SAFETY: the kernel cannot write through a null pointer.
    unsafe { enter_one_of_several(generation, &request, ptr::null_mut()) }
}

/// # Safety
///
/// The kernel must be free to overwrite a `struct statx` at `answer`.
#[inline(always)]
unsafe fn enter_statx(request: &Request, mask: StatxMask, answer: *mut c_void) -> Result<(), Errno> {
    let flags = number(request.flags.bits() as usize);
    let arguments = [descriptor(request.dirfd), request.path.start.cast(), flags, number(mask.bits() as usize), answer];
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    unsafe { enter(NativeKernel::STATX, arguments) }
}

/// Makes the call of `generation` that serves `request`.
///
/// # Safety
///
/// The kernel must be free to overwrite the generation's struct at `answer`.
#[inline(always)]
pub(crate) unsafe fn enter_older(generation: &Generation, request: &Request, answer: *mut c_void) -> Result<(), Errno> {
    let fd = descriptor(request.dirfd);
    let path: Argument = request.path.start.cast();
    // Where there is a newfstatat it serves every path: some Android filters kill on x86_64's own lstat.
    let only_at: bool = generation.abi == Abi::Newstat && generation.fstatat.is_some();
    let (nr, file) = match (request.call, *generation) {
        (Call::Fstat, Generation { fstat, .. }) => (fstat, fd),
        (Call::Stat, Generation { stat: Some(nr), .. }) if !only_at => (nr, path),
        (Call::Lstat, Generation { lstat: Some(nr), .. }) if !only_at => (nr, path),
        (_, Generation { fstatat: Some(nr), .. }) => {
            // fstatat implies NO_AUTOMOUNT, and not every kernel knows the other hints.
            let mut flags = request.flags - AtFlags::NO_AUTOMOUNT;
            loop {
                // SAFETY: the kernel checks the path pointer, and writes only `answer`.
                match unsafe { enter(nr, [fd, path, answer, number(flags.bits() as usize)]) } {
                    Err(Errno::EINVAL) if flags.intersects(AtFlags::SYNC) => flags -= AtFlags::SYNC,
                    result => return result,
                }
            }
        }
        // SAFETY: the caller's promise.
        _ => return unsafe { without_at(generation, request, answer) },
    };
    // SAFETY: the kernel checks the first argument, and writes only `answer`.
    unsafe { enter(nr, [file, answer]) }
}

/// One copy of [`enter_older`] for all generations, where there are several.
///
/// # Safety
///
/// The same.
#[inline(never)]
unsafe fn enter_one_of_several(generation: &Generation, request: &Request, answer: *mut c_void) -> Result<(), Errno> {
    // SAFETY: the caller's promise.
    unsafe { enter_older(generation, request, answer) }
}

/// `fstatat` by a generation that has no such call. A path that needs `dirfd` is `ENOSYS`.
///
/// # Safety
///
/// As for [`enter_older`].
#[inline(always)]
unsafe fn without_at(generation: &Generation, request: &Request, answer: *mut c_void) -> Result<(), Errno> {
    if !AtFlags::KNOWN.contains(request.flags) {
        return Err(Errno::EINVAL);
    }
    // The path's first byte decides, but a pointer from C may be read only after the kernel has read it.
    let by_path = if request.flags.contains(AtFlags::SYMLINK_NOFOLLOW) { generation.lstat } else { generation.stat };
    // SAFETY: the kernel checks the path pointer, and writes only `answer`.
    let result = unsafe { enter(by_path.ok_or(Errno::ENOSYS)?, [request.path.start.cast(), answer]) };
    if result.is_err_and(|errno| !errno.is_from_lookup()) {
        return result;
    }
    // SAFETY: the kernel has just read it.
    let first = unsafe { request.path.start.cast::<u8>().read() };
    let is_dirfd_itself: bool = first == 0 && request.flags.contains(AtFlags::EMPTY_PATH);
    let (nr, file) = match (request.dirfd, first) {
        (AT_FDCWD, _) if is_dirfd_itself => (generation.stat, c".".as_ptr().cast()),
        (fd, _) if is_dirfd_itself => (Some(generation.fstat), descriptor(fd)),
        (AT_FDCWD, _) | (_, 0 | b'/') => return result,
        _ => return Err(Errno::ENOSYS),
    };
    // SAFETY: the same.
    unsafe { enter(nr.ok_or(Errno::ENOSYS)?, [file, answer]) }
}

/// Makes a call that gives 0 or an error. Any other value comes from a sandbox that skipped it: that is `ENOSYS`.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
unsafe fn enter<const N: usize>(nr: usize, arguments: [Argument; N]) -> Result<(), Errno> {
    // SAFETY: the caller's promise.
    match unsafe { Native::syscall(nr, arguments) } {
        0 => Ok(()),
        failure @ -4095..0 => Err(Errno::from_raw(-failure as i32)),
        _ => Err(Errno::ENOSYS),
    }
}
