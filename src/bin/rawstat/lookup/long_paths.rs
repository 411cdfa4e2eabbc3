//! Paths of any length. The kernel takes and returns at most `PATH_MAX` bytes at a time.

use alloc::vec::Vec;
use core::ffi::CStr;

use rawstat::{AT_FDCWD, Errno, PATH_MAX, Stat};

use super::status::identify;
use crate::system::{self, Opened};

/// Calls `then` with a directory and a short path that together mean `path`.
pub fn at<T>(mut path: &[u8], then: &dyn Fn(i32, &CStr) -> Result<T, Errno>) -> Result<T, Errno> {
    let mut directory: Option<Opened> = None;
    loop {
        let dirfd: i32 = directory.as_ref().map_or(AT_FDCWD, Opened::fd);
        let Some(start) = path.get(..PATH_MAX) else {
            return then(dirfd, &system::c_string(path)?);
        };
        let slash: usize = start
            .iter()
            .rposition(|&byte| byte == b'/')
            .ok_or(Errno::ENAMETOOLONG)?;
        directory = Some(system::open(
            dirfd,
            &system::c_string(&path[..slash])?,
            system::O_PATH,
        )?);
        path = &path[slash + 1..];
    }
}

/// The working directory's path from the root.
pub fn working_directory() -> Result<Vec<u8>, Errno> {
    match system::working_directory() {
        Err(Errno::ENAMETOOLONG | Errno::ERANGE) => climb(),
        result => result,
    }
}

/// Finds the name of each directory in the one above it.
fn climb() -> Result<Vec<u8>, Errno> {
    let mut path: Vec<u8> = Vec::new();
    let mut here: Opened = system::open(AT_FDCWD, c".", system::O_PATH)?;
    loop {
        let own: Stat = identify(here.fd(), c".")?;
        here = system::open(here.fd(), c"..", 0)?;
        if identify(here.fd(), c".")?.is_same_file(&own) {
            return Ok(path);
        }
        // A mount point's directory entry has the inode number of the directory underneath, so each
        // entry needs a call.
        let is_own =
            |name: &CStr| identify(here.fd(), name).is_ok_and(|entry| entry.is_same_file(&own));
        path = [b"/", &system::find_entry(&here, &is_own)?[..], &path].concat();
    }
}
