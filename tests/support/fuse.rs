//! A FUSE file system whose files have values that no other can be made to return.

use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::path::PathBuf;

use super::require;
use super::scratch::{Scratch, mount};

/// A regular file, or the error that its lookup returns.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub name: &'static str,
    pub inode: u64,
    pub blocks: u64,
    pub errno: i32,
}

const LOOKUP: u32 = 1;
const FORGET: u32 = 2;
const GETATTR: u32 = 3;
const INIT: u32 = 26;
const BATCH_FORGET: u32 = 42;
const ROOT: u64 = 1;

/// Mounts `entries` inside `scratch`, until that is dropped; or skips the test.
pub fn serve(scratch: &Scratch, entries: &[Entry]) -> Option<PathBuf> {
    serve_as(scratch, 0, entries)
}

/// The same as the mount of `user`, which is closed to everyone else.
pub fn serve_as(scratch: &Scratch, user: u32, entries: &[Entry]) -> Option<PathBuf> {
    // There a child that uses the mount can block the thread that serves it.
    require(
        !super::target::is_inside_qemu(),
        "it needs a real kernel, for FUSE",
    )
    .then_some(())?;
    let point = scratch.dir("fuse");
    let device = OpenOptions::new()
        .read(true)
        .write(true)
        .open("/dev/fuse")
        .ok()
        .filter(|device| {
            mount(
                "rawstat",
                &point,
                "fuse",
                0,
                &format!(
                    "fd={},rootmode=40000,user_id={user},group_id=0",
                    device.as_raw_fd()
                ),
            )
        });
    require(device.is_some(), "it needs FUSE");
    let (device, entries) = (device?, entries.to_vec());
    std::thread::spawn(move || result(device, &entries));
    Some(point)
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
        ROOT => (
            Entry {
                inode: 1,
                ..Entry::default()
            },
            libc::S_IFDIR | 0o755,
        ),
        _ => (entries[node as usize - 2], libc::S_IFREG | 0o644),
    };
    let wide = [entry.inode, 0, entry.blocks, 0, 0, 0]
        .map(u64::to_ne_bytes)
        .concat();
    let narrow = [0, 0, 0, mode, 1, 0, 0, 0, 4096, 0]
        .map(u32::to_ne_bytes)
        .concat();
    if entry.errno == 0 {
        Ok([wide, narrow].concat())
    } else {
        Err(entry.errno)
    }
}
