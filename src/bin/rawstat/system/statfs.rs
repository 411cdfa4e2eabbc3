//! `statfs(2)`.

use core::ffi::CStr;

use rawstat::Errno;

use super::NUMBERS;
use super::calls::{address, call};
use super::numbers::StatfsLayout;

const LAYOUT: StatfsLayout = NUMBERS.statfs_layout;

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
pub fn statfs(path: &CStr) -> Result<FileSystem, Errno> {
    let mut bytes: [u8; LAYOUT.size] = [0; LAYOUT.size];
    let (path, buffer): (usize, usize) = (address(path.as_ptr()), address(bytes.as_mut_ptr()));
    // SAFETY: the kernel reads the C string and writes only the struct.
    unsafe {
        if cfg!(target_pointer_width = "32") {
            call(NUMBERS.statfs, [path, LAYOUT.size, buffer])
        } else {
            call(NUMBERS.statfs, [path, buffer])
        }
    }?;
    let int = |offset: usize| {
        u64::from(
            bytes[offset..]
                .first_chunk()
                .map_or(0, |it| u32::from_ne_bytes(*it)),
        )
    };
    let long = |offset: usize| {
        bytes[offset..]
            .first_chunk()
            .map_or(0, |it| u64::from_ne_bytes(*it))
    };
    let word = |offset: usize| {
        if LAYOUT.word == 4 {
            int(offset)
        } else {
            long(offset)
        }
    };
    Ok(FileSystem {
        magic: word(LAYOUT.f_type),
        block_size: word(LAYOUT.f_bsize),
        fragment_size: word(LAYOUT.f_frsize),
        blocks: long(LAYOUT.f_blocks),
        free_blocks: long(LAYOUT.f_bfree),
        available_blocks: long(LAYOUT.f_bavail),
        inodes: long(LAYOUT.f_files),
        free_inodes: long(LAYOUT.f_ffree),
        id: (int(LAYOUT.f_fsid) << 32) | int(LAYOUT.f_fsid + 4),
        name_max: word(LAYOUT.f_namelen),
    })
}
