//! Chooses the generation for a request, and remembers which ones are refused.
//! Every entry point, Rust or C, comes through here.

use core::mem::MaybeUninit;
use core::ptr;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8};

use crate::arch::{self, KernelStatx, Returned, port};
use crate::request::{Call, Request};
use crate::{Abi, Errno, Stat, StatxMask};

/// What the process has learnt. Each part stands alone and every value that
/// it ever had is safe to act on, so threads need no ordering: at worst two probe.
struct State {
    /// The pinned generation's rank, or [`UNPINNED`].
    pinned: AtomicU8,
    statx_answered: AtomicBool,
    statx_refused: AtomicBool,
    /// How many generations after statx the kernel lacks, for each [`Call`]:
    /// it may have `stat64` but not `fstatat64`.
    lacking: [AtomicU8; 4],
}

// The members of the C archives share it by this name.
#[cfg_attr(rawstat_archive, unsafe(export_name = "rawstat_private_state"))]
static STATE: State = State {
    pinned: AtomicU8::new(UNPINNED),
    statx_answered: AtomicBool::new(false),
    statx_refused: AtomicBool::new(false),
    lacking: [const { AtomicU8::new(0) }; 4],
};

// A rank counts the port's generations from 1, newest first.
const UNPINNED: u8 = 0;
const STATX: u8 = 1;
const AFTER_STATX: u8 = 2;
/// The last resort: it is never given up, so its error reaches the caller.
const OLDEST: u8 = port::GENERATIONS.len() as u8;

/// Whether the four calls try statx first. A 32-bit `stat64` cuts times with no
/// error, while a 64-bit `struct stat` loses nothing and works where statx is forbidden.
const STATX_FIRST: bool = cfg!(target_pointer_width = "32");

#[inline]
fn generation(rank: u8) -> Abi {
    port::GENERATIONS[usize::from(rank.wrapping_sub(1)) % port::GENERATIONS.len()]
}

/// Pins the generation with that discriminant.
#[inline]
pub(crate) fn pin(number: i32) -> Result<(), Errno> {
    let rank: u8 = (STATX..OLDEST + 1).find(|&rank| generation(rank) as i32 == number).ok_or(Errno::ENOSYS)?;
    STATE.pinned.store(rank, Relaxed);
    Ok(())
}

/// The generation that `stat` would try first.
#[inline]
pub(crate) fn current() -> Abi {
    match STATE.pinned.load(Relaxed) {
        UNPINNED if STATX_FIRST && !STATE.statx_refused.load(Relaxed) => Abi::Statx,
        UNPINNED => generation(AFTER_STATX.wrapping_add(STATE.lacking[Call::Stat as usize].load(Relaxed))),
        rank => generation(rank),
    }
}

/// Serves one of the four calls.
#[cfg(target_pointer_width = "32")]
#[inline(always)]
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    statx(request.without_automount(), StatxMask::BASIC_STATS, KernelStatx::repack)
}

/// Serves one of the four calls.
#[cfg(target_pointer_width = "64")]
#[inline(always)]
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    /// Takes the request in pieces, so that the usual way never lays it out in memory.
    #[cold]
    #[inline(never)]
    fn by_statx(
        dirfd: i32,
        path: crate::request::RawPath,
        stat: &mut MaybeUninit<Stat>,
        flags: crate::AtFlags,
    ) -> Result<(), Errno> {
        exactly(Abi::Statx, Request { call: Call::Fstatat, dirfd, path, flags }).map(|answer| _ = stat.write(answer))
    }

    // Both ways use one buffer, which keeps the caller's code and stack frame small.
    const { assert!(size_of::<port::Answer>() >= size_of::<Stat>() && align_of::<port::Answer>() >= align_of::<Stat>()) };
    let mut buffer: MaybeUninit<port::Answer> = MaybeUninit::uninit();
    // SAFETY: the buffer is ours and fits either struct, and each way reads what it has just filled.
    unsafe {
        if STATE.pinned.load(Relaxed) == STATX {
            let stat: &mut MaybeUninit<Stat> = &mut *buffer.as_mut_ptr().cast();
            by_statx(request.dirfd, request.path, stat, request.flags).map(|()| stat.assume_init())
        } else {
            port::ask(Abi::Newstat, &request, buffer.as_mut_ptr()).result().map(|()| buffer.assume_init_ref().repack())
        }
    }
}

/// Serves `statx`, and gives what `repack` makes of the answer.
#[inline(always)]
pub(crate) fn statx<T>(request: Request, mask: StatxMask, repack: impl FnOnce(&KernelStatx) -> T) -> Result<T, Errno> {
    // SAFETY: `newest_first` fills the buffer unless it fails.
    unsafe {
        filled(
            #[inline(always)]
            |answer| newest_first(&request, mask, answer),
            repack,
        )
    }
}

/// Runs `request` on `abi` alone, and learns nothing from it.
#[inline(always)]
pub(crate) fn exactly(abi: Abi, request: Request) -> Result<Stat, Errno> {
    // SAFETY: both calls fill the buffer unless they fail.
    unsafe {
        let fill = |answer: *mut KernelStatx| match abi {
            Abi::Statx => arch::statx(&request.without_automount(), StatxMask::BASIC_STATS, answer),
            _ => older(abi, &request, answer),
        };
        filled(fill, KernelStatx::repack)
    }
}

/// Lends `fill` a buffer, and gives what `repack` makes of it.
///
/// # Safety
///
/// `fill` must fill the buffer if it returns 0.
#[inline(always)]
unsafe fn filled<T>(
    fill: impl FnOnce(*mut KernelStatx) -> Returned,
    repack: impl FnOnce(&KernelStatx) -> T,
) -> Result<T, Errno> {
    let mut answer: MaybeUninit<KernelStatx> = MaybeUninit::uninit();
    fill(answer.as_mut_ptr()).result()?;
    // SAFETY: the caller's promise.
    Ok(repack(unsafe { answer.assume_init_ref() }))
}

/// Fills `answer` by statx or, where that may not be used, by an older generation.
///
/// # Safety
///
/// `answer` must be writable and aligned.
// A return across a system call is mispredicted, so Rust callers get the usual way
// inline and the rest out of line. The C archives are smallest as one function.
#[cfg_attr(rawstat_archive, inline(never))]
#[cfg_attr(not(rawstat_archive), inline(always))]
pub(crate) unsafe fn newest_first(request: &Request, mask: StatxMask, answer: *mut KernelStatx) -> Returned {
    let pinned: u8 = STATE.pinned.load(Relaxed);
    let refused: bool = STATE.statx_refused.load(Relaxed);
    // With `||` the compiler would write the call out twice.
    if (pinned == STATX) | ((pinned == UNPINNED) & !refused) {
        // SAFETY: the caller's promise.
        let returned: Returned = unsafe { arch::statx(request, mask, answer) };
        // Once statx has answered, the errors of a lookup are believed.
        if (returned.is_from_lookup() && STATE.statx_answered.load(Relaxed)) || pinned == STATX || is_genuine(returned)
        {
            return returned;
        }
    }
    // SAFETY: the caller's promise.
    unsafe { fall_back(request, pinned, answer) }
}

/// Whether an answer came from statx itself, which is remembered. A filter may
/// give any errno, and so may a FUSE file; only a probe tells them apart.
#[cfg_attr(rawstat_archive, inline(always))]
#[cfg_attr(not(rawstat_archive), cold, inline)]
fn is_genuine(returned: Returned) -> bool {
    // A null path would not do: qemu-user answers that itself, without meeting its host's filter.
    // SAFETY: the kernel cannot write through a null pointer.
    let probe = || unsafe { arch::statx(&Request::fstat(-1), StatxMask::empty(), ptr::null_mut()) };
    let genuine: bool = returned.0 == 0 || probe().is(Errno::EBADF);
    if genuine { &STATE.statx_answered } else { &STATE.statx_refused }.store(true, Relaxed);
    genuine
}

/// Fills `answer` by the `pinned` generation, or by the newest after statx that the kernel has.
///
/// # Safety
///
/// `answer` must be writable and aligned.
#[cfg_attr(rawstat_archive, inline(always))]
#[cfg_attr(not(rawstat_archive), cold, inline(never))]
unsafe fn fall_back(request: &Request, pinned: u8, answer: *mut KernelStatx) -> Returned {
    let lacking: &AtomicU8 = &STATE.lacking[request.call as usize];
    let mut rank: u8 = if pinned == UNPINNED { AFTER_STATX.wrapping_add(lacking.load(Relaxed)) } else { pinned };
    loop {
        // SAFETY: the caller's promise.
        let returned: Returned = unsafe { older(generation(rank), request, answer) };
        if !returned.is(Errno::ENOSYS) || pinned != UNPINNED || rank >= OLDEST || !lacks(generation(rank), request.call)
        {
            return returned;
        }
        rank += 1;
        lacking.store(rank - AFTER_STATX, Relaxed);
    }
}

/// Whether an `ENOSYS` came from the kernel rather than from one file.
#[inline(always)]
fn lacks(abi: Abi, call: Call) -> bool {
    // SAFETY: the kernel cannot write through a null pointer.
    unsafe { port::ask(abi, &Request::probe(call), ptr::null_mut()) }.is(Errno::ENOSYS)
}

/// Fills `answer` by `abi`, which is not statx.
///
/// # Safety
///
/// `answer` must be writable and aligned.
#[inline(always)]
unsafe fn older(abi: Abi, request: &Request, answer: *mut KernelStatx) -> Returned {
    let mut spare: MaybeUninit<port::Answer> = MaybeUninit::uninit();
    // A struct that fits goes into the end of `answer`, to save its stack space.
    let buffer: *mut port::Answer = KernelStatx::tail(answer).unwrap_or(spare.as_mut_ptr());
    // SAFETY: the caller vouches for `answer`, and the buffer is read only once filled.
    unsafe {
        let returned: Returned = port::ask(abi, request, buffer);
        if returned.0 == 0 {
            KernelStatx::widen(abi, buffer, answer);
        }
        returned
    }
}
