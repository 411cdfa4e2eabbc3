//! Asks the library about one file.

use core::ffi::CStr;

use rawstat::{AT_FDCWD, AtFlags, Errno, Field, Stat, Statx, StatxMask, Timespec};

use crate::options::parse::Options;
use crate::output::writer::Output;
use crate::system::retry;

/// A file to describe.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a CStr,
    pub is_stdin: bool,
    /// Whether it is the end of a list, with no NUL of its own.
    pub is_unended: bool,
}

impl<'a> File<'a> {
    /// From the command line, where `-` is standard input.
    pub fn operand(name: &'a CStr) -> File<'a> {
        File { name, is_stdin: matches!(name.to_bytes(), b"-"), is_unended: false }
    }

    /// From a list, where every name is a name.
    pub fn listed(name: &'a CStr, is_unended: bool) -> File<'a> {
        File { name, is_stdin: false, is_unended }
    }

    /// Reports that `action` failed on it, with a hint if it looks like a common mistake.
    #[cold]
    pub fn fail(self, out: &mut Output, action: &str, errno: Errno, hint: &str) {
        let name: &[u8] = self.name.to_bytes();
        let is_lines: bool = self.is_unended && name.contains(&b'\n');
        let hint: &str =
            if is_lines { " (names in a list must end with NUL, not a newline: use find -print0)" } else { hint };
        out.error(out.message().text(action).text(" ").name(name).cause(errno).text(hint));
    }
}

pub struct Status<'a> {
    pub name: &'a CStr,
    pub stat: Stat,
    pub birth: Option<Timespec>,
}

type Getter<T> = fn(&Stat) -> T;

/// The ten numbers of a `Stat`, by name.
pub const NUMBERS: &[(&str, Field, Getter<u64>)] = &[
    ("st_dev", Field::Dev, |stat| stat.st_dev),
    ("st_ino", Field::Ino, |stat| stat.st_ino),
    ("st_mode", Field::Mode, |stat| stat.st_mode.into()),
    ("st_nlink", Field::Nlink, |stat| stat.st_nlink),
    ("st_uid", Field::Uid, |stat| stat.st_uid.into()),
    ("st_gid", Field::Gid, |stat| stat.st_gid.into()),
    ("st_rdev", Field::Rdev, |stat| stat.st_rdev),
    ("st_size", Field::Size, |stat| stat.st_size),
    ("st_blksize", Field::Blksize, |stat| stat.st_blksize),
    ("st_blocks", Field::Blocks, |stat| stat.st_blocks),
];

/// Its three times.
pub const TIMES: &[(&str, Getter<Timespec>)] =
    &[("st_atim", |stat| stat.st_atim), ("st_mtim", |stat| stat.st_mtim), ("st_ctim", |stat| stat.st_ctim)];

/// statx for `file`, with the options' flags.
#[inline(never)]
pub fn extended(file: File, options: &Options, mask: StatxMask) -> Result<Statx, Errno> {
    let (dirfd, path, flags): (i32, &CStr, AtFlags) = locate(file, options);
    // As in GNU stat, only --cached=never triggers an automount.
    let mount: AtFlags =
        if options.sync == AtFlags::STATX_FORCE_SYNC { AtFlags::empty() } else { AtFlags::NO_AUTOMOUNT };
    retry(|| rawstat::statx(dirfd, path, flags | mount | options.sync, mask))
}

/// What the output needs to know about a file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    /// Only what statx reports with an empty mask: that it exists, its devices and its block size.
    Existence,
    BasicFields,
    BirthTime,
}

/// The status of `file`.
///
/// statx is used only for the birth time and for `--cached`, because seccomp filters written for
/// this command may not allow it elsewhere.
pub fn get<'a>(file: File<'a>, options: &Options, needs: Needs) -> Result<Status<'a>, Errno> {
    let by_statx = |mask: StatxMask| {
        extended(file, options, mask).map(|it| Status { name: file.name, stat: it.into(), birth: it.btime() })
    };
    let result: Result<Status, Errno> = if needs == Needs::BirthTime || !options.sync.is_empty() {
        by_statx(StatxMask::BASIC_STATS | StatxMask::BTIME)
    } else {
        let (dirfd, path, flags): (i32, &CStr, AtFlags) = locate(file, options);
        retry(|| rawstat::fstatat(dirfd, path, flags)).map(|stat| Status { name: file.name, stat, birth: None })
    };
    match result {
        // Another user's FUSE mount allows only statx with an empty mask. Android may kill on statx.
        Err(Errno::EACCES) if needs == Needs::Existence && !cfg!(target_os = "android") => by_statx(StatxMask::empty()),
        result => result,
    }
}

/// `file` in the terms of `fstatat`.
pub fn locate<'a>(file: File<'a>, options: &Options) -> (i32, &'a CStr, AtFlags) {
    match (file.is_stdin, options.follow) {
        (true, _) => (0, c"", AtFlags::EMPTY_PATH),
        (false, true) => (AT_FDCWD, file.name, AtFlags::empty()),
        (false, false) => (AT_FDCWD, file.name, AtFlags::SYMLINK_NOFOLLOW),
    }
}
