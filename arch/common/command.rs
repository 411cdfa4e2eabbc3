//! What the command needs of the architecture beyond the stat calls.

pub use super::port::command::{O_LARGEFILE, nr, statfs};
pub use super::port::syscall;
pub use super::syscall::{Argument, descriptor, number};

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
    /// The two words of its id.
    pub id: [u32; 2],
    /// The longest name.
    pub name_max: u64,
}
