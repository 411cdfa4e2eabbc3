//! The command's entry point and system calls.

#[path = "../common/statfs.rs"]
pub(crate) mod file_system;

pub use file_system::statfs;

/// Lets `openat` open files of 2 GiB and more.
pub const O_LARGEFILE: usize = 0o100000;

crate::arch::numbers! {
    CLOSE "close" = 6,
    EXIT_GROUP "exit_group" = 252,
    GETCWD "getcwd" = 183,
    GETXATTR "getxattr" = 229,
    IOCTL "ioctl" = 54,
    LGETXATTR "lgetxattr" = 230,
    MMAP "mmap2" = 192,
    OPENAT "openat" = 295,
    PPOLL "ppoll" = 309,
    READ "read" = 3,
    READLINKAT "readlinkat" = 305,
    STATFS "statfs64" = 268,
    WRITE "write" = 4,
}

/// Defines the entry point, which calls `$main` with the initial stack pointer.
#[doc(hidden)]
#[macro_export]
macro_rules! __start {
    ($main:path) => {
        core::arch::global_asm!(
            ".globl rawstat_start",
            "rawstat_start:",
            "xor ebp, ebp", // the outermost frame
            "mov eax, esp",
            "and esp, -16",
            "sub esp, 12", // aligned again once the argument is pushed
            "push eax",
            "call {main}",
            main = sym $main,
        );
    };
}
