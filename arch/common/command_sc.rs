//! The command's system calls on the ports that use the `sc` crate.

#[path = "statfs.rs"]
pub(crate) mod file_system;

pub use file_system::statfs;

/// Every file is opened as a large one anyway.
pub const O_LARGEFILE: usize = 0;

crate::arch::numbers! {
    CLOSE "close" = sc::nr::CLOSE,
    EXIT_GROUP "exit_group" = sc::nr::EXIT_GROUP,
    GETCWD "getcwd" = sc::nr::GETCWD,
    GETXATTR "getxattr" = sc::nr::GETXATTR,
    IOCTL "ioctl" = sc::nr::IOCTL,
    LGETXATTR "lgetxattr" = sc::nr::LGETXATTR,
    MMAP "mmap" = sc::nr::MMAP,
    OPENAT "openat" = sc::nr::OPENAT,
    PPOLL "ppoll" = sc::nr::PPOLL,
    READ "read" = sc::nr::READ,
    READLINKAT "readlinkat" = sc::nr::READLINKAT,
    STATFS "statfs" = sc::nr::STATFS,
    WRITE "write" = sc::nr::WRITE,
}
