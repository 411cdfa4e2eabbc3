//! The two repacks, for any of the kernel's `stat` structs with the usual field names.

/// Builds a `Stat` from a 64-bit `struct stat`. Devices need no decoding: the
/// kernel's encoding is the low half of glibc's.
macro_rules! repack {
    ($from:expr) => {
        crate::Stat {
            st_dev: $from.st_dev,
            st_ino: $from.st_ino,
            st_nlink: $from.st_nlink as u64,
            st_mode: $from.st_mode,
            st_uid: $from.st_uid,
            st_gid: $from.st_gid,
            _padding: 0,
            st_rdev: $from.st_rdev,
            st_size: $from.st_size,
            st_blksize: $from.st_blksize as u64,
            st_blocks: $from.st_blocks,
            st_atim: crate::Timespec::new($from.st_atime, $from.st_atime_nsec as u32),
            st_mtim: crate::Timespec::new($from.st_mtime, $from.st_mtime_nsec as u32),
            st_ctim: crate::Timespec::new($from.st_ctime, $from.st_ctime_nsec as u32),
        }
    };
}

pub(crate) use repack;

/// Copies one field of an older struct into a `struct statx`. It is a table
/// rather than code because the code for i386's three takes a kilobyte.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) from: u8,
    pub(crate) to: u8,
    /// The narrower field's. The low bytes come first, and the kernel keeps no
    /// value in more bits than statx has for it.
    pub(crate) width: u8,
}

/// The size of the field that `_pick` picks.
pub(crate) const fn width<Struct, Field>(_pick: fn(&Struct) -> Field) -> usize {
    size_of::<Field>()
}

/// The [`Move`]s for a struct. `old` is for the one with no blocks and no nanoseconds.
macro_rules! moves {
    ($struct:ty) => {
        crate::arch::moves!(old $struct, st_blksize => stx_blksize, st_blocks => stx_blocks,
            st_atime_nsec => stx_atime.tv_nsec, st_mtime_nsec => stx_mtime.tv_nsec, st_ctime_nsec => stx_ctime.tv_nsec)
    };
    (old $struct:ty $(, $from:ident => $($to:ident).+)*) => {
        crate::arch::moves!(each $struct, st_dev => stx_dev_minor, st_rdev => stx_rdev_minor, st_ino => stx_ino,
            st_mode => stx_mode, st_nlink => stx_nlink, st_uid => stx_uid, st_gid => stx_gid, st_size => stx_size,
            st_atime => stx_atime.tv_sec, st_mtime => stx_mtime.tv_sec, st_ctime => stx_ctime.tv_sec
            $(, $from => $($to).+)*)
    };
    (each $struct:ty $(, $from:ident => $($to:ident).+)*) => {
        &[$({
            use crate::arch::{KernelStatx, Move, width};
            let (from, to): (usize, usize) = (width(|it: &$struct| it.$from), width(|it: &KernelStatx| it.$($to).+));
            Move {
                from: core::mem::offset_of!($struct, $from) as u8,
                to: core::mem::offset_of!(KernelStatx, $($to).+) as u8,
                width: (if from < to { from } else { to }) as u8,
            }
        }),*]
    };
}

pub(crate) use moves;
