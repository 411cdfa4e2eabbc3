//! `statfs(2)`.

use core::ffi::CStr;
use core::mem;

use rawstat::Errno;

use super::calls::{address, call};

cfg_if::cfg_if! {
    if #[cfg(any(target_pointer_width = "64", target_arch = "x86_64"))] {
        use linux_raw_sys::general::{__NR_statfs as NUMBER, statfs as KernelStatfs};
    } else {
        use linux_raw_sys::general::{__NR_statfs64 as NUMBER, statfs64 as KernelStatfs};
    }
}

/// A file system's status, the same on every architecture.
pub struct FileSystem {
    /// The number that names its type.
    pub magic: u64,
    /// The preferred size for reads and writes.
    pub block_size: u64,
    /// The unit of the block counts.
    pub fragment_size: u64,
    /// All blocks.
    pub blocks: u64,
    /// Free blocks.
    pub free_blocks: u64,
    /// Free blocks that anyone may use.
    pub available_blocks: u64,
    /// All inodes.
    pub inodes: u64,
    /// Free inodes.
    pub free_inodes: u64,
    /// The two words of its ID, the first in the high half.
    pub id: u64,
    /// The longest name.
    pub name_max: u64,
}

/// The status of the file system that contains `path`.
#[allow(clippy::unnecessary_cast, reason = "the types differ by architecture")]
pub fn statfs(path: &CStr) -> Result<FileSystem, Errno> {
    // SAFETY: the struct has only integers.
    let mut status: KernelStatfs = unsafe { mem::zeroed() };
    let (path, buffer): (usize, usize) = (address(path.as_ptr()), address(&raw mut status));
    // SAFETY: the kernel reads the C string and writes only the struct.
    unsafe {
        if cfg!(target_pointer_width = "32") {
            call(NUMBER, [path, size_of::<KernelStatfs>(), buffer])
        } else {
            call(NUMBER, [path, buffer])
        }
    }?;
    let [high, low]: [i32; 2] = status.f_fsid.val;
    // Some architectures declare the words as signed. Going through `usize` keeps them positive.
    Ok(FileSystem {
        magic: status.f_type as usize as u64,
        block_size: status.f_bsize as usize as u64,
        fragment_size: status.f_frsize as usize as u64,
        blocks: status.f_blocks as u64,
        free_blocks: status.f_bfree as u64,
        available_blocks: status.f_bavail as u64,
        inodes: status.f_files as u64,
        free_inodes: status.f_ffree as u64,
        id: (u64::from(high as u32) << 32) | u64::from(low as u32),
        name_max: status.f_namelen as usize as u64,
    })
}
