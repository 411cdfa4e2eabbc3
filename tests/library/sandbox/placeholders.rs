//! Fields that a sandbox or an emulator claims to have filled, but leaves zero.

use libc::{STATX_BASIC_STATS, STATX_BTIME, STATX_MNT_ID, STATX_MNT_ID_UNIQUE, STATX_SUBVOL};

use super::blocked::NULL;
use super::watch::Watch;
use super::{STATX, extended};
use crate::process;

/// Answers each statx call of this thread with these values, and otherwise with zeros.
fn answering(mask: u32, birth: u64, mount_id: u64) -> Watch {
    Watch::injecting(move |call| {
        (call.nr as libc::c_long == STATX).then(|| {
            let status = call.args[4] as usize as *mut u8;
            // SAFETY: the caller is waiting in this process, with room for a `struct statx`.
            unsafe {
                status.write_bytes(0, 256);
                status.cast::<u32>().write_unaligned(mask);
                status.add(0x50).cast::<u64>().write_unaligned(birth);
                status.add(0x90).cast::<u64>().write_unaligned(mount_id);
            }
            0
        })
    })
}

const OLD: u32 = STATX_BASIC_STATS | STATX_BTIME;
const NEW: u32 = OLD | STATX_MNT_ID | STATX_SUBVOL;

#[test]
fn each_zero_hides_only_its_own_fields() {
    // The mask, the birth time and the mount ID that statx returns, and the mask that is left.
    let cases = [
        (NEW, 7, 9, NEW),
        (NEW, 0, 9, NEW - STATX_BTIME),
        (NEW, 7, 0, OLD),
        (NEW, 0, 0, STATX_BASIC_STATS),
        (OLD | STATX_MNT_ID_UNIQUE, 7, 0, OLD),
        (OLD | STATX_SUBVOL, 7, 0, OLD | STATX_SUBVOL),
    ];
    process::filtered(&cases, |&(mask, birth, mount_id, expected)| {
        let _watch = answering(mask, birth, mount_id);
        assert_eq!(extended(NULL).unwrap().mask().bits(), expected);
    });
}

/// With musl, std does not call statx.
#[test]
#[cfg(all(feature = "std", target_env = "gnu"))]
fn a_birth_time_of_zero_in_metadata_is_unknown() {
    process::filtered(&[(7, Some(7)), (0, None)], |&(birth, expected)| {
        let _watch = answering(OLD, birth, 0);
        let status = rawstat::Statx::from(&std::fs::metadata("/dev/null").unwrap());
        assert_eq!(status.btime().map(|it| it.tv_sec), expected);
    });
}
