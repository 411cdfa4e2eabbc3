//! Finds a file's mount point: its highest ancestor on the same device.

use alloc::vec::Vec;

use rawstat::{Errno, FileType};

use super::long_paths;
use super::status::{Status, identify};
use crate::system;

/// The kernel's own limit on links in one path.
const LINK_LIMIT: usize = 40;

pub fn point(status: &Status) -> Result<Vec<u8>, Errno> {
    let name: &[u8] = status.name.to_bytes();
    let kind: FileType = status.stat.file_type();
    if kind != FileType::Symlink {
        // As in GNU stat, a file with no path, such as a pipe behind /dev/stdin, has none.
        resolve(name)?;
    }
    // Any other file counts as being where its name is, even if it is a link that was followed.
    let mut path: Vec<u8> = resolve(if kind == FileType::Directory {
        name
    } else {
        parent(name)
    })?;
    let device =
        |path: &[u8]| long_paths::at(&[path, b"/."].concat(), &identify).map(|stat| stat.st_dev);
    let own: u64 = device(&path)?;
    while !path.is_empty() {
        let above: usize = parent(&path).len() - 1;
        if device(&path[..above])? != own {
            return Ok(path);
        }
        path.truncate(above);
    }
    Ok(b"/".to_vec())
}

/// `path` up to and with its last slash.
fn parent(path: &[u8]) -> &[u8] {
    &path[..path
        .iter()
        .rposition(|&byte| byte == b'/')
        .map_or(0, |slash| slash + 1)]
}

/// `path` from the root, with no link, `.` or `..` in it. The root itself is empty.
fn resolve(path: &[u8]) -> Result<Vec<u8>, Errno> {
    let mut done: Vec<u8> = if path.starts_with(b"/") {
        Vec::new()
    } else {
        long_paths::working_directory()?
    };
    if done == b"/" {
        done.clear();
    }
    let (mut todo, mut at, mut links): (Vec<u8>, usize, usize) = (path.to_vec(), 0, 0);
    while let Some(rest) = todo.get(at..) {
        let component: &[u8] = rest.split(|&byte| byte == b'/').next().unwrap_or_default();
        at += component.len() + 1;
        match component {
            b"" | b"." => {}
            b".." => done.truncate(parent(&done).len().saturating_sub(1)),
            _ => {
                let next: Vec<u8> = [&done[..], b"/", component].concat();
                match long_paths::at(&next, &system::read_link) {
                    Err(Errno::EINVAL) => done = next,
                    Err(errno) => return Err(errno),
                    Ok(_) if links == LINK_LIMIT => return Err(Errno::ELOOP),
                    Ok(target) => {
                        if target.starts_with(b"/") {
                            done.clear();
                        }
                        (todo, at, links) = (
                            [&target[..], &rest[component.len()..]].concat(),
                            0,
                            links + 1,
                        );
                    }
                }
            }
        }
    }
    Ok(done)
}
