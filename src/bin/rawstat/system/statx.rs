//! `statx(2)` without the library, which hides a birth time or a mount ID of zero.

use core::ffi::CStr;
use core::mem;

use linux_raw_sys::general::{__NR_statx, statx};
use rawstat::{AtFlags, Errno, StatxMask};

use super::calls::{address, call};

/// What the kernel writes for a request for the birth time and the mount ID.
pub fn unfiltered_statx(dirfd: i32, path: &CStr, flags: AtFlags) -> Result<statx, Errno> {
    let mask: StatxMask = StatxMask::BTIME | StatxMask::MNT_ID;
    // SAFETY: the struct has only integers.
    let mut status: statx = unsafe { mem::zeroed() };
    let arguments: [usize; 5] = [
        dirfd as usize,
        address(path.as_ptr()),
        flags.bits() as usize,
        mask.bits() as usize,
        address(&raw mut status),
    ];
    // SAFETY: the kernel reads the C string and writes only the struct.
    unsafe { call(__NR_statx, arguments) }?;
    Ok(status)
}
