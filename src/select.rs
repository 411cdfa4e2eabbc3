//! Chooses the generation for a request, and remembers which ones are refused.
//! Every entry point, Rust or C, comes through here.

use core::mem::MaybeUninit;
use core::ptr;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8};

use crate::arch::{self, KernelStatx, port};
use crate::request::{Call, RawPath, Request};
use crate::{Abi, AtFlags, Errno, Stat, Statx, StatxMask};

/// What the process has learnt. The flags only go from false to true and each
/// stands alone, so threads need no ordering: at worst two of them probe.
struct State {
    /// An [`Abi`]'s number, or 0.
    pinned: AtomicU8,
    statx_answered: AtomicBool,
    statx_refused: AtomicBool,
    /// By generation and [`Call`]: a kernel may have `stat64` but not `fstatat64`.
    absent: [[AtomicBool; 4]; 4],
}

// The members of the C archives share it by this name.
#[cfg_attr(any(feature = "c", feature = "c-posix"), unsafe(export_name = "rawstat_private_state"))]
static STATE: State = State {
    pinned: AtomicU8::new(0),
    statx_answered: AtomicBool::new(false),
    statx_refused: AtomicBool::new(false),
    absent: [const { [const { AtomicBool::new(false) }; 4] }; 4],
};

#[inline]
fn absent(abi: Abi, call: Call) -> &'static AtomicBool {
    &STATE.absent[abi as usize - 1][call as usize]
}

#[inline]
pub(crate) fn pin(abi: Abi) {
    STATE.pinned.store(abi as u8, Relaxed);
}

/// The generation that `stat` would try first.
#[inline]
pub(crate) fn current() -> Abi {
    match Abi::from_number(STATE.pinned.load(Relaxed)) {
        Some(pinned) => pinned,
        None if port::PREFERRED == Abi::Statx && !STATE.statx_refused.load(Relaxed) => Abi::Statx,
        None => first_older(Call::Stat),
    }
}

/// Serves one of the four calls.
#[inline]
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    if port::PREFERRED == Abi::Statx {
        newest_first(request)
    } else if STATE.pinned.load(Relaxed) == Abi::Statx as u8 {
        pinned_statx(request.call, request.dirfd, request.path, request.flags)
    } else {
        exactly(port::PREFERRED, request)
    }
}

/// Takes the request in pieces, so that the usual path never lays it out in memory.
#[cold]
#[inline(never)]
fn pinned_statx(call: Call, dirfd: i32, path: RawPath, flags: AtFlags) -> Result<Stat, Errno> {
    exactly(Abi::Statx, Request { call, dirfd, path, flags })
}

/// One function, so that the generations' buffers share their stack space.
#[inline(never)]
fn newest_first(request: Request) -> Result<Stat, Errno> {
    {
        let mut answer: MaybeUninit<KernelStatx> = MaybeUninit::uninit();
        // SAFETY: the buffer is ours.
        if unsafe { try_statx(request.without_automount(), StatxMask::BASIC_STATS, answer.as_mut_ptr()) }? {
            // SAFETY: the kernel has filled it.
            return Ok(unsafe { answer.assume_init_ref() }.repack());
        }
    }
    older(request, |_, stat| stat)
}

/// Serves `statx`.
#[inline]
pub(crate) fn statx(request: Request, mask: StatxMask) -> Result<Statx, Errno> {
    {
        let mut answer: MaybeUninit<KernelStatx> = MaybeUninit::uninit();
        // SAFETY: the buffer is ours.
        if unsafe { try_statx(request, mask, answer.as_mut_ptr()) }? {
            // SAFETY: the kernel has filled it.
            return Ok(unsafe { answer.assume_init_ref() }.repack_whole());
        }
    }
    older(request.without_sync(), |abi, stat| Statx::basic(stat, abi.basic_fields()))
}

/// Runs `request` on `abi` alone, and learns nothing from it.
#[inline(always)]
pub(crate) fn exactly(abi: Abi, request: Request) -> Result<Stat, Errno> {
    if abi == Abi::Statx {
        let mut answer: MaybeUninit<KernelStatx> = MaybeUninit::uninit();
        // SAFETY: the buffer is ours.
        unsafe { arch::statx(request.without_automount(), StatxMask::BASIC_STATS, answer.as_mut_ptr()) }?;
        // SAFETY: the kernel has filled it.
        return Ok(unsafe { answer.assume_init_ref() }.repack());
    }
    let mut answer: MaybeUninit<port::Answer> = MaybeUninit::uninit();
    // SAFETY: the buffer is ours.
    unsafe { port::ask(abi, request, answer.as_mut_ptr()) }?;
    // SAFETY: the kernel has filled it as `abi` does.
    Ok(unsafe { port::repack(abi, answer.as_ptr()) })
}

/// Asks statx, if it may be used. True: `answer` is filled. False: use [`older`].
///
/// # Safety
///
/// The kernel must be free to overwrite `answer`.
#[inline(always)]
pub(crate) unsafe fn try_statx(request: Request, mask: StatxMask, answer: *mut KernelStatx) -> Result<bool, Errno> {
    let pinned: u8 = STATE.pinned.load(Relaxed);
    if pinned != Abi::Statx as u8 && (pinned != 0 || STATE.statx_refused.load(Relaxed)) {
        return Ok(false);
    }
    // SAFETY: the caller's promise.
    let result: Result<(), Errno> = unsafe { arch::statx(request, mask, answer) };
    let known: bool = STATE.statx_answered.load(Relaxed);
    if let Err(errno) = result {
        // A filter may answer with any errno, and so may a FUSE file. Only a
        // probe tells them apart. Once statx has answered, the errors that
        // every path walk gives are believed.
        let ordinary: bool =
            matches!(errno, Errno::ENOENT | Errno::ENOTDIR | Errno::ELOOP | Errno::ENAMETOOLONG | Errno::EBADF);
        let believed: bool = pinned != 0 || (known && ordinary);
        if believed {
            return Err(errno);
        }
        if !statx_is_allowed() {
            STATE.statx_refused.store(true, Relaxed);
            return Ok(false);
        }
    }
    // Storing every time would bounce the cache line between threads.
    if !known {
        STATE.statx_answered.store(true, Relaxed);
    }
    result.map(|()| true)
}

#[cold]
#[inline]
fn statx_is_allowed() -> bool {
    let probe: Request = Request::fstat(0).probe();
    // SAFETY: the kernel cannot write through a null pointer.
    unsafe { arch::statx(probe, StatxMask::BASIC_STATS, ptr::null_mut()) == Err(Errno::EFAULT) }
}

/// Serves `request` without statx, and hands the answer and its source to `finish`.
#[inline(always)]
pub(crate) fn older<T>(request: Request, finish: impl FnOnce(Abi, Stat) -> T) -> Result<T, Errno> {
    let pinned: Option<Abi> = Abi::from_number(STATE.pinned.load(Relaxed)).filter(|&abi| abi != Abi::Statx);
    let mut answer: MaybeUninit<port::Answer> = MaybeUninit::uninit();
    loop {
        let abi: Abi = pinned.unwrap_or_else(|| first_older(request.call));
        // SAFETY: the buffer is ours.
        match unsafe { port::ask(abi, request, answer.as_mut_ptr()) } {
            // SAFETY: the kernel has filled it as `abi` does.
            Ok(()) => return Ok(finish(abi, unsafe { port::repack(abi, answer.as_ptr()) })),
            Err(Errno::ENOSYS) if pinned.is_none() && abi != OLDEST && lacks(abi, request) => {
                absent(abi, request.call).store(true, Relaxed);
            }
            Err(errno) => return Err(errno),
        }
    }
}

/// Whether an `ENOSYS` came from the kernel rather than from one file.
#[inline]
fn lacks(abi: Abi, request: Request) -> bool {
    // SAFETY: the kernel cannot write through a null pointer.
    unsafe { port::ask(abi, request.probe(), ptr::null_mut()) == Err(Errno::ENOSYS) }
}

/// The last resort: it is never given up, so its error reaches the caller.
const OLDEST: Abi = port::GENERATIONS[port::GENERATIONS.len() - 1];

#[inline]
fn first_older(call: Call) -> Abi {
    let mut candidates = port::GENERATIONS.iter().copied().filter(|&abi| abi != Abi::Statx && abi != OLDEST);
    candidates.find(|&abi| !absent(abi, call).load(Relaxed)).unwrap_or(OLDEST)
}
