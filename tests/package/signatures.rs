//! Uses every public item with its exact type. It only has to compile.

#![allow(dead_code, clippy::type_complexity)]

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{BitAnd, BitOr, BitOrAssign};
use std::os::fd::BorrowedFd;
use std::path::{Path, PathBuf};

use rawstat::*;

type Answer = Result<Stat, Errno>;

fn calls<P: AsPath, D: AsDescriptor>() {
    let _: [fn(P) -> Answer; 2] = [stat, lstat];
    let _: fn(D) -> Answer = fstat;
    let _: fn(D, P, AtFlags) -> Answer = fstatat;
    let _: fn(D, P, AtFlags, StatxMask) -> Result<Statx, Errno> = statx;
    let _: [fn(Abi, P) -> Answer; 2] = [Abi::stat, Abi::lstat];
    let _: fn(Abi, D) -> Answer = Abi::fstat;
    let _: fn(Abi, D, P, AtFlags) -> Answer = Abi::fstatat;
    let _: (fn() -> Abi, fn(Abi) -> Result<(), Errno>, fn(Abi, Field) -> Support) =
        (Abi::current, Abi::pin, Abi::support);
    let _: unsafe fn(*const usize) = set_auxv;
}

fn forms() {
    macro_rules! paths {
        ($($path:ty),*) => { $(calls::<$path, i32>(); calls::<&$path, i32>();)* };
    }
    paths!(&CStr, &str, &[u8], &[u8; 3], &Path, &OsStr, CString, String, Vec<u8>, PathBuf, OsString, Cow<Path>);
    calls::<&str, &std::fs::File>();
    calls::<&str, BorrowedFd>();
}

fn traits() {
    fn data<T: Copy + Eq + Hash + Debug + Send + Sync + Unpin + 'static>() {}
    fn default<T: Default>() {}
    fn display<T: Display>() {}
    fn set<T: BitOr<Output = T> + BitAnd<Output = T> + BitOrAssign>() {}
    fn others<
        E: std::error::Error + Into<std::io::Error>,
        T: Ord + TryInto<std::time::SystemTime, Error = E>,
        X: Into<Stat>,
    >() {
    }
    macro_rules! each {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    each!(data: Stat, Statx, Timespec, Errno, Abi, Field, Support, FileType, Permissions, DirectIo, AtomicWrite);
    each!(data: AtFlags, StatxMask, Attributes);
    each!(default: Stat, Timespec, DirectIo, AtomicWrite, AtFlags, StatxMask, Attributes);
    each!(display: Errno, Abi, Permissions);
    each!(set: AtFlags, StatxMask, Attributes);
    others::<Errno, Timespec, Statx>();
}

/// Being `const` is part of the signatures of these.
const fn constants(it: Stat, extended: Statx, errno: Errno, abi: Abi) {
    let _: [u64; 7] = [it.st_dev, it.st_ino, it.st_nlink, it.st_rdev, it.st_size, it.st_blksize, it.st_blocks];
    let _: [u32; 4] = [it.st_mode, it.st_uid, it.st_gid, it.st_atim.tv_nsec];
    let _: [Timespec; 4] = [it.st_atim, it.st_mtim, it.st_ctim, Timespec::new(0i64, 0u32)];
    let _: (i64, bool, char) = (it.st_atim.tv_sec, it.is_same_file(&it), it.file_type().letter());
    let _: (FileType, Permissions, u32) =
        (FileType::from_mode(0u32), Permissions::from_mode(0u32), it.permissions().bits());
    let _: (u64, u32, u32) = (makedev(0u32, 0u32), major(0u64), minor(0u64));
    let _: (Errno, i32, [Option<&'static str>; 2]) =
        (Errno::from_raw(1i32), errno.raw(), [errno.name(), errno.message()]);
    let _: (&'static [Abi], &'static str, Support, StatxMask) =
        (Abi::ALL, abi.name(), Support::Narrowed(0u8), extended.mask());
    let _: (i32, usize, [u32; 8]) =
        (AT_FDCWD, PATH_MAX, [S_IFMT, S_IFSOCK, S_IFLNK, S_IFREG, S_IFBLK, S_IFDIR, S_IFCHR, S_IFIFO]);
    macro_rules! sets {
        ($($set:ident $bits:ty),*) => { $(let _: ($bits, bool) = ($set::empty().bits(), $set::from_bits_retain(0 as $bits).contains($set::empty()));)* };
    }
    sets!(AtFlags u32, StatxMask u32, Attributes u64);
}

fn extended(it: Statx, direct: DirectIo, atomic: AtomicWrite) {
    let _: [Option<u64>; 7] =
        [it.nlink(), it.ino(), it.size(), it.blocks(), it.mount_id(), it.unique_mount_id(), it.subvolume()];
    let _: [Option<u32>; 3] = [it.uid(), it.gid(), direct.read_offset_align];
    let _: [Option<Timespec>; 4] = [it.atime(), it.mtime(), it.ctime(), it.btime()];
    let _: (Option<FileType>, Option<Permissions>) = (it.file_type(), it.permissions());
    let _: (Option<Attributes>, Option<bool>) = (it.attributes(), it.has_attributes(Attributes::DAX));
    let _: (Option<DirectIo>, Option<AtomicWrite>) = (it.direct_io(), it.atomic_write());
    let _: [u32; 5] = [direct.memory_align, direct.offset_align, atomic.unit_min, atomic.unit_max, atomic.segments_max];
}
