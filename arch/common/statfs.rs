//! statfs, for the command: `struct statfs` on 64-bit architectures and
//! `struct statfs64` on 32-bit ones, which differ only in the size of a word.

use core::ffi::CStr;
use core::mem::MaybeUninit;

use super::nr;
use crate::Errno;
use crate::arch::command::FileSystem;
use crate::arch::layout;
use crate::arch::port::syscall;
use crate::arch::syscall::{Returned, number};

#[repr(C)]
#[cfg_attr(target_pointer_width = "32", repr(packed(4)))]
struct Statfs {
    f_type: usize,
    f_bsize: usize,
    f_blocks: u64,
    f_bfree: u64,
    f_bavail: u64,
    f_files: u64,
    f_ffree: u64,
    f_fsid: [u32; 2],
    f_namelen: usize,
    f_frsize: usize,
    _unused: MaybeUninit<[usize; 5]>,
}

#[cfg(target_pointer_width = "64")]
layout! {
    STATFS: Statfs = "struct statfs", size 120, align 8;
    f_type 0, f_bsize 8, f_blocks 16, f_bfree 24, f_bavail 32, f_files 40, f_ffree 48, f_fsid 56,
    f_namelen 64, f_frsize 72, _unused 80,
}

#[cfg(target_pointer_width = "32")]
layout! {
    STATFS: Statfs = "struct statfs64", size 84, align 4;
    f_type 0, f_bsize 4, f_blocks 8, f_bfree 16, f_bavail 24, f_files 32, f_ffree 40, f_fsid 48,
    f_namelen 56, f_frsize 60, _unused 64,
}

/// [`statfs(2)`](https://man7.org/linux/man-pages/man2/statfs.2.html).
pub fn statfs(path: &CStr) -> Result<FileSystem, Errno> {
    let mut answer: MaybeUninit<Statfs> = MaybeUninit::uninit();
    let (path, buffer) = (path.as_ptr().cast(), answer.as_mut_ptr().cast_const().cast());
    // SAFETY: the path is a C string, and the kernel fills the buffer before it returns 0.
    let answer: Statfs = unsafe {
        Returned(match size_of::<usize>() {
            8 => syscall(nr::STATFS, [path, buffer]),
            _ => syscall(nr::STATFS, [path, number(size_of::<Statfs>()), buffer]),
        })
        .result()?;
        answer.assume_init()
    };
    Ok(FileSystem {
        magic: answer.f_type as u64,
        block_size: answer.f_bsize as u64,
        fragment_size: answer.f_frsize as u64,
        blocks: answer.f_blocks,
        free_blocks: answer.f_bfree,
        available_blocks: answer.f_bavail,
        inodes: answer.f_files,
        free_inodes: answer.f_ffree,
        id: answer.f_fsid,
        name_max: answer.f_namelen as u64,
    })
}
