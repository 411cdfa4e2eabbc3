//! Where glibc's structs have their fields on 32-bit ARM.

#[path = "../common/glibc_32bit.rs"]
mod structs;

use structs::{LargeFile, LargeTime, Plain};

use crate::arch::layout;

layout! {
    PLAIN: Plain = "struct stat", size 88, align 8;
    st_dev 0, _pad1 8, st_ino 12, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32, _pad2 40,
    st_size 44, st_blksize 48, st_blocks 52, st_atim 56, st_mtim 64, st_ctim 72, _reserved 80,
}

layout! {
    LARGE_FILE: LargeFile = "struct stat", size 104, align 8;
    st_dev 0, _pad1 8, _short_ino 12, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32, _pad2 40,
    st_size 48, st_blksize 56, st_blocks 64, st_atim 72, st_mtim 80, st_ctim 88, st_ino 96,
}

layout! {
    LARGE_TIME: LargeTime = "struct stat", size 112, align 8;
    st_dev 0, st_ino 8, st_mode 16, st_nlink 20, st_uid 24, st_gid 28, st_rdev 32,
    st_size 40, st_blksize 48, st_blocks 56, st_atim 64, st_mtim 80, st_ctim 96,
}
