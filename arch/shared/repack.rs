//! The repack that all of the kernel's `stat` structs but the oldest have in common.

/// Builds a `Stat` from a struct with the kernel's usual field names.
///
/// Devices need no decoding: the kernel's 16- and 32-bit encodings are the low
/// bits of glibc's. The seconds must be declared signed, to keep dates before 1970.
macro_rules! repack {
    ($from:expr) => {
        crate::Stat {
            st_dev: $from.st_dev as u64,
            st_ino: $from.st_ino as u64,
            st_nlink: $from.st_nlink as u64,
            st_mode: $from.st_mode as u32,
            st_uid: $from.st_uid as u32,
            st_gid: $from.st_gid as u32,
            _padding: 0,
            st_rdev: $from.st_rdev as u64,
            st_size: $from.st_size as u64,
            st_blksize: $from.st_blksize as u64,
            st_blocks: $from.st_blocks as u64,
            st_atim: crate::Timespec::new($from.st_atime as i64, $from.st_atime_nsec as u32),
            st_mtim: crate::Timespec::new($from.st_mtime as i64, $from.st_mtime_nsec as u32),
            st_ctim: crate::Timespec::new($from.st_ctime as i64, $from.st_ctime_nsec as u32),
        }
    };
}

pub(crate) use repack;
