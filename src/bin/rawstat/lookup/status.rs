//! Gets one file's status from the library.

use core::ffi::CStr;

use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, Field, Stat, Statx, StatxMask, Support, Timespec};

use crate::system::retry;

/// A file to describe.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a CStr,
    pub is_stdin: bool,
    /// Whether it is the end of a list, with no NUL of its own.
    pub is_unterminated: bool,
}

impl<'a> File<'a> {
    /// From the command line, where `-` is standard input.
    pub fn operand(name: &'a CStr) -> File<'a> {
        File {
            name,
            is_stdin: matches!(name.to_bytes(), b"-"),
            is_unterminated: false,
        }
    }

    /// From a list, where every name is a name.
    pub fn listed(name: &'a CStr, is_unterminated: bool) -> File<'a> {
        File {
            name,
            is_stdin: false,
            is_unterminated,
        }
    }
}

pub struct Status<'a> {
    pub name: &'a CStr,
    pub stat: Stat,
    pub birth: Option<Timespec>,
}

/// How files are looked up.
#[derive(Clone, Copy)]
pub struct Query {
    /// Whether a final symbolic link is followed.
    pub follow: bool,
    /// One of statx's sync flags, or none.
    sync: AtFlags,
    /// Whether `fstatat` serves the requests that need no birth time.
    uses_fstatat: bool,
}

impl Query {
    /// An ABI must be pinned first, if at all.
    pub fn new(follow: bool, sync: AtFlags) -> Query {
        Query {
            follow,
            sync,
            uses_fstatat: sync.is_empty() && prefers_fstatat(),
        }
    }
}

/// The command's only call of the library's `statx`. With a second one the compiler would keep that
/// function apart, and copy each result once more.
#[inline(never)]
fn statx(dirfd: i32, path: &CStr, flags: AtFlags, mask: StatxMask) -> Result<Statx, Errno> {
    retry(|| rawstat::statx(dirfd, path, flags, mask))
}

/// statx for `file`, with the query's flags.
pub fn call_statx(file: File, query: Query, mask: StatxMask) -> Result<Statx, Errno> {
    let (dirfd, path, flags): (i32, &CStr, AtFlags) = locate(file, query);
    // As in GNU stat, only --cached=never triggers an automount.
    let mount: AtFlags = if query.sync == AtFlags::STATX_FORCE_SYNC {
        AtFlags::empty()
    } else {
        AtFlags::NO_AUTOMOUNT
    };
    statx(dirfd, path, flags | mount | query.sync, mask)
}

/// The basic fields of `file`, of which those in `mask` have real values. `status` is the result of
/// [`call_statx`] with the same arguments.
///
/// Only a request for the birth time reaches a FUSE server's own statx, which may leave out even
/// the size. Without it the kernel answers as it does for `stat`.
pub fn basic_fields(
    status: &Statx,
    file: File,
    query: Query,
    mask: StatxMask,
) -> Result<Stat, Errno> {
    let stat: Stat = status.to_stat_lossy();
    let basic: StatxMask = mask & StatxMask::BASIC_STATS;
    let mut missing: StatxMask = basic - status.mask();
    // A file system that never updates the access time reports it without its bit.
    if stat.st_atim != Timespec::new(0, 0) {
        missing -= StatxMask::ATIME;
    }
    if missing.is_empty() || !mask.contains(StatxMask::BTIME) {
        return Ok(stat);
    }
    Ok(call_statx(file, query, basic)?.to_stat_lossy())
}

/// Whether the library's `fstatat` uses a lossless ABI that is not statx.
///
/// Seccomp filters written for this command may then allow statx only for the birth time and for
/// `--cached`. Otherwise the library's `statx` makes the same system calls as its `fstatat`, but it
/// takes a mask, and so does not fail for an ambiguous time that is not needed.
fn prefers_fstatat() -> bool {
    let abi: Abi = Abi::current();
    abi != Abi::Statx && abi.support(Field::Seconds) == Support::Whole
}

/// `lstat` in a directory, for the device and the inode number.
#[inline(never)]
pub fn identify(dirfd: i32, path: &CStr) -> Result<Stat, Errno> {
    let flags: AtFlags = AtFlags::SYMLINK_NOFOLLOW | AtFlags::NO_AUTOMOUNT;
    if prefers_fstatat() {
        retry(|| rawstat::fstatat(dirfd, path, flags))
    } else {
        statx(dirfd, path, flags, StatxMask::INO).map(|it| it.to_stat_lossy())
    }
}

/// The status of `file`, of which only the fields in `mask` are sure to be up to date. NFS and CIFS
/// write a file's data back before they report its times.
pub fn get<'a>(file: File<'a>, query: Query, mask: StatxMask) -> Result<Status<'a>, Errno> {
    let by_statx = |mask: StatxMask| match &call_statx(file, query, mask) {
        // A `Statx` is large, so it is not moved out of the result.
        Ok(status) => Ok(Status {
            name: file.name,
            stat: basic_fields(status, file, query, mask)?,
            birth: status.btime(),
        }),
        Err(errno) => Err(*errno),
    };
    let result: Result<Status, Errno> = if mask.contains(StatxMask::BTIME) || !query.uses_fstatat {
        // With an empty mask, a FUSE mount whose server has gone would not be an error.
        by_statx(if mask.is_empty() {
            StatxMask::TYPE
        } else {
            mask
        })
    } else {
        let (dirfd, path, flags): (i32, &CStr, AtFlags) = locate(file, query);
        retry(|| rawstat::fstatat(dirfd, path, flags)).map(|stat| Status {
            name: file.name,
            stat,
            birth: None,
        })
    };
    match result {
        // Another user's FUSE mount allows only statx with an empty mask.
        Err(Errno::EACCES) if mask.is_empty() => by_statx(mask),
        result => result,
    }
}

/// Whether a lookup of `file` failed with `errno` only because its 32-bit seconds are ambiguous.
pub fn has_ambiguous_time(file: File, query: Query, errno: Errno) -> bool {
    // A FUSE server's own statx can return that errno too, but these two requests do not reach it.
    let times: StatxMask = StatxMask::ATIME | StatxMask::MTIME | StatxMask::CTIME;
    errno == Errno::EOVERFLOW
        && get(file, query, StatxMask::SIZE).is_ok()
        && get(file, query, times).err() == Some(Errno::EOVERFLOW)
}

/// `file` in the terms of `fstatat`.
pub fn locate<'a>(file: File<'a>, query: Query) -> (i32, &'a CStr, AtFlags) {
    match (file.is_stdin, query.follow) {
        (true, _) => (0, c"", AtFlags::EMPTY_PATH),
        (false, true) => (AT_FDCWD, file.name, AtFlags::empty()),
        (false, false) => (AT_FDCWD, file.name, AtFlags::SYMLINK_NOFOLLOW),
    }
}
