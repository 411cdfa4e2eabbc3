//! Every kind of request.

use std::ffi::CStr;

use libc::AT_SYMLINK_NOFOLLOW as NOFOLLOW;
use libc::{AT_EMPTY_PATH, AT_NO_AUTOMOUNT, AT_STATX_DONT_SYNC, AT_STATX_FORCE_SYNC};

use crate::simulated::{CLOSED, DIRECTORY};
use crate::types::request::{RawPath, Request};
use crate::types::{AT_FDCWD, Abi, AtFlags, StatxMask};

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Function {
    Stat,
    Lstat,
    Fstat,
    Fstatat,
    Statx,
}

/// How the ABI is chosen.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Choice {
    Automatic,
    Pinned(Abi),
    /// By a method of `Abi`.
    Exact(Abi),
}

/// A call of the library, with the equivalent arguments of `fstatat`.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub choice: Choice,
    pub function: Function,
    pub dirfd: i32,
    /// `None` is a null pointer from C.
    pub path: Option<&'static CStr>,
    pub flags: i32,
    /// Only `statx` uses it.
    pub mask: StatxMask,
    /// Whether the caller was written for libc or the kernel.
    pub sign_extends: bool,
}

/// Its address tells the caller's empty path from the library's.
static EMPTY: [u8; 1] = [0];

/// A function, and its descriptor, path and flags.
pub type Arguments = (Function, i32, Option<&'static CStr>, i32);

pub const LINK: Option<&CStr> = Some(c"link");

fn empty() -> Option<&'static CStr> {
    CStr::from_bytes_with_nul(&EMPTY).ok()
}

/// Every combination of `flags`.
pub fn subsets(flags: &[i32]) -> Vec<i32> {
    let add = |sets: Vec<i32>, flag: &i32| sets.iter().flat_map(|&it| [it, it | flag]).collect();
    flags.iter().fold(vec![0], add)
}

/// A request for each way through the library that the arguments can choose.
pub fn few() -> Vec<Arguments> {
    let mut all = vec![
        (Function::Stat, AT_FDCWD, LINK, 0),
        (Function::Lstat, AT_FDCWD, LINK, NOFOLLOW),
        (Function::Fstat, DIRECTORY, empty(), AT_EMPTY_PATH),
        (Function::Fstatat, AT_FDCWD, LINK, AT_NO_AUTOMOUNT),
        // The POSIX archive lets the kernel check the flags.
        (Function::Fstatat, AT_FDCWD, LINK, AT_STATX_FORCE_SYNC),
        (Function::Fstatat, AT_FDCWD, LINK, 1),
        (Function::Statx, AT_FDCWD, LINK, AT_STATX_FORCE_SYNC),
        (
            Function::Statx,
            AT_FDCWD,
            empty(),
            AT_STATX_DONT_SYNC | AT_NO_AUTOMOUNT | AT_EMPTY_PATH,
        ),
    ];
    for (dirfd, path, flags) in [
        (AT_FDCWD, LINK, 0),
        (AT_FDCWD, LINK, NOFOLLOW | AT_EMPTY_PATH),
        (CLOSED, Some(c"/link"), NOFOLLOW),
        (DIRECTORY, LINK, 0),
        (AT_FDCWD, empty(), AT_EMPTY_PATH),
        (DIRECTORY, empty(), AT_EMPTY_PATH),
        (DIRECTORY, empty(), AT_EMPTY_PATH | AT_STATX_FORCE_SYNC),
        (AT_FDCWD, empty(), 0),
        (DIRECTORY, empty(), 0),
        (DIRECTORY, None, AT_EMPTY_PATH),
    ] {
        all.extend([Function::Fstatat, Function::Statx].map(|it| (it, dirfd, path, flags)));
    }
    all
}

/// Every combination of flags with one path, and every kind of path with each kind of descriptor
/// and the two flags that choose the file. The first bytes lie on both sides of NUL and of `/`.
pub fn all() -> Vec<Arguments> {
    const SYNC: [i32; 2] = [AT_STATX_FORCE_SYNC, AT_STATX_DONT_SYNC];
    let mut all = few()[..3].to_vec();
    for flags in subsets(&[
        1,
        NOFOLLOW,
        AT_EMPTY_PATH,
        AT_NO_AUTOMOUNT,
        SYNC[0],
        SYNC[1],
    ]) {
        // The callers of the fallback never pass it both.
        if SYNC.iter().any(|flag| flags & flag == 0) {
            all.push((Function::Fstatat, AT_FDCWD, LINK, flags));
            all.push((Function::Statx, AT_FDCWD, LINK, flags));
        }
    }
    let paths = [c"\x01", c"./link", c"/link", c"0", c"\xff"].map(Some);
    for path in paths.into_iter().chain([empty(), None]) {
        for dirfd in [AT_FDCWD, DIRECTORY, CLOSED] {
            let flags = subsets(&[NOFOLLOW, AT_EMPTY_PATH]).into_iter();
            all.extend(flags.map(|flags| (Function::Fstatat, dirfd, path, flags)));
        }
    }
    all
}

/// Every way to choose among `abis`.
pub fn choices(abis: &[Abi]) -> Vec<Choice> {
    let pinned = abis.iter().map(|&abi| Choice::Pinned(abi));
    let exact = [Abi::Statx, Abi::Stat64, Abi::Newstat, Abi::Oldstat].map(Choice::Exact);
    [Choice::Automatic]
        .into_iter()
        .chain(pinned)
        .chain(exact)
        .collect()
}

pub fn with(choices: &[Choice], arguments: &[Arguments]) -> Vec<Case> {
    let mut cases = Vec::new();
    for &choice in choices {
        for &(function, dirfd, path, flags) in arguments {
            if !matches!((choice, function), (Choice::Exact(_), Function::Statx)) {
                cases.push(Case::new(choice, function, dirfd, path, flags));
            }
        }
    }
    cases
}

impl Case {
    pub fn new(
        choice: Choice,
        function: Function,
        dirfd: i32,
        path: Option<&'static CStr>,
        flags: i32,
    ) -> Case {
        Case {
            choice,
            function,
            dirfd,
            path,
            flags,
            mask: StatxMask::SIZE | StatxMask::BTIME,
            sign_extends: false,
        }
    }

    pub fn request(&self) -> Request<'static> {
        // SAFETY: it is null or a static C string.
        let path = unsafe { RawPath::unchecked(self.path.map_or(std::ptr::null(), CStr::as_ptr)) };
        let flags = AtFlags::from_bits_retain(self.flags as u32);
        let request = match self.function {
            Function::Stat => Request::stat(path),
            Function::Lstat => Request::lstat(path),
            Function::Fstat => Request::fstat(self.dirfd),
            Function::Fstatat => Request::lenient_fstatat(self.dirfd, path, flags),
            Function::Statx => Request::lenient_statx(self.dirfd, path, flags, self.mask).unwrap(),
        };
        match self.sign_extends {
            true => request.sign_extending(),
            false => request,
        }
    }
}
