//! The command's entry point and system calls.

#[path = "../common/statfs.rs"]
pub(crate) mod file_system;

pub use file_system::statfs;

/// Lets `openat` open files of 2 GiB and more.
pub const O_LARGEFILE: usize = 0o400000;

crate::arch::numbers! {
    CLOSE "close" = 6,
    EXIT_GROUP "exit_group" = 248,
    GETCWD "getcwd" = 183,
    GETXATTR "getxattr" = 229,
    IOCTL "ioctl" = 54,
    LGETXATTR "lgetxattr" = 230,
    MMAP "mmap2" = 192,
    OPENAT "openat" = 322,
    PPOLL "ppoll" = 336,
    READ "read" = 3,
    READLINKAT "readlinkat" = 332,
    STATFS "statfs64" = 266,
    WRITE "write" = 4,
}

/// Defines the entry point, which calls `$main` with the initial stack pointer.
#[doc(hidden)]
#[macro_export]
macro_rules! __start {
    ($main:path) => {
        core::arch::global_asm!(
            ".globl rawstat_start",
            ".type rawstat_start, %function", // marks the address if this is Thumb code
            "rawstat_start:",
            "mov r0, sp",
            "bic r1, r0, #7", // calls need 8-byte alignment
            "mov sp, r1",
            "bl {main}",
            main = sym $main,
        );
    };
}
