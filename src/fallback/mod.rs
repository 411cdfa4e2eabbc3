//! Chooses the generation for a request. Every entry point, Rust or C, comes through here.

mod probe;
pub(crate) mod state;

use probe::Verdict;

use crate::kernel::Kernel;
use crate::kernel::statx::{self, KernelStatx};
use crate::sys::{Buffer, MACHINE, NativeKernel, ask};
use crate::types::request::{Call, Request};
use crate::types::{Abi, AtFlags, Errno, Stat, StatxMask};

/// The generations before statx, newest first.
const OLDER: &[Abi] = NativeKernel::ABIS.split_at(1).1;

/// Whether the four calls try statx first. They do without it wherever the generation before it
/// loses nothing, because some sandboxes kill on statx; and on Android, whose own filter does.
pub(crate) const STATX_FIRST: bool = match OLDER {
    _ if cfg!(target_os = "android") => false,
    [newest, ..] => !MACHINE.declaration(*newest).is_whole() || NativeKernel::OLDER_CAME_LATE,
    [] => true,
};

/// Serves one of the four calls.
#[inline(always)]
pub(crate) fn stat(request: Request) -> Result<Stat, Errno> {
    match (state::pinned(), OLDER) {
        (pinned, _) if STATX_FIRST => basic(request, pinned),
        // The copy is laid out in memory only on this branch.
        (Some(Abi::Statx), _) => exactly(Abi::Statx, Request { ..request }),
        (_, &[only]) => ask::older(only, &request, |stat, _| stat),
        (pinned, _) => basic(request, pinned.or(OLDER.first().copied())),
    }
}

/// Serves one of the four calls by `abi` alone.
#[cold]
#[inline(never)]
pub(crate) fn exactly(abi: Abi, request: Request) -> Result<Stat, Errno> {
    basic(request, Some(abi))
}

/// Serves `statx`, and gives what `repack` makes of the answer.
#[inline(always)]
pub(crate) fn statx<T>(request: Request, mask: StatxMask, repack: impl FnOnce(&KernelStatx) -> T) -> Result<T, Errno> {
    Buffer::with(|buffer| {
        newest_first(request, mask, state::pinned(), buffer)?;
        buffer.answer().map(repack)
    })
}

#[inline(always)]
fn basic(request: Request, only: Option<Abi>) -> Result<Stat, Errno> {
    Buffer::with(
        #[inline(always)]
        |buffer| {
            newest_first(request.with(AtFlags::NO_AUTOMOUNT), StatxMask::BASIC_STATS, only, buffer)?;
            Ok(statx::read_basic(buffer.answer()?))
        },
    )
}

/// Fills `buffer` by statx or, if that is refused, by an older generation; or by `only` one.
#[inline(always)]
fn newest_first(
    request: Request,
    mask: StatxMask,
    only: Option<Abi>,
    buffer: &mut Buffer<KernelStatx>,
) -> Result<(), Errno> {
    let only = if OLDER.is_empty() { only.or(Some(Abi::Statx)) } else { only };
    while only.map_or(state::statx_block().is_none(), |abi| abi == Abi::Statx) {
        let request = request.without(state::unknown_flags());
        let Err(errno) = ask::statx(&request, mask, buffer) else {
            state::statx_answered().set();
            return Ok(());
        };
        if errno.may_pass() || (state::statx_answered().get() && errno.is_from_lookup()) {
            return Err(errno);
        }
        match probe::judge(errno, request.flags, only.is_none())? {
            Verdict::Genuine => return Err(errno),
            Verdict::FlagDropped => continue,
            Verdict::Refused => break,
        }
    }
    fall_back(request.without(AtFlags::HINTS), only, buffer)
}

/// Fills `buffer` with an older generation's answer.
#[cold]
#[inline(never)]
fn fall_back(request: Request, only: Option<Abi>, buffer: &mut Buffer<KernelStatx>) -> Result<(), Errno> {
    loop {
        let lacking = state::lacking(request.call);
        let abi = only.or(OLDER.get(lacking).copied()).ok_or(Errno::ENOSYS)?;
        match ask::older_as_statx(abi, &request, buffer) {
            Err(Errno::ENOSYS) if only.is_none() && probe::lacks(abi, request.call)? => {
                if lacking + 1 == OLDER.len() {
                    // There is nothing to fall back to, so the cause is what blocked statx.
                    return Err(state::statx_block().unwrap_or(Errno::ENOSYS));
                }
                state::set_lacking(request.call, lacking + 1)
            }
            result => return result,
        }
    }
}

/// The generation that `stat` would try first.
#[inline]
pub(crate) fn current() -> Abi {
    match (state::pinned(), OLDER.get(state::lacking(Call::Stat))) {
        (Some(pinned), _) => pinned,
        (None, Some(&older)) if !STATX_FIRST || state::statx_block().is_some() => older,
        _ => Abi::Statx,
    }
}
