//! A directory for one test's files.

use std::ffi::{CString, OsStr};
use std::fs::{self, File};
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};
use std::ptr;

use super::{Needed, needs, ok};

/// Seconds and nanoseconds.
pub type Time = (i64, i64);

pub const YEAR_1960: i64 = -315_619_200;
pub const YEAR_2040: i64 = 2_208_988_800;
pub const YEAR_2100: i64 = 4_102_444_800;
/// Its low 32 bits are a plausible date in 1973.
pub const YEAR_2110: i64 = 4_417_977_600;
pub const YEAR_2200: i64 = 7_258_118_400;

/// Years on both sides of each limit of 32-bit seconds, and a second in each.
pub const YEARS: [(u32, i64); 9] = [
    (1601, -11_644_473_600),
    (1900, -2_208_988_800),
    (1904, -2_082_844_800),
    (1960, YEAR_1960),
    (1969, -1),
    (2020, 1_577_836_800),
    (2040, YEAR_2040),
    (2100, YEAR_2100),
    (2107, 4_323_283_200),
];

/// Always on tmpfs, which keeps any time. For root it is a fresh one in a mount
/// namespace of the test's thread: its inode numbers are small enough for
/// oldstat, and whatever else the test mounts is seen by nobody else.
pub struct Scratch {
    dir: PathBuf,
    pub private: bool,
}

pub fn c_path(path: impl AsRef<Path>) -> CString {
    CString::new(path.as_ref().as_os_str().as_bytes()).unwrap()
}

/// Returns whether it worked.
pub fn mount(
    source: impl AsRef<Path>,
    on: impl AsRef<Path>,
    kind: &str,
    flags: libc::c_ulong,
    options: &str,
) -> bool {
    let [source, on, kind, options] = [c_path(source), c_path(on), c_path(kind), c_path(options)];
    // SAFETY: they are C strings.
    unsafe {
        libc::mount(
            source.as_ptr(),
            on.as_ptr(),
            kind.as_ptr(),
            flags,
            options.as_ptr().cast(),
        ) == 0
    }
}

impl Scratch {
    pub fn new() -> Scratch {
        if cfg!(miri) {
            let dir = PathBuf::from(format!(
                "/dev/shm/rawstat-{:?}",
                std::time::SystemTime::now()
            ));
            fs::create_dir(&dir).unwrap();
            return Scratch {
                dir,
                private: false,
            };
        }
        let mut name = *b"/dev/shm/rawstat-XXXXXX\0";
        // SAFETY: it fills in the end of the C string.
        let made = unsafe { libc::mkdtemp(name.as_mut_ptr().cast()) };
        assert!(!made.is_null(), "cannot make a directory in /dev/shm");
        let dir = PathBuf::from(OsStr::from_bytes(&name[..name.len() - 1]));
        // SAFETY: it takes no pointer.
        let private = unsafe { libc::unshare(libc::CLONE_NEWNS) } == 0
            && mount("", "/", "", libc::MS_REC | libc::MS_PRIVATE, "")
            && mount("scratch", &dir, "tmpfs", 0, "mode=755");
        Scratch { dir, private }
    }

    /// One in which the test may mount, create devices and change owners.
    pub fn as_root() -> Needed<Scratch> {
        let scratch = Scratch::new();
        needs(scratch.private, "root, with the right to mount").map(|()| scratch)
    }

    pub fn root(&self) -> &Path {
        &self.dir
    }

    pub fn path(&self, name: impl AsRef<[u8]>) -> PathBuf {
        self.root().join(OsStr::from_bytes(name.as_ref()))
    }

    pub fn file(&self, name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::write(&path, content).unwrap();
        if cfg!(miri) {
            path
        } else {
            self.chmod(path, 0o644)
        }
    }

    pub fn sparse(&self, name: &str, size: u64) -> PathBuf {
        File::create(self.path(name))
            .unwrap()
            .set_len(size)
            .unwrap();
        self.path(name)
    }

    /// A file that was last read and written at `time`.
    pub fn dated(&self, name: &str, time: Time) -> PathBuf {
        let path = self.file(name, "");
        set_times(&path, time, time);
        path
    }

    pub fn dir(&self, name: &str) -> PathBuf {
        fs::create_dir_all(self.path(name)).unwrap();
        self.path(name)
    }

    pub fn link(&self, name: impl AsRef<[u8]>, target: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        symlink(OsStr::from_bytes(target.as_ref()), &path).unwrap();
        path
    }

    /// A link whose access time is in the future, and so stays as it is when the link is followed.
    pub fn steady_link(&self, name: &str, target: &str) -> PathBuf {
        set_times(&self.link(name, target), (i32::MAX.into(), 5), (6, 7));
        self.path(name)
    }

    /// A descriptor and a path for `fstatat` that lead to `name`. Miri takes only `AT_FDCWD`.
    pub fn at(&self, name: &str) -> (i32, CString) {
        match cfg!(miri) {
            true => (libc::AT_FDCWD, c_path(self.path(name))),
            false => (File::open(self.root()).unwrap().into_raw_fd(), c_path(name)),
        }
    }

    /// `file`, with five bytes, and `link` to it. Their times all differ, and do not change when
    /// the link is followed.
    pub fn file_and_link(&self) -> (PathBuf, PathBuf) {
        let (file, link) = (self.file("file", "hello"), self.link("link", "file"));
        if cfg!(miri) {
            // It cannot set times. An access time that is later than the others stays as it is.
            std::thread::sleep(std::time::Duration::from_millis(20));
            fs::metadata(&link).unwrap();
            return (file, link);
        }
        set_times(&file, (1, 2), (3, 4));
        set_times(&link, (i32::MAX.into(), 5), (6, 7));
        (file, link)
    }

    pub fn socket(&self, name: &str) -> PathBuf {
        UnixListener::bind(self.path(name)).unwrap();
        self.path(name)
    }

    /// A pipe, or for root a device.
    pub fn node(&self, name: &str, kind: libc::mode_t, major: u32, minor: u32) -> PathBuf {
        let path = self.path(name);
        if minor >= 1 << 19 && super::target::is_emulated() {
            // A 32-bit qemu-user takes the device's top bit for a sign, so the host's program makes
            // it.
            let (letter, numbers) = (
                if kind == libc::S_IFBLK { "b" } else { "c" },
                [major, minor].map(|n| n.to_string()),
            );
            super::succeed(
                std::process::Command::new("mknod")
                    .arg(&path)
                    .arg(letter)
                    .args(numbers),
            );
            return path;
        }
        // SAFETY: it is a C string.
        ok(unsafe {
            libc::mknod(
                c_path(&path).as_ptr(),
                kind | 0o600,
                libc::makedev(major, minor),
            )
        });
        path
    }

    pub fn owned(&self, name: &str, uid: u32, gid: u32) -> PathBuf {
        let path = self.file(name, "");
        std::os::unix::fs::chown(&path, Some(uid), Some(gid)).unwrap();
        path
    }

    pub fn chmod(&self, path: PathBuf, mode: u32) -> PathBuf {
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        path
    }

    /// Shows `content` in place of the file `path`, to this thread and its children.
    pub fn cover(&self, path: &str, content: impl AsRef<[u8]>) {
        assert!(self.private);
        let source = self.file(
            format!("cover{}", self.root().read_dir().unwrap().count()),
            content,
        );
        assert!(
            mount(source, path, "", libc::MS_BIND, ""),
            "cannot mount over {path}"
        );
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if self.private {
            // SAFETY: it is a C string.
            unsafe { libc::umount2(c_path(self.root()).as_ptr(), libc::MNT_DETACH) };
        }
        let _ = fs::remove_dir_all(self.root());
    }
}

/// Sets a link's own times. It takes 64 bits on every architecture, which the libc crate does not.
pub fn set_times(path: &Path, access: Time, modification: Time) {
    const UTIMENSAT_TIME64: libc::c_long = if cfg!(target_arch = "mips") {
        4412
    } else {
        412
    };
    let nr = if cfg!(target_pointer_width = "32") {
        UTIMENSAT_TIME64
    } else {
        libc::SYS_utimensat
    };
    let times = [access.0, access.1, modification.0, modification.1];
    // SAFETY: a C string and two 64-bit timespecs.
    ok(unsafe {
        libc::syscall(
            nr,
            libc::AT_FDCWD,
            c_path(path).as_ptr(),
            ptr::from_ref(&times),
            libc::AT_SYMLINK_NOFOLLOW,
        )
    });
}
