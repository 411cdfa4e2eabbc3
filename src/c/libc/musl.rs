//! The `struct stat` of musl 1.2, where it is not the kernel's. Nanoseconds are declared as for
//! glibc.
//!
//! On 32-bit architectures it begins with the struct that musl had for 32-bit `time_t`. musl's own
//! `stat`, which older objects call, copies that part, so its times must be filled too.

use crate::kernel::declare;

declare! {
    /// On i386.
    I386, 144 bytes {
        0 st_dev: u64,
        8 (__pad1: 4),
        12 [__st_ino: u32],
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad2: 4),
        44 st_size: u64,
        52 st_blksize: u32,
        56 st_blocks: u64,
        64 (__times32: 24),
        88 st_ino: u64,
        96 st_atime: u64, 104 st_atime_nsec: u64,
        112 st_mtime: u64, 120 st_mtime_nsec: u64,
        128 st_ctime: u64, 136 st_ctime_nsec: u64,
    }
}

declare! {
    /// On ARM.
    ARM, 152 bytes {
        0 st_dev: u64,
        8 (__pad1: 4),
        12 [__st_ino: u32],
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad2: 8),
        48 st_size: u64,
        56 st_blksize: u32,
        60 (gap: 4),
        64 st_blocks: u64,
        72 (__times32: 24),
        96 st_ino: u64,
        104 st_atime: u64, 112 st_atime_nsec: u64,
        120 st_mtime: u64, 128 st_mtime_nsec: u64,
        136 st_ctime: u64, 144 st_ctime_nsec: u64,
    }
}

declare! {
    /// On mips.
    MIPS, 160 bytes {
        0 st_dev: u64,
        8 (__pad1: 8),
        16 st_ino: u64,
        24 st_mode: u32,
        28 st_nlink: u32,
        32 st_uid: u32,
        36 st_gid: u32,
        40 st_rdev: u64,
        48 (__pad2: 8),
        56 st_size: u64,
        64 (__times32: 24),
        88 st_blksize: u32,
        92 (__pad3: 4),
        96 st_blocks: u64,
        104 st_atime: u64, 112 st_atime_nsec: u64,
        120 st_mtime: u64, 128 st_mtime_nsec: u64,
        136 st_ctime: u64, 144 st_ctime_nsec: u64,
        152 (__pad4: 8),
    }
}

declare! {
    /// On mips64.
    MIPS64, 208 bytes {
        0 st_dev: u64,
        8 (__pad1: 16),
        24 st_ino: u64,
        32 st_mode: u32,
        36 st_nlink: u32,
        40 st_uid: u32,
        44 st_gid: u32,
        48 st_rdev: u64,
        56 (__pad2: 8),
        64 st_size: u64,
        72 (__pad3: 8),
        80 st_atime: u64, 88 st_atime_nsec: u64,
        96 st_mtime: u64, 104 st_mtime_nsec: u64,
        112 st_ctime: u64, 120 st_ctime_nsec: u64,
        128 st_blksize: u64,
        136 (__pad4: 8),
        144 st_blocks: u64,
        152 (__pad5: 56),
    }
}

declare! {
    /// On powerpc.
    POWERPC, 152 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad: 8),
        48 st_size: u64,
        56 st_blksize: u32,
        60 (gap: 4),
        64 st_blocks: u64,
        72 (__times32: 24),
        96 (__unused: 8),
        104 st_atime: u64, 112 st_atime_nsec: u64,
        120 st_mtime: u64, 128 st_mtime_nsec: u64,
        136 st_ctime: u64, 144 st_ctime_nsec: u64,
    }
}

declare! {
    /// On mips, for 32-bit `time_t`.
    MIPS_TIME32, 104 bytes {
        0 st_dev: u64,
        8 (__pad1: 8),
        16 st_ino: u64,
        24 st_mode: u32,
        28 st_nlink: u32,
        32 st_uid: u32,
        36 st_gid: u32,
        40 st_rdev: u64,
        48 (__pad2: 8),
        56 st_size: u64,
        64 st_atime: u32, 68 st_atime_nsec: u32,
        72 st_mtime: u32, 76 st_mtime_nsec: u32,
        80 st_ctime: u32, 84 st_ctime_nsec: u32,
        88 st_blksize: u32,
        92 (__pad3: 4),
        96 st_blocks: u64,
    }
}
