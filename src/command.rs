//! The command's way into `arch/`. Not part of the API: it changes without notice.

use core::ffi::CStr;

use crate::kernel::{Declared, Kernel, Member, Members, System};
pub use crate::sys::{Argument, descriptor, number};
use crate::sys::{Native, NativeKernel, Port};
use crate::types::Errno;

/// The numbers and constants of its other system calls.
pub const SYSTEM: System = NativeKernel::SYSTEM;

/// Makes system call `nr`.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
pub unsafe fn syscall<const N: usize>(nr: usize, arguments: [Argument; N]) -> Result<usize, Errno> {
    // SAFETY: the caller's promise.
    match unsafe { Native::syscall(nr, arguments) } {
        failure @ -4095..0 => Err(Errno::from_raw(-failure as i32)),
        value => Ok(value as usize),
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
    /// The two words of its id, the first in the high half.
    pub id: u64,
    /// The longest name.
    pub name_max: u64,
}

/// [`statfs(2)`](https://man7.org/linux/man-pages/man2/statfs.2.html).
pub fn statfs(path: &CStr) -> Result<FileSystem, Errno> {
    let mut answer = <NativeKernel as Kernel>::Statfs::build(|_| 0);
    let path: Argument = path.as_ptr().cast();
    let buffer: Argument = (&raw mut answer).cast_const().cast();
    // SAFETY: the path is a C string, and the kernel writes only the struct.
    unsafe {
        match SYSTEM.statfs_takes_size {
            true => syscall(SYSTEM.statfs, [path, number(size_of_val(&answer)), buffer]),
            false => syscall(SYSTEM.statfs, [path, buffer]),
        }
    }?;
    Ok(FileSystem {
        magic: answer.get(Member::f_type),
        block_size: answer.get(Member::f_bsize),
        fragment_size: answer.get(Member::f_frsize),
        blocks: answer.get(Member::f_blocks),
        free_blocks: answer.get(Member::f_bfree),
        available_blocks: answer.get(Member::f_bavail),
        inodes: answer.get(Member::f_files),
        free_inodes: answer.get(Member::f_ffree),
        id: (answer.get(Member::f_fsid) << 32) | answer.get(Member::f_fsid_1),
        name_max: answer.get(Member::f_namelen),
    })
}
