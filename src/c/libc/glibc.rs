//! glibc's `struct stat`, where it is not one of the kernel's.
//!
//! Next to 64-bit seconds, the nanoseconds are a `long` and its padding, in the order that makes
//! them one `u64`.

use crate::kernel::declare;

declare! {
    /// With no feature macro, on i386, ARM and powerpc.
    PLAIN, 88 bytes {
        0 st_dev: u64,
        8 (__pad1: 4),
        12 st_ino: u32,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 (__pad2: 4),
        44 st_size: u32,
        48 st_blksize: u32,
        52 st_blocks: u32,
        56 st_atime: u32, 60 st_atime_nsec: u32,
        64 st_mtime: u32, 68 st_mtime_nsec: u32,
        72 st_ctime: u32, 76 st_ctime_nsec: u32,
        80 (__reserved: 8),
    }
}

declare! {
    /// With `_TIME_BITS=64`.
    TIME64, 112 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 st_size: u64,
        48 st_blksize: u32,
        52 (gap: 4),
        56 st_blocks: u64,
        64 st_atime: u64, 72 st_atime_nsec: u64,
        80 st_mtime: u64, 88 st_mtime_nsec: u64,
        96 st_ctime: u64, 104 st_ctime_nsec: u64,
    }
}

declare! {
    /// The same on i386, which aligns a `u64` to 4 bytes.
    I386_TIME64, 108 bytes {
        0 st_dev: u64,
        8 st_ino: u64,
        16 st_mode: u32,
        20 st_nlink: u32,
        24 st_uid: u32,
        28 st_gid: u32,
        32 st_rdev: u64,
        40 st_size: u64,
        48 st_blksize: u32,
        52 st_blocks: u64,
        60 st_atime: u64, 68 st_atime_nsec: u64,
        76 st_mtime: u64, 84 st_mtime_nsec: u64,
        92 st_ctime: u64, 100 st_ctime_nsec: u64,
    }
}

declare! {
    /// With `_FILE_OFFSET_BITS=64`, on mips.
    MIPS_LARGE_FILE, 160 bytes {
        0 st_dev: u32,
        4 (st_pad1: 12),
        16 st_ino: u64,
        24 st_mode: u32,
        28 st_nlink: u32,
        32 st_uid: u32,
        36 st_gid: u32,
        40 st_rdev: u32,
        44 (st_pad2: 12),
        56 st_size: u64,
        64 st_atime: u32, 68 st_atime_nsec: u32,
        72 st_mtime: u32, 76 st_mtime_nsec: u32,
        80 st_ctime: u32, 84 st_ctime_nsec: u32,
        88 st_blksize: u32,
        92 (st_pad3: 4),
        96 st_blocks: u64,
        104 (st_pad4: 56),
    }
}

declare! {
    /// With no feature macro, on mips64.
    MIPS64_PLAIN, 216 bytes {
        0 st_dev: u64,
        8 (st_pad1: 16),
        24 st_ino: u64,
        32 st_mode: u32,
        36 (gap: 4),
        40 st_nlink: u64,
        48 st_uid: u32,
        52 st_gid: u32,
        56 st_rdev: u64,
        64 (st_pad2: 8),
        72 st_size: u64,
        80 (st_pad3: 8),
        88 st_atime: u64, 96 st_atime_nsec: u64,
        104 st_mtime: u64, 112 st_mtime_nsec: u64,
        120 st_ctime: u64, 128 st_ctime_nsec: u64,
        136 st_blksize: u64,
        144 (st_pad4: 8),
        152 st_blocks: u64,
        160 (st_pad5: 56),
    }
}

declare! {
    /// With `_FILE_OFFSET_BITS=64`, `st_size` has another offset.
    MIPS64_LARGE_FILE, 216 bytes {
        0 st_dev: u64,
        8 (st_pad1: 16),
        24 st_ino: u64,
        32 st_mode: u32,
        36 (gap: 4),
        40 st_nlink: u64,
        48 st_uid: u32,
        52 st_gid: u32,
        56 st_rdev: u64,
        64 (st_pad2: 16),
        80 st_size: u64,
        88 st_atime: u64, 96 st_atime_nsec: u64,
        104 st_mtime: u64, 112 st_mtime_nsec: u64,
        120 st_ctime: u64, 128 st_ctime_nsec: u64,
        136 st_blksize: u64,
        144 (st_pad4: 8),
        152 st_blocks: u64,
        160 (st_pad5: 56),
    }
}
