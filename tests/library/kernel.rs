//! `SystemCall::target`, `serve_unconfined` and `Layout::encode` against a real kernel's bytes and
//! errors.

use std::ffi::CStr;
use std::fs::{self, File};
use std::os::fd::AsRawFd;
use std::path::Path;

use rawstat::layout::{Architecture, Arguments, Call, SystemCall, Target};
use rawstat::{AT_FDCWD, Abi, AtFlags, Errno, StatxMask, statx};

use crate::process;
use crate::support::abis::kernel_is_64_bit;
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEAR_2200, c_path};
use crate::support::{Needed, needs, target};

fn real_kernel() -> Needed {
    needs(!target::is_emulated(), "a real kernel, to compare with")
}

/// The calls that this process can make. A mips64 kernel picks the ABI by the call's number.
fn calls() -> Vec<SystemCall> {
    let names = [target::name()]
        .into_iter()
        .chain(target::is(&["mips64el"]).then(|| "mipsn32el".into()));
    names
        .flat_map(|name| name.parse::<Architecture>().unwrap().calls())
        .collect()
}

/// What a guest passes as the path.
#[derive(Clone, Copy, Debug)]
enum Name<'a> {
    String(&'a CStr),
    Null,
    Unreadable,
}

/// What an emulator would do with the target, if its files were the host's.
fn by_target(
    call: SystemCall,
    arguments: &Arguments,
    path: Option<&CStr>,
) -> Result<[u8; 256], Errno> {
    let (fd, path, flags) = match call.target(arguments, path)? {
        Target::Descriptor(fd) => {
            assert!(fd >= 0);
            (fd, c"", AtFlags::EMPTY_PATH)
        }
        Target::Path {
            dirfd,
            path,
            follow,
        } => {
            assert!(dirfd == AT_FDCWD || (dirfd >= 0 && path.to_bytes()[0] != b'/'));
            let mut flags = AtFlags::empty();
            flags.set(AtFlags::SYMLINK_NOFOLLOW, !follow);
            (dirfd, path, flags)
        }
    };
    // The errors that `target` promises must not be left to the host.
    assert!((flags == AtFlags::EMPTY_PATH || !path.is_empty()) && path.count_bytes() < 4096);
    let mut bytes = [0; 256];
    call.layout
        .encode_statx(&statx(fd, path, flags, arguments.mask)?, &mut bytes)?;
    Ok(bytes)
}

/// Makes `call` directly, through `target` and through `serve_unconfined`. Each writes into zeros,
/// since a kernel may leave the padding unwritten.
fn compare_call(call: SystemCall, dirfd: i32, name: Name, flags: u32, mask: u32) {
    let mut theirs = [0u8; 256];
    let buffer = theirs.as_mut_ptr() as usize;
    let (path, name) = match name {
        Name::String(path) => (Some(path), path.as_ptr() as usize),
        Name::Null => (None, 0),
        Name::Unreadable => (None, 1),
    };
    let [fd, flags, mask] = [dirfd as u32, flags, mask].map(|value| value as usize);
    let [a, b, c, d, e] = match call.call {
        Call::Stat | Call::Lstat => [name, buffer, 0, 0, 0],
        Call::Fstat => [fd, buffer, 0, 0, 0],
        Call::Fstatat => [fd, name, buffer, flags, 0],
        _ => [fd, name, flags, mask, buffer],
    };
    // SAFETY: the kernel checks the path, and there is room for the largest struct.
    let returned = unsafe { libc::syscall(call.number as libc::c_long, a, b, c, d, e) };
    let error = Errno::from_raw(std::io::Error::last_os_error().raw_os_error().unwrap());

    let mut ours = [0u8; 256];
    let arguments = call.arguments([a, b, c, d, e, 0].map(|register| register as u64));
    let served = call
        .serve_unconfined(&arguments, path, &mut ours)
        .map(|_| ours);
    let expected = if returned == 0 {
        Ok(theirs)
    } else {
        Err(error)
    };
    assert_eq!(served, expected, "{call:?} {arguments:?} {path:?}");
    assert_eq!(
        by_target(call, &arguments, path),
        expected,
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
            Name::String(&c_path(path)),
            0,
            StatxMask::ALL.bits(),
        );
    }
}

/// The kernel's major and minor version.
fn version() -> (u32, u32) {
    let release = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap();
    let mut numbers = release
        .split(|it: char| !it.is_ascii_digit())
        .map(|it| it.parse().unwrap());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

/// Whether docs/layouts.md says that this kernel may differ for these arguments.
fn may_differ(version: (u32, u32), dirfd: i32, name: Name, flags: u32) -> bool {
    let is_null = matches!(name, Name::Null);
    let is_empty = is_null || matches!(name, Name::String(path) if path.is_empty());
    let ignores_flags = version >= (6, 13) && is_empty && dirfd >= 0 && flags & !0x7900 != 0;
    let rejects_null = is_null
        && flags & !0x7900 == 0
        && match version {
            (..6, _) | (6, ..11) => true,
            (6, 11 | 12) => dirfd < 0 || flags != 0x1000,
            _ => false,
        };
    flags & 0x1000 != 0 && (ignores_flags || rejects_null)
}

#[test]
fn target_and_serve_accept_and_reject_the_same_arguments() {
    require!(real_kernel());
    // In a process of its own, so that it can have a working directory that nothing changes.
    process::alone(|| {
        let (scratch, version) = (Scratch::new(), version());
        let file = File::open(scratch.file("file", "hello")).unwrap();
        for (name, to) in [("link", "file"), ("loop", "loop")] {
            scratch.steady_link(name, to);
        }
        std::env::set_current_dir(scratch.dir("cwd")).unwrap();
        let directory = File::open(scratch.root()).unwrap();
        let absolute = ["link", "loop", "file/x"].map(|name| c_path(scratch.path(name)));
        let long = [4095, 4096].map(|length| c_path(&"./".repeat(2048)[..length]));
        let names = [c"", c"link", c"missing"]
            .into_iter()
            .chain(absolute.iter().chain(&long).map(|path| &**path))
            .map(Name::String)
            .chain([Name::Null, Name::Unreadable]);
        let flag_sets = [
            0,
            0x100,
            0x800,
            0x1000,
            0x1100,
            0x2000,
            0x4000,
            0x6000,
            0x7900,
            1,
            0x200,
            0x1001,
            1 << 31,
        ];
        for (name, call) in names.flat_map(|name| calls().into_iter().map(move |it| (name, it))) {
            let has_flags = matches!(call.call, Call::Fstatat | Call::Statx);
            for dirfd in [-1, 999, AT_FDCWD, directory.as_raw_fd(), file.as_raw_fd()] {
                for &flags in if has_flags { &flag_sets[..] } else { &[0] } {
                    if !may_differ(version, dirfd, name, flags) {
                        compare_call(call, dirfd, name, flags, 0x7ff);
                    }
                }
                compare_call(call, dirfd, name, 0, 1 << 31);
            }
        }
    });
}

#[test]
fn encode_gives_the_kernels_bytes_or_error() {
    let scratch = require!(real_kernel().and(Scratch::as_root()));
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
