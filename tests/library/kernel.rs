//! `Layout::encode` against the bytes that a real kernel writes.

use std::fs;
use std::path::Path;

use rawstat::layout::{Architecture, Call};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, StatxMask, statx};

use crate::oracle::kernel_is_64_bit;
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEAR_2200, c_path};
use crate::support::target;

/// Every call by path, on zeros: a kernel may leave the padding unwritten.
fn compare(path: &Path) {
    let architecture: Architecture = target::name().parse().unwrap();
    let name = c_path(path);
    let status = statx(AT_FDCWD, &*name, AtFlags::empty(), StatxMask::ALL).unwrap();
    for it in architecture.calls() {
        let mut theirs = [0u8; 256];
        let (number, buffer) = (it.number as libc::c_long, theirs.as_mut_ptr());
        // SAFETY: a C string, and room for the largest struct.
        let returned = unsafe {
            match it.call {
                Call::Stat | Call::Lstat => libc::syscall(number, name.as_ptr(), buffer),
                Call::Fstatat => libc::syscall(number, AT_FDCWD, name.as_ptr(), buffer, 0),
                Call::Statx => libc::syscall(number, AT_FDCWD, name.as_ptr(), 0, StatxMask::ALL.bits(), buffer),
                _ => continue,
            }
        };
        let error = Errno::from_raw(std::io::Error::last_os_error().raw_os_error().unwrap());
        // An x86_64 kernel is not i386's own: its oldstat does not check the size.
        if it.layout.abi() == Abi::Oldstat && status.size() >= Some(1 << 31) && kernel_is_64_bit() {
            continue;
        }
        let mut ours = [0u8; 256];
        let encoded = it.layout.encode_statx(&status, &mut ours).map(|_| ours);
        assert_eq!(encoded, if returned == 0 { Ok(theirs) } else { Err(error) }, "{it:?} {path:?}");
    }
}

#[test]
fn encode_gives_the_kernels_bytes_or_error() {
    let Some(scratch) = Scratch::as_root() else { return };
    let mut files = vec![
        scratch.file("plain", vec![1; 10_000]),
        scratch.dir("directory"),
        scratch.owned("owned", 100_000, 4_294_967_294),
        scratch.owned("edge", 65535, 65536),
        scratch.node("mmc", libc::S_IFCHR, 179, 256),
        scratch.node("largest", libc::S_IFBLK, 4095, 1_048_575),
        // Its inode number needs all 32 bits.
        "/proc/version".into(),
    ];
    files.extend([(1 << 31) - 1, 2 << 30, 5 << 30].map(|size| scratch.sparse(&format!("size{size}"), size)));
    files.extend(
        [-1, YEAR_1960, YEAR_2040, YEAR_2200].map(|time| scratch.dated(&format!("time{time}"), (time, 999_999_999))),
    );
    // Open, so that procfs keeps its times.
    let _held = fs::File::open("/proc/version").unwrap();
    files.iter().for_each(|path| compare(path));
}
