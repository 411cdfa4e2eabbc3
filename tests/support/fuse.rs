//! A FUSE file system whose files have values that no other can be made to return.

use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::path::PathBuf;

use super::scratch::{Scratch, Time, mount};
use super::{Needed, needs};

/// A regular file, or the error that its lookup returns.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub inode: u64,
    pub blocks: u64,
    pub errno: i32,
    /// The bits that its reply to statx lacks. Those fields are 0.
    pub statx_omits: u32,
    /// The error that its statx returns, or 0.
    pub statx_errno: i32,
    /// Its mtime and its ctime, which no other file system lets a test choose.
    pub times: [Time; 2],
}

/// What every file has.
pub const SIZE: u64 = 4321;
pub const GROUP: u32 = 77;
pub const ATIME: u64 = 1001;
pub const BTIME: u64 = 1002;

const LOOKUP: u32 = 1;
const FORGET: u32 = 2;
const GETATTR: u32 = 3;
const INIT: u32 = 26;
const BATCH_FORGET: u32 = 42;
const STATX: u32 = 52;
const ROOT: u64 = 1;

pub const fn entry(name: &'static str, inode: u64, blocks: u64, errno: i32) -> Entry {
    Entry {
        name,
        inode,
        blocks,
        errno,
        statx_omits: 0,
        statx_errno: 0,
        times: [(0, 0); 2],
    }
}

/// Mounts `fuse` in `scratch` for `user`, and returns the device. Other users cannot enter it.
pub fn mount_as(scratch: &Scratch, user: u32) -> Needed<File> {
    let device = OpenOptions::new().read(true).write(true).open("/dev/fuse");
    let is_mounted = device.as_ref().is_ok_and(|device| {
        let fd = device.as_raw_fd();
        let options = format!("fd={fd},rootmode=40000,user_id={user},group_id=0");
        mount("rawstat", scratch.dir("fuse"), "fuse", 0, &options)
    });
    needs(is_mounted, "FUSE").map(|()| device.unwrap())
}

/// The same, and serves `entries` there until `scratch` is dropped.
pub fn serve(scratch: &Scratch, user: u32, entries: &[Entry]) -> Needed<PathBuf> {
    // There a child that uses the mount can block the thread that serves it.
    needs(!super::target::is_inside_qemu(), "a real kernel, for FUSE")?;
    let (device, entries) = (mount_as(scratch, user)?, entries.to_vec());
    std::thread::spawn(move || result(device, &entries));
    Ok(scratch.path("fuse"))
}

fn result(mut device: File, entries: &[Entry]) {
    let mut request = vec![0; 1 << 17];
    while let Ok(length) = device.read(&mut request) {
        let operation = u32::from_ne_bytes(request[4..8].try_into().unwrap());
        let node = u64::from_ne_bytes(request[16..24].try_into().unwrap());
        let reply = match operation {
            FORGET | BATCH_FORGET => continue,
            // Protocol 7.22, no options, writes of 4 KiB.
            INIT => Ok([7u32, 22, 0, 0, 0, 4096].map(u32::to_ne_bytes).concat()),
            LOOKUP => match entries
                .iter()
                .position(|entry| entry.name.as_bytes() == &request[40..length - 1])
            {
                Some(index) => attributes(entries, index as u64 + 2).map(|attributes| {
                    [
                        [index as u64 + 2, 0, 0, 0, 0]
                            .map(u64::to_ne_bytes)
                            .concat(),
                        attributes,
                    ]
                    .concat()
                }),
                None => Err(libc::ENOENT),
            },
            GETATTR => {
                attributes(entries, node).map(|attributes| [vec![0; 16], attributes].concat())
            }
            STATX if node != ROOT => extended(entries[node as usize - 2]),
            _ => Err(libc::ENOSYS),
        };
        let (errno, body) = reply.map_or_else(|errno| (errno, Vec::new()), |body| (0, body));
        let length = 16 + body.len() as u32;
        // An error means that the caller has gone.
        let _ = device.write(
            &[
                &length.to_ne_bytes()[..],
                &(-errno).to_ne_bytes(),
                &request[8..16],
                &body,
            ]
            .concat(),
        );
    }
}

/// A `struct fuse_attr`.
fn attributes(entries: &[Entry], node: u64) -> Result<Vec<u8>, i32> {
    let (entry, mode) = match node {
        ROOT => (entry("", 1, 0, 0), libc::S_IFDIR | 0o755),
        _ => (entries[node as usize - 2], libc::S_IFREG | 0o644),
    };
    let [mtime, ctime] = entry.times.map(|time| time.0 as u64);
    let [mtime_nsec, ctime_nsec] = entry.times.map(|time| time.1 as u32);
    let wide = [entry.inode, SIZE, entry.blocks, ATIME, mtime, ctime]
        .map(u64::to_ne_bytes)
        .concat();
    let narrow = [0, mtime_nsec, ctime_nsec, mode, 1, 0, GROUP, 0, 4096, 0]
        .map(u32::to_ne_bytes)
        .concat();
    if entry.errno == 0 {
        Ok([wide, narrow].concat())
    } else {
        Err(entry.errno)
    }
}

/// A `struct fuse_statx_out`: 32 bytes, and then the fields of a `struct statx`.
fn extended(entry: Entry) -> Result<Vec<u8>, i32> {
    match (entry.statx_errno, entry.statx_omits) {
        (0, 0) => return Err(libc::ENOSYS),
        (0, _) => {}
        (errno, _) => return Err(errno),
    }
    let mask = (libc::STATX_BASIC_STATS | libc::STATX_BTIME) & !entry.statx_omits;
    let mut reply = vec![0; 32 + 256];
    let mut put = |bit: u32, offset: usize, bytes: &[u8]| {
        if mask & bit != 0 {
            reply[32 + offset..][..bytes.len()].copy_from_slice(bytes);
        }
    };
    put(mask, 0x00, &mask.to_ne_bytes());
    put(libc::STATX_NLINK, 0x10, &1u32.to_ne_bytes());
    put(libc::STATX_GID, 0x18, &GROUP.to_ne_bytes());
    put(libc::STATX_MODE, 0x1c, &0o100644u16.to_ne_bytes());
    put(libc::STATX_INO, 0x20, &entry.inode.to_ne_bytes());
    put(libc::STATX_SIZE, 0x28, &SIZE.to_ne_bytes());
    put(libc::STATX_BLOCKS, 0x30, &entry.blocks.to_ne_bytes());
    put(libc::STATX_ATIME, 0x40, &ATIME.to_ne_bytes());
    put(libc::STATX_BTIME, 0x50, &BTIME.to_ne_bytes());
    Ok(reply)
}
