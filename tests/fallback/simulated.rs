//! The simulated kernel. It takes its numbers and structs from kernels.txt and the libc crate.

use std::cell::RefCell;
use std::ffi::{CStr, c_char};
use std::mem::{self, MaybeUninit};
use std::rc::Rc;
use std::{ptr, slice};

use libc::{AT_EMPTY_PATH, AT_FDCWD, AT_SYMLINK_NOFOLLOW, EBADF, EFAULT, EINVAL, ENOENT};

use crate::facts::Facts;
use crate::types::{Errno, Stat, Timespec};

/// An open directory, and a descriptor that is not open.
pub const DIRECTORY: i32 = 3;
pub const CLOSED: i32 = 99;

/// The atime, mtime and ctime of every file.
pub type Times = [Timespec; 3];

/// They are before 2038, and use every byte of a 32-bit member.
pub const ORDINARY_TIMES: Times = [
    Timespec::new(0x6151_4131, 0x2111_0141),
    Timespec::new(0x6252_4232, 0x2212_0242),
    Timespec::new(0x6353_4333, 0x2313_0343),
];

/// What happens to a system call.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Reply {
    /// The kernel serves it.
    Kernel,
    /// It fails, because of a filter or of the file.
    Error(Errno),
    /// A sandbox skips it, and returns this value, which is not an errno.
    Skipped(isize),
}

/// One system call, with the equivalent arguments of `statx`.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct SystemCall {
    /// Its ABI's row in kernels.txt; 0 is statx.
    pub abi: usize,
    /// Whether it is that ABI's `stat` or `lstat`, which take a path and no descriptor.
    pub lacks_dirfd: bool,
    pub dirfd: i32,
    pub flags: i32,
    pub mask: u32,
    /// The file that it refers to, or the error that a working kernel returns.
    pub file: Result<u8, i32>,
    pub reply: Reply,
}

impl SystemCall {
    pub fn is_statx(&self) -> bool {
        self.abi == 0
    }

    /// The error that the library must see in it.
    pub fn error(&self) -> Option<Errno> {
        match self.reply {
            Reply::Kernel => self.file.err().map(Errno::from_raw),
            Reply::Error(errno) => Some(errno),
            Reply::Skipped(_) => Some(Errno::ENOSYS),
        }
    }
}

/// The kernel during one call of the library.
pub struct Kernel {
    pub facts: Rc<[Facts]>,
    /// The replies to the first system calls.
    pub script: Vec<Reply>,
    /// The caller's path; `None` is a null pointer.
    pub path: Option<&'static CStr>,
    pub times: Times,
    pub calls: Vec<SystemCall>,
}

thread_local! {
    static KERNEL: RefCell<Option<Kernel>> = const { RefCell::new(None) };
}

/// Runs `work` on `kernel`, and also returns the system calls that it made.
pub fn with<T>(kernel: Kernel, work: impl FnOnce() -> T) -> (T, Vec<SystemCall>) {
    KERNEL.set(Some(kernel));
    let result = work();
    (result, KERNEL.take().unwrap().calls)
}

/// Numbers each file. In every directory, any name but `.` is a symbolic link.
pub fn look_up(dirfd: i32, path: Option<&CStr>, flags: i32) -> Result<u8, i32> {
    if flags & !0x7900 != 0 {
        return Err(EINVAL);
    }
    let directory = match dirfd {
        AT_FDCWD => Ok(10),
        DIRECTORY => Ok(20),
        _ => Err(EBADF),
    };
    let link = 1 + u8::from(flags & AT_SYMLINK_NOFOLLOW == 0);
    match path.ok_or(EFAULT)?.to_bytes() {
        [] if flags & AT_EMPTY_PATH == 0 => Err(ENOENT),
        [] | [b'.'] => directory,
        [b'/', ..] => Ok(30 + link),
        _ => Ok(directory? + link),
    }
}

/// The values of `file` in the order of the members. No two are equal at any width, and each uses
/// every byte that the kernel has for it.
fn values(file: u8, times: Times) -> [u64; 16] {
    const BITS: [u8; 10] = [32, 64, 16, 32, 32, 32, 32, 64, 32, 64];
    let mut values = [0; 16];
    for (index, bits) in BITS.into_iter().enumerate() {
        let value = 0x7766_5544_b3a2_8000 + ((index as u64) << 8) + u64::from(file);
        values[index] = value & (u64::MAX >> (64 - bits));
    }
    for (index, time) in times.into_iter().enumerate() {
        values[10 + 2 * index] = time.tv_sec as u64;
        values[11 + 2 * index] = time.tv_nsec.into();
    }
    values
}

/// What the library must return if the kernel describes `file` with `abi`.
pub fn status(abi: &Facts, file: u8, times: Times) -> Stat {
    let mut it = values(file, times);
    for (index, member) in abi.members.iter().enumerate() {
        it[index] = match member {
            None => 0,
            Some((_, width)) => it[index] & (u64::MAX >> (64 - 8 * width)),
        };
    }
    let time = |index: usize| Timespec::new(it[index] as i64, it[index + 1] as u32);
    Stat {
        st_dev: it[0],
        st_ino: it[1],
        st_mode: it[2] as u32,
        st_nlink: it[3],
        st_uid: it[4] as u32,
        st_gid: it[5] as u32,
        st_rdev: it[6],
        st_size: it[7],
        st_blksize: it[8],
        st_blocks: it[9],
        st_atim: time(10),
        st_mtim: time(12),
        st_ctim: time(14),
        ..Stat::new()
    }
}

/// Writes the members of an older struct. As in some kernels, the padding stays uninitialised.
fn write_older(abi: &Facts, values: [u64; 16], buffer: &mut [MaybeUninit<u8>]) {
    for (member, value) in abi.members.iter().zip(values) {
        let Some((offset, width)) = *member else {
            continue;
        };
        let start = buffer[offset..offset + width].as_mut_ptr();
        // SAFETY: the slice has that many bytes.
        unsafe {
            match width {
                2 => start.cast::<u16>().write_unaligned(value as u16),
                4 => start.cast::<u32>().write_unaligned(value as u32),
                _ => start.cast::<u64>().write_unaligned(value),
            }
        }
    }
}

fn write_statx(it: [u64; 16], buffer: &mut [MaybeUninit<u8>; 256]) {
    // SAFETY: the struct has only integers.
    let mut to: libc::statx = unsafe { mem::zeroed() };
    to.stx_mask = libc::STATX_BASIC_STATS | libc::STATX_BTIME;
    (to.stx_dev_major, to.stx_dev_minor) = (libc::major(it[0]), libc::minor(it[0]));
    (to.stx_ino, to.stx_mode, to.stx_nlink) = (it[1], it[2] as u16, it[3] as u32);
    (to.stx_uid, to.stx_gid) = (it[4] as u32, it[5] as u32);
    (to.stx_rdev_major, to.stx_rdev_minor) = (libc::major(it[6]), libc::minor(it[6]));
    (to.stx_size, to.stx_blksize, to.stx_blocks) = (it[7], it[8] as u32, it[9]);
    (to.stx_atime.tv_sec, to.stx_atime.tv_nsec) = (it[10] as i64, it[11] as u32);
    (to.stx_mtime.tv_sec, to.stx_mtime.tv_nsec) = (it[12] as i64, it[13] as u32);
    (to.stx_ctime.tv_sec, to.stx_ctime.tv_nsec) = (it[14] as i64, it[15] as u32);
    to.stx_btime.tv_sec = 1;
    // SAFETY: the sizes are equal, or this would not compile.
    *buffer = unsafe { mem::transmute::<libc::statx, [MaybeUninit<u8>; 256]>(to) };
}

/// Stands in for the system call instruction.
///
/// # Safety
///
/// The pointers must be valid, which is the first guarantee. Miri checks that; without it, only a
/// null or misaligned pointer is sure to be noticed.
pub unsafe fn syscall<const N: usize>(number: usize, arguments: [usize; N]) -> isize {
    // SAFETY: the caller guarantees it.
    KERNEL.with_borrow_mut(|kernel| unsafe { serve(kernel.as_mut().unwrap(), number, &arguments) })
}

/// # Safety
///
/// As for [`syscall`].
unsafe fn serve(kernel: &mut Kernel, number: usize, arguments: &[usize]) -> isize {
    let find = |(abi, facts): (usize, &Facts)| {
        let function = facts.numbers.iter().position(|&it| it == Some(number))?;
        Some((abi, function))
    };
    let (abi, function) = kernel.facts.iter().enumerate().find_map(find).unwrap();
    let cwd = AT_FDCWD as usize;
    let (dirfd, path, buffer, flags, mask) = match (function, arguments) {
        (0, &[path, buffer]) => (cwd, Some(path), buffer, 0, 0),
        (1, &[path, buffer]) => (cwd, Some(path), buffer, AT_SYMLINK_NOFOLLOW as usize, 0),
        (2, &[fd, buffer]) if fd != cwd => (fd, None, buffer, AT_EMPTY_PATH as usize, 0),
        (3, &[fd, path, buffer, flags]) if abi > 0 => (fd, Some(path), buffer, flags, 0),
        (3, &[fd, path, flags, mask, buffer]) if abi == 0 => (fd, Some(path), buffer, flags, mask),
        _ => panic!("system call {number} with the arguments {arguments:x?}"),
    };
    let (dirfd, flags, mask) = (dirfd as i32, flags as i32, mask as u32);

    assert!(path != Some(0) || kernel.path.is_none(), "a null path");
    assert!(buffer != 0 && buffer % 8 == 0, "the buffer {buffer:#x}");
    // SAFETY: the caller guarantees it.
    let (path, buffer) = unsafe {
        let buffer = ptr::with_exposed_provenance_mut::<MaybeUninit<u8>>(buffer);
        let path = match path {
            None => Some(c""),
            Some(0) => None,
            Some(path) => Some(CStr::from_ptr(ptr::with_exposed_provenance::<c_char>(path))),
        };
        (
            path,
            slice::from_raw_parts_mut(buffer, kernel.facts[abi].size),
        )
    };

    let is_invalid = abi == 0 && (mask >> 31 != 0 || flags & 0x6000 == 0x6000);
    let file = if is_invalid {
        Err(EINVAL)
    } else {
        look_up(dirfd, path, flags)
    };
    let reply = *kernel
        .script
        .get(kernel.calls.len())
        .unwrap_or(&Reply::Kernel);
    kernel.calls.push(SystemCall {
        abi,
        lacks_dirfd: function < 2,
        dirfd,
        flags,
        mask,
        file,
        reply,
    });
    match (reply, file) {
        (Reply::Skipped(value), _) => value,
        (Reply::Error(errno), _) => -errno.raw() as isize,
        (Reply::Kernel, Err(errno)) => -errno as isize,
        (Reply::Kernel, Ok(file)) => {
            let values = values(file, kernel.times);
            match abi {
                0 => write_statx(values, buffer.try_into().unwrap()),
                _ => write_older(&kernel.facts[abi], values, buffer),
            }
            0
        }
    }
}
