//! The files that the programs work on.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::SystemTime;

use crate::support::Needed;
use crate::support::fuse::{self, entry};
use crate::support::scratch::{Scratch, YEARS, mount, set_times};

/// A new file system with the same content and inode numbers as any other from this function.
///
/// `files` has every type of file, and each year as an atime and as an mtime. `fuse` has years as
/// ctimes. `mount` is another file system, so that `mv` must copy.
pub fn new() -> Needed<Scratch> {
    let scratch = Scratch::as_root()?;
    let ordinary = (1_000_000_000, 7);
    let top = scratch.dir("files");
    let others = [
        scratch.link("files/link", "written-1960"),
        scratch.link("files/dangling", "missing"),
        scratch.node("files/fifo", libc::S_IFIFO, 0, 0),
        scratch.node("files/character", libc::S_IFCHR, 1, 3),
        scratch.node("files/block", libc::S_IFBLK, 4095, 1_048_575),
        scratch.socket("files/socket"),
        scratch.sparse("files/large", 5 << 30),
        scratch.owned("files/owned", 100_000, 4_000_000_000),
    ];
    for path in others {
        set_times(&path, ordinary, ordinary);
    }
    for (year, seconds) in YEARS {
        let dated = (seconds, 500_000_000);
        let file = |name: String| scratch.file(format!("files/{name}"), name);
        set_times(&file(format!("read-{year}")), dated, ordinary);
        set_times(&file(format!("written-{year}")), ordinary, dated);
        let directory = scratch.dir(&format!("files/directory-{year}"));
        set_times(&file(format!("directory-{year}/inner")), ordinary, ordinary);
        set_times(&directory, dated, dated);
    }
    set_times(&top, ordinary, ordinary);

    let changed = YEARS.map(|(year, seconds)| fuse::Entry {
        times: [ordinary, (seconds, 500_000_000)],
        ..entry(year.to_string().leak(), year.into(), 9, 0)
    });
    fuse::serve(&scratch, 0, &changed)?;
    assert!(mount("none", scratch.dir("mount"), "tmpfs", 0, ""));
    // Otherwise a listing would show when the program itself read a directory.
    let flags = libc::MS_REMOUNT | libc::MS_BIND | libc::MS_NOATIME;
    assert!(mount("", scratch.root(), "", flags, ""));
    Ok(scratch)
}

/// A time, unless it is that of the test's own run.
fn time(seconds: i64, nanoseconds: i64) -> String {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() as i64;
    match (now - seconds).abs() < 3600 {
        true => "now".into(),
        false => format!("{seconds}.{nanoseconds}"),
    }
}

/// One line for each file under `directory`, except for the FUSE mount.
pub fn describe(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let mut names = Vec::from_iter(entries.map(|entry| entry.unwrap().file_name()));
    names.retain(|name| name != "fuse");
    names.sort();
    let mut lines = Vec::new();
    for name in names {
        let path = directory.join(&name);
        let status = path.symlink_metadata().unwrap();
        let mut content = DefaultHasher::new();
        fs::read_link(&path).ok().hash(&mut content);
        if status.is_file() && status.size() < 1 << 20 {
            fs::read(&path).unwrap().hash(&mut content);
        }
        lines.push(format!(
            "{name:?}: mode {:o}, owner {}:{}, size {}, device {:x}, read {}, written {}, {:x}",
            status.mode(),
            status.uid(),
            status.gid(),
            status.size(),
            status.rdev(),
            time(status.atime(), status.atime_nsec()),
            time(status.mtime(), status.mtime_nsec()),
            content.finish(),
        ));
        if status.is_dir() {
            lines.extend(
                describe(&path)
                    .iter()
                    .map(|line| format!("{name:?}/{line}")),
            );
        }
    }
    lines
}
