//! `SystemCall::serve` and `Layout::encode` against the bytes and errors of a real kernel.

use std::ffi::CStr;
use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::path::Path;

use rawstat::layout::{Architecture, Call, SystemCall};
use rawstat::{AT_FDCWD, Abi, Errno, StatxMask};

use crate::oracle::kernel_is_64_bit;
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEAR_2200, c_path, set_times};
use crate::support::target;

/// The calls that this process can make. A mips64 kernel picks the ABI by the call's number.
fn calls() -> Vec<SystemCall> {
    let names = [target::name()]
        .into_iter()
        .chain(target::is(&["mips64el"]).then(|| "mipsn32el".into()));
    names
        .flat_map(|name| name.parse::<Architecture>().unwrap().calls())
        .collect()
}

/// Makes `call` directly and serves it, both into zeros, since a kernel may leave the padding
/// unwritten.
fn compare_call(call: SystemCall, dirfd: i32, path: Option<&CStr>, flags: u32, mask: u32) {
    let mut theirs = [0u8; 256];
    let (name, buffer) = (
        path.map_or(0, |path| path.as_ptr() as usize),
        theirs.as_mut_ptr() as usize,
    );
    let [fd, flags, mask] = [dirfd as u32, flags, mask].map(|value| value as usize);
    let [a, b, c, d, e] = match call.call {
        Call::Stat | Call::Lstat => [name, buffer, 0, 0, 0],
        Call::Fstat => [fd, buffer, 0, 0, 0],
        Call::Fstatat => [fd, name, buffer, flags, 0],
        _ => [fd, name, flags, mask, buffer],
    };
    // SAFETY: a C string or null, and room for the largest struct.
    let returned = unsafe { libc::syscall(call.number as libc::c_long, a, b, c, d, e) };
    let error = Errno::from_raw(std::io::Error::last_os_error().raw_os_error().unwrap());

    let mut ours = [0u8; 256];
    let arguments = call.arguments([a, b, c, d, e, 0].map(|register| register as u64));
    let served = call.serve(&arguments, path, &mut ours).map(|_| ours);
    assert_eq!(
        served,
        if returned == 0 {
            Ok(theirs)
        } else {
            Err(error)
        },
        "{call:?} {arguments:?} {path:?}"
    );
}

fn compare(path: &Path) {
    // An x86_64 kernel differs from i386's own: its oldstat does not check the size.
    let is_unchecked = kernel_is_64_bit() && fs::metadata(path).unwrap().len() >= 1 << 31;
    for call in calls()
        .into_iter()
        .filter(|call| !(is_unchecked && call.layout.abi() == Abi::Oldstat))
    {
        compare_call(
            call,
            AT_FDCWD,
            Some(&c_path(path)),
            0,
            StatxMask::ALL.bits(),
        );
    }
}

#[test]
fn serve_accepts_and_rejects_the_same_arguments() {
    let scratch = Scratch::new();
    let file = File::open(scratch.file("file", "hello")).unwrap();
    // An access time in the future stays as it is when the link is followed.
    for (name, to) in [("link", "file"), ("loop", "loop")] {
        set_times(&scratch.link(name, to), (i32::MAX.into(), 0), (0, 0));
    }
    let directory = File::open(scratch.root()).unwrap();
    let absolute = ["link", "loop", "file/x"].map(|name| c_path(scratch.path(name)));
    let paths = [c"", c"link", c"missing"]
        .into_iter()
        .chain(absolute.iter().map(|path| &**path));
    let is_6_1 = fs::read_to_string("/proc/sys/kernel/osrelease")
        .unwrap()
        .starts_with("6.1.");
    for (call, path) in paths
        .map(Some)
        .chain([None])
        .flat_map(|path| calls().into_iter().map(move |call| (call, path)))
    {
        for dirfd in [-1, 999, AT_FDCWD, directory.as_raw_fd(), file.as_raw_fd()] {
            let has_flags = matches!(call.call, Call::Fstatat | Call::Statx);
            let flag_sets = [
                0,
                0x100,
                0x800,
                0x1000,
                0x2000,
                0x4000,
                0x6000,
                0x7900,
                1,
                0x200,
                0x1001,
                1 << 31,
            ];
            for &flags in &flag_sets[..if has_flags { 12 } else { 1 }] {
                // Later kernels accept a null path with AT_EMPTY_PATH, and then ignore unknown
                // flags.
                let is_empty = flags & 0x1000 != 0 && path.is_none_or(CStr::is_empty);
                let differs_by_version = is_empty && (path.is_none() || flags & 1 != 0);
                // Other tests change the working directory's times.
                if (is_6_1 || !differs_by_version) && !(is_empty && dirfd == AT_FDCWD) {
                    compare_call(call, dirfd, path, flags, 0x7ff);
                }
            }
            compare_call(call, dirfd, path, 0, 1 << 31);
        }
    }
}

#[test]
fn encode_gives_the_kernels_bytes_or_error() {
    let Some(scratch) = Scratch::as_root() else {
        return;
    };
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
    files.extend(
        [(1 << 31) - 1, 2 << 30, 5 << 30].map(|size| scratch.sparse(&format!("size{size}"), size)),
    );
    files.extend(
        [-1, YEAR_1960, YEAR_2040, YEAR_2200]
            .map(|time| scratch.dated(&format!("time{time}"), (time, 999_999_999))),
    );
    // Open, so that procfs keeps its times.
    let _held = File::open("/proc/version").unwrap();
    files.iter().for_each(|path| compare(path));
}
