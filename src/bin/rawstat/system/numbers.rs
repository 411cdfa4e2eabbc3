//! Each architecture's numbers and constants for the system calls that the library does not make.
//!
//! All of them compile on any host, so that the tests can compare them with the kernel's headers.

#![allow(dead_code, reason = "a build uses one architecture's")]

/// System call numbers, and constants with their names from C.
pub struct Numbers {
    pub close: usize,
    pub exit_group: usize,
    pub getcwd: usize,
    pub getdents64: usize,
    pub getxattr: usize,
    pub ioctl: usize,
    pub lgetxattr: usize,
    /// `mmap2` where it exists.
    pub mmap: usize,
    pub openat: usize,
    pub ppoll: usize,
    pub read: usize,
    pub readlinkat: usize,
    /// `statfs64` on 32-bit architectures.
    pub statfs: usize,
    pub write: usize,
    pub statfs_layout: StatfsLayout,
    /// Whether `mmap` takes the address of its six arguments.
    pub mmap_takes_block: bool,
    /// 0 where the kernel implies it.
    pub o_largefile: usize,
    pub o_noctty: usize,
    pub o_nonblock: usize,
    pub map_anonymous: usize,
    pub tcgets: usize,
}

/// The size and the offsets of `struct statfs` or `struct statfs64`, from asm/statfs.h.
pub struct StatfsLayout {
    pub size: usize,
    /// The width of the next four members. The others have 8 bytes.
    pub word: usize,
    pub f_type: usize,
    pub f_bsize: usize,
    pub f_namelen: usize,
    pub f_frsize: usize,
    pub f_blocks: usize,
    pub f_bfree: usize,
    pub f_bavail: usize,
    pub f_files: usize,
    pub f_ffree: usize,
    pub f_fsid: usize,
}

const STATFS: StatfsLayout = StatfsLayout {
    size: 120,
    word: 8,
    f_type: 0,
    f_bsize: 8,
    f_blocks: 16,
    f_bfree: 24,
    f_bavail: 32,
    f_files: 40,
    f_ffree: 48,
    f_fsid: 56,
    f_namelen: 64,
    f_frsize: 72,
};

const STATFS64: StatfsLayout = StatfsLayout {
    size: 88,
    word: 4,
    f_type: 0,
    f_bsize: 4,
    f_blocks: 8,
    f_bfree: 16,
    f_bavail: 24,
    f_files: 32,
    f_ffree: 40,
    f_fsid: 48,
    f_namelen: 56,
    f_frsize: 60,
};

/// i386 and ARM align it to 4 bytes, so it has no padding at its end.
const PACKED_STATFS64: StatfsLayout = StatfsLayout {
    size: 84,
    ..STATFS64
};

/// For an architecture that the command does not support. It then makes no system call.
pub const NONE: Numbers = Numbers {
    exit_group: 0,
    ..GENERIC
};

/// From asm-generic: aarch64, riscv64 and loongarch64.
pub const GENERIC: Numbers = Numbers {
    close: 57,
    exit_group: 94,
    getcwd: 17,
    getdents64: 61,
    getxattr: 8,
    ioctl: 29,
    lgetxattr: 9,
    mmap: 222,
    openat: 56,
    ppoll: 73,
    read: 63,
    readlinkat: 78,
    statfs: 43,
    write: 64,
    statfs_layout: STATFS,
    mmap_takes_block: false,
    o_largefile: 0,
    o_noctty: 0o400,
    o_nonblock: 0o4000,
    map_anonymous: 0x20,
    tcgets: 0x5401,
};

/// It has `ppoll` only as `ppoll_time64`.
pub const RISCV32: Numbers = Numbers {
    ppoll: 414,
    statfs_layout: STATFS64,
    o_largefile: 0o100000,
    ..GENERIC
};

pub const X86_64: Numbers = Numbers {
    close: 3,
    exit_group: 231,
    getcwd: 79,
    getdents64: 217,
    getxattr: 191,
    ioctl: 16,
    lgetxattr: 192,
    mmap: 9,
    openat: 257,
    ppoll: 271,
    read: 0,
    readlinkat: 267,
    statfs: 137,
    write: 1,
    ..GENERIC
};

pub const I386: Numbers = Numbers {
    close: 6,
    exit_group: 252,
    getcwd: 183,
    getdents64: 220,
    getxattr: 229,
    ioctl: 54,
    lgetxattr: 230,
    mmap: 192,
    openat: 295,
    ppoll: 309,
    read: 3,
    readlinkat: 305,
    statfs: 268,
    write: 4,
    o_largefile: 0o100000,
    statfs_layout: PACKED_STATFS64,
    ..GENERIC
};

pub const ARM: Numbers = Numbers {
    close: 6,
    exit_group: 248,
    getcwd: 183,
    getdents64: 217,
    getxattr: 229,
    ioctl: 54,
    lgetxattr: 230,
    mmap: 192,
    openat: 322,
    ppoll: 336,
    read: 3,
    readlinkat: 332,
    statfs: 266,
    write: 4,
    o_largefile: 0o400000,
    statfs_layout: PACKED_STATFS64,
    ..GENERIC
};

pub const S390X: Numbers = Numbers {
    close: 6,
    exit_group: 248,
    getcwd: 183,
    getdents64: 220,
    getxattr: 227,
    ioctl: 54,
    lgetxattr: 228,
    mmap: 90,
    openat: 288,
    ppoll: 302,
    read: 3,
    readlinkat: 298,
    statfs: 99,
    write: 4,
    mmap_takes_block: true,
    statfs_layout: STATFS64,
    ..GENERIC
};

pub const POWERPC64: Numbers = Numbers {
    close: 6,
    exit_group: 234,
    getcwd: 182,
    getdents64: 202,
    getxattr: 212,
    ioctl: 54,
    lgetxattr: 213,
    mmap: 90,
    openat: 286,
    ppoll: 281,
    read: 3,
    readlinkat: 296,
    statfs: 99,
    write: 4,
    tcgets: 0x402c_7413,
    ..GENERIC
};

pub const POWERPC: Numbers = Numbers {
    mmap: 192,
    statfs: 252,
    statfs_layout: STATFS64,
    o_largefile: 0o200000,
    ..POWERPC64
};

pub const MIPS: Numbers = Numbers {
    close: 4006,
    exit_group: 4246,
    getcwd: 4203,
    getdents64: 4219,
    getxattr: 4227,
    ioctl: 4054,
    lgetxattr: 4228,
    mmap: 4210,
    openat: 4288,
    ppoll: 4302,
    read: 4003,
    readlinkat: 4298,
    statfs: 4255,
    write: 4004,
    o_largefile: 0x2000,
    statfs_layout: StatfsLayout {
        size: 96,
        word: 4,
        f_type: 0,
        f_bsize: 4,
        f_frsize: 8,
        f_blocks: 16,
        f_bfree: 24,
        f_files: 32,
        f_ffree: 40,
        f_bavail: 48,
        f_fsid: 56,
        f_namelen: 64,
    },
    ..MIPS64
};

pub const MIPS64: Numbers = Numbers {
    close: 5003,
    exit_group: 5205,
    getcwd: 5077,
    getdents64: 5308,
    getxattr: 5183,
    ioctl: 5015,
    lgetxattr: 5184,
    mmap: 5009,
    openat: 5247,
    ppoll: 5261,
    read: 5000,
    readlinkat: 5257,
    statfs: 5134,
    write: 5001,
    statfs_layout: StatfsLayout {
        size: 128,
        word: 8,
        f_type: 0,
        f_bsize: 8,
        f_frsize: 16,
        f_blocks: 24,
        f_bfree: 32,
        f_files: 40,
        f_ffree: 48,
        f_bavail: 56,
        f_fsid: 64,
        f_namelen: 72,
    },
    o_noctty: 0x800,
    o_nonblock: 0x80,
    map_anonymous: 0x800,
    tcgets: 0x540d,
    ..GENERIC
};
