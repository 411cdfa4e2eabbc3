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

type Outcome = Result<Stat, Errno>;

fn calls<P: AsPath, D: AsDescriptor>() {
    let _: [fn(P) -> Outcome; 2] = [stat, lstat];
    let _: fn(D) -> Outcome = fstat;
    let _: fn(D, P, AtFlags) -> Outcome = fstatat;
    let _: fn(D, P, AtFlags, StatxMask) -> Result<Statx, Errno> = statx;
    let _: [fn(Abi, P) -> Outcome; 2] = [Abi::stat, Abi::lstat];
    let _: fn(Abi, D) -> Outcome = Abi::fstat;
    let _: fn(Abi, D, P, AtFlags) -> Outcome = Abi::fstatat;
    let _: (
        fn() -> Abi,
        fn(Abi) -> Result<(), Errno>,
        fn(Abi, Field) -> Support,
    ) = (Abi::current, Abi::pin, Abi::support);
    let _: unsafe fn(*const usize) = set_auxv;
}

fn forms() {
    macro_rules! paths {
        ($($path:ty),*) => { $(calls::<$path, i32>(); calls::<&$path, i32>();)* };
    }
    paths!(
        &CStr,
        &str,
        &[u8],
        &[u8; 3],
        &Path,
        &OsStr,
        CString,
        String,
        Vec<u8>,
        PathBuf,
        OsString,
        Cow<Path>
    );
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
        X: TryInto<Stat, Error = Errno>,
    >() {
    }
    macro_rules! each {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    each!(data: Stat, Statx, Timespec, Errno, Abi, Field, Support, FileType, Permissions);
    each!(data: DirectIo, AtomicWrite);
    each!(data: AtFlags, StatxMask, Attributes);
    each!(default: Stat, Timespec, DirectIo, AtomicWrite, AtFlags, StatxMask, Attributes);
    each!(display: Errno, Abi, Permissions);
    each!(set: AtFlags, StatxMask, Attributes);
    others::<Errno, Timespec, Statx>();
}

/// Being `const` is part of the signatures of these.
const fn constants(it: Stat, extended: Statx, errno: Errno, abi: Abi) {
    let _: [u64; 7] = [
        it.st_dev,
        it.st_ino,
        it.st_nlink,
        it.st_rdev,
        it.st_size,
        it.st_blksize,
        it.st_blocks,
    ];
    let _: [u32; 4] = [it.st_mode, it.st_uid, it.st_gid, it.st_atim.tv_nsec];
    let _: [Timespec; 4] = [
        it.st_atim,
        it.st_mtim,
        it.st_ctim,
        Timespec::new(0i64, 0u32),
    ];
    let _: (i64, bool, char) = (
        it.st_atim.tv_sec,
        it.is_same_file(&it),
        it.file_type().letter(),
    );
    let _: (FileType, Permissions, u32) = (
        FileType::from_mode(0u32),
        Permissions::from_mode(0u32),
        it.permissions().bits(),
    );
    let _: (u64, u32, u32) = (makedev(0u32, 0u32), major(0u64), minor(0u64));
    let _: (Errno, i32, [Option<&'static str>; 2]) = (
        Errno::from_raw(1i32),
        errno.raw(),
        [errno.name(), errno.message()],
    );
    let _: (&'static [Abi], &'static str, Support, StatxMask) = (
        Abi::ALL,
        abi.name(),
        Support::Narrowed(0u8),
        extended.mask(),
    );
    let _: (i32, usize, [u32; 8]) = (
        AT_FDCWD,
        PATH_MAX,
        [
            S_IFMT, S_IFSOCK, S_IFLNK, S_IFREG, S_IFBLK, S_IFDIR, S_IFCHR, S_IFIFO,
        ],
    );
    macro_rules! sets {
        ($($set:ident $bits:ty),*) => {$(
            let _: $bits = $set::empty().bits();
            let _: bool = $set::from_bits_retain(0 as $bits).contains($set::empty());
        )*};
    }
    sets!(AtFlags u32, StatxMask u32, Attributes u64);
}

fn extended(it: Statx, direct: DirectIo, atomic: AtomicWrite) {
    let _: [Option<u64>; 7] = [
        it.nlink(),
        it.ino(),
        it.size(),
        it.blocks(),
        it.mount_id(),
        it.unique_mount_id(),
        it.subvolume(),
    ];
    let _: [Option<u32>; 3] = [it.uid(), it.gid(), direct.read_offset_align];
    let _: [Option<Timespec>; 4] = [it.atime(), it.mtime(), it.ctime(), it.btime()];
    let _: (Option<FileType>, Option<Permissions>) = (it.file_type(), it.permissions());
    let _: (Option<Attributes>, Option<bool>) =
        (it.attributes(), it.has_attributes(Attributes::DAX));
    let _: (Option<DirectIo>, Option<AtomicWrite>) = (it.direct_io(), it.atomic_write());
    let _: [u32; 5] = [
        direct.memory_align,
        direct.offset_align,
        atomic.unit_min,
        atomic.unit_max,
        atomic.segments_max,
    ];
}

fn habits_of_std(it: Stat, extended: Statx, metadata: &std::fs::Metadata, error: std::io::Error) {
    let (time, duration) = (it.st_mtim, std::time::Duration::ZERO);
    let _: [Option<Timespec>; 2] = [time.checked_add(duration), time.checked_sub(duration)];
    let _: Option<std::time::Duration> = time.checked_duration_since(time);
    let _: [bool; 10] = [
        it.file_type().is_block_device(),
        it.file_type().is_char_device(),
        it.file_type().is_fifo(),
        it.file_type().is_socket(),
        it.is_dir(),
        it.is_file(),
        it.is_symlink(),
        it.file_type().is_dir(),
        it.file_type().is_file(),
        it.file_type().is_symlink(),
    ];
    let _: [Result<std::time::SystemTime, Errno>; 3] = [it.accessed(), it.modified(), it.changed()];
    let _: (
        std::io::ErrorKind,
        Option<Errno>,
        Result<Errno, std::io::Error>,
    ) = (
        Errno::EIO.kind(),
        Errno::from_io_error(&error),
        error.try_into(),
    );
    let _: (Stat, Statx, FileType, Permissions) = (
        metadata.into(),
        metadata.into(),
        metadata.file_type().into(),
        metadata.permissions().into(),
    );
    let _: (std::fs::Permissions, Timespec, Statx) = (
        it.permissions().into(),
        std::time::UNIX_EPOCH.into(),
        it.into(),
    );
    let _: ([u64; 3], Result<Abi, UnknownName>, i32) = (
        [extended.dev(), extended.rdev(), extended.blksize()],
        "".parse(),
        0.number(),
    );
    let _: [fn(Statx, u64) -> Statx; 3] = [
        Statx::with_mount_id,
        Statx::with_unique_mount_id,
        Statx::with_subvolume,
    ];
    let _: Statx = extended
        .with_direct_io(DirectIo::default())
        .with_atomic_write(AtomicWrite::default());
    let _: unsafe fn(*const std::ffi::c_char) -> RawPath<'static> = RawPath::from_ptr;
    const _: Statx = Statx::new(Stat::new())
        .with_mask(StatxMask::ALL.union(StatxMask::MNT_ID_UNIQUE))
        .with_btime(Timespec::new(0, 0));
    const _: FileType = FileType::from_d_type(0u8);
}

fn layouts(
    guest: layout::Architecture,
    it: layout::Layout,
    status: &Stat,
    extended: &Statx,
    bytes: &mut [u8],
) {
    let _: (Option<layout::Layout>, usize, Abi, layout::Architecture) = (
        layout::Layout::new(guest, Abi::Statx),
        it.size(),
        it.abi(),
        it.architecture(),
    );
    let _: [Result<usize, Errno>; 2] = [it.encode(status, bytes), it.encode_statx(extended, bytes)];
    let _: (Outcome, Result<Statx, Errno>, Support, Option<Field>) = (
        it.decode(bytes),
        it.decode_statx(bytes),
        it.support(Field::Dev),
        it.losses(status).next(),
    );
    let _: (&'static str, &'static [Abi], i32, Option<Errno>) = (
        guest.name(),
        guest.generations(),
        guest.errno(Errno::EIO),
        guest.errno_from_raw(1i32),
    );
    let _: Option<(u32, layout::Call, layout::Layout)> = guest
        .call(0u32)
        .or(guest.calls().next())
        .map(|it| (it.number, it.call, it.layout));
}

fn guests(call: layout::SystemCall, bytes: &mut [u8]) {
    let it: layout::Arguments = call.arguments([0u64; 6]);
    let _: (i32, Option<u64>, AtFlags, StatxMask, u64) =
        (it.dirfd, it.path, it.flags, it.mask, it.buffer);
    let _: Result<usize, Errno> = call.serve_unconfined(&it, Some(c""), bytes);
}

fn targets(call: layout::SystemCall, arguments: &layout::Arguments) -> Result<(), Errno> {
    const _: layout::Architecture = layout::Architecture::X86_64;
    const _: (layout::Architecture, u32) = (layout::Architecture::NATIVE, FileType::Fifo.to_mode());
    let _: (i32, Option<(&core::ffi::CStr, bool)>) = match call.target(arguments, Some(c""))? {
        layout::Target::Descriptor(fd) => (fd, None),
        layout::Target::Path {
            dirfd,
            path,
            follow,
        } => (dirfd, Some((path, follow))),
    };
    let st_mtim = Timespec {
        tv_sec: 1,
        ..Default::default()
    };
    let _ = Stat {
        st_size: 3,
        st_mtim,
        ..Default::default()
    };
    Ok(())
}
