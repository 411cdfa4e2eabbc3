//! The command's other system calls, behind safe functions that retry on `EINTR`.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::CStr;

use linux_raw_sys::general as linux;
use linux_raw_sys::ioctl::TCGETS;
use rawstat::{AT_FDCWD, Errno, PATH_MAX};

/// Opens a file only as a reference to its location.
pub const O_PATH: u32 = linux::O_PATH;

/// A 64-bit kernel implies it.
const O_LARGEFILE: u32 = if cfg!(target_pointer_width = "32") {
    linux::O_LARGEFILE
} else {
    0
};

#[cfg(not(target_arch = "riscv32"))]
const PPOLL: u32 = linux::__NR_ppoll;
#[cfg(target_arch = "riscv32")]
const PPOLL: u32 = linux::__NR_ppoll_time64;

#[cfg(all(not(feature = "std"), target_pointer_width = "64"))]
const MMAP: u32 = linux::__NR_mmap;
#[cfg(all(not(feature = "std"), target_pointer_width = "32"))]
const MMAP: u32 = linux::__NR_mmap2;

/// How often a call is made while it fails with `EINTR` or `EAGAIN`. A seccomp filter or a FUSE
/// server can return those forever.
const ATTEMPTS: u32 = 1000;

/// Runs `call` again while it fails with `EINTR`.
#[inline]
pub fn retry<T>(mut call: impl FnMut() -> Result<T, Errno>) -> Result<T, Errno> {
    for _ in 0..ATTEMPTS {
        match call() {
            Err(Errno::EINTR) => {}
            result => return result,
        }
    }
    Err(Errno::EINTR)
}

/// A pointer as the argument of a system call.
pub(super) fn address<T>(pointer: *const T) -> usize {
    pointer.expose_provenance()
}

/// Makes a system call once.
///
/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
unsafe fn syscall<const N: usize>(number: u32, arguments: [usize; N]) -> Result<usize, Errno> {
    // SAFETY: the caller guarantees it.
    match unsafe { rawstat::__syscall(number as usize, arguments) } {
        error @ -4095..0 => Err(Errno::from_raw(-error as i32)),
        value => Ok(value as usize),
    }
}

/// Makes a system call, and retries after `EINTR`.
///
/// # Safety
///
/// The call must be sound with these arguments.
pub(super) unsafe fn call<const N: usize>(
    number: u32,
    arguments: [usize; N],
) -> Result<usize, Errno> {
    // SAFETY: the caller guarantees it.
    retry(|| unsafe { syscall(number, arguments) })
}

pub fn exit(status: u8) -> ! {
    loop {
        // SAFETY: it takes a number and does not return.
        let _ = unsafe { syscall(linux::__NR_exit_group, [status.into()]) };
    }
}

/// Runs `transfer`, waiting for `event` if whoever gave us `fd` made it non-blocking.
fn blocking(
    fd: i32,
    event: u32,
    mut transfer: impl FnMut() -> Result<usize, Errno>,
) -> Result<usize, Errno> {
    for _ in 0..ATTEMPTS {
        match transfer() {
            Err(Errno::EAGAIN) => {}
            result => return result,
        }
        let mut poll = linux::pollfd {
            fd,
            events: event as i16,
            revents: 0,
        };
        // SAFETY: one writable `struct pollfd`; no timeout and no signal mask.
        unsafe { call(PPOLL, [address(&raw mut poll), 1, 0, 0]) }?;
    }
    Err(Errno::EAGAIN)
}

pub fn write_all(fd: i32, mut bytes: &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        // SAFETY: the kernel reads only `bytes`.
        let write = || unsafe {
            call(
                linux::__NR_write,
                [fd as usize, address(bytes.as_ptr()), bytes.len()],
            )
        };
        match blocking(fd, linux::POLLOUT, write)? {
            0 => return Err(Errno::ENOSPC),
            count => bytes = bytes.get(count..).unwrap_or_default(),
        }
    }
    Ok(())
}

pub fn read(fd: i32, buffer: &mut [u8]) -> Result<usize, Errno> {
    // SAFETY: the kernel writes only `buffer`.
    blocking(fd, linux::POLLIN, || unsafe {
        call(
            linux::__NR_read,
            [fd as usize, address(buffer.as_mut_ptr()), buffer.len()],
        )
    })
}

/// Maps new memory that is never unmapped.
#[cfg(not(feature = "std"))]
pub fn map(size: usize) -> Result<*mut u8, Errno> {
    const READ_WRITE: usize = (linux::PROT_READ | linux::PROT_WRITE) as usize;
    const FLAGS: usize = (linux::MAP_PRIVATE | linux::MAP_ANONYMOUS) as usize;
    let arguments: [usize; 6] = [0, size, READ_WRITE, FLAGS, usize::MAX, 0];
    // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs nothing.
    let start: usize = unsafe {
        // On s390x the call takes the address of its six arguments.
        if cfg!(target_arch = "s390x") {
            call(MMAP, [address(arguments.as_ptr())])
        } else {
            call(MMAP, arguments)
        }
    }?;
    Ok(core::ptr::with_exposed_provenance_mut(start))
}

/// Closes `fd`. It is closed even after an error, so the call is not made again for `EINTR`.
pub fn close(fd: i32) -> Result<(), Errno> {
    // SAFETY: the call takes no pointer, and no memory depends on a descriptor being open.
    unsafe { syscall(linux::__NR_close, [fd as usize]) }.map(drop)
}

/// A descriptor that is closed when dropped.
pub struct Opened(i32);

impl Opened {
    pub fn fd(&self) -> i32 {
        self.0
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        // Nothing was written, so no error matters.
        let _ = close(self.0);
    }
}

/// Opens `path` for reading.
pub fn open(dirfd: i32, path: &CStr, flags: u32) -> Result<Opened, Errno> {
    let flags: u32 = flags | linux::O_NOCTTY | O_LARGEFILE;
    // SAFETY: the kernel reads only the C string.
    unsafe {
        call(
            linux::__NR_openat,
            [dirfd as usize, address(path.as_ptr()), flags as usize],
        )
    }
    .map(|fd| Opened(fd as i32))
}

/// Lets `fill` write up to `room` more bytes of `bytes`, given their address and number.
///
/// # Safety
///
/// `fill` must have written as many bytes as it returns.
unsafe fn append(
    bytes: &mut Vec<u8>,
    room: usize,
    fill: impl FnOnce(usize, usize) -> Result<usize, Errno>,
) -> Result<usize, Errno> {
    bytes.try_reserve(room).map_err(|_| Errno::ENOMEM)?;
    let count: usize = fill(address(bytes.spare_capacity_mut().as_mut_ptr()), room)?.min(room);
    // SAFETY: the caller guarantees it.
    unsafe { bytes.set_len(bytes.len() + count) };
    Ok(count)
}

/// Reads a file, and keeps its content until the process exits. More than `limit` bytes is `EFBIG`.
/// It does not block on a pipe or terminal.
pub fn read_file(path: &CStr, limit: usize) -> Result<&'static [u8], Errno> {
    let file: Opened = open(AT_FDCWD, path, linux::O_NONBLOCK)?;
    let fd: usize = file.fd() as usize;
    let mut content: Vec<u8> = Vec::new();
    loop {
        let room: usize = match content.capacity() - content.len() {
            0 => content.len().max(4096),
            spare => spare,
        };
        // SAFETY: read returns the number of bytes that it wrote.
        match unsafe {
            append(&mut content, room, |to, room| {
                call(linux::__NR_read, [fd, to, room])
            })
        }? {
            0 => return Ok(content.leak()),
            _ if content.len() > limit => return Err(Errno::EFBIG),
            _ => {}
        }
    }
}

/// The first name in `directory` that is `wanted`, or `ENOENT`.
pub fn find_entry(directory: &Opened, wanted: &dyn Fn(&CStr) -> bool) -> Result<Vec<u8>, Errno> {
    /// Where a `struct linux_dirent64` has its length, and its name.
    const LENGTH: usize = 16;
    const NAME: usize = 19;
    // SAFETY: the kernel writes only the room.
    let read = |to: usize, room: usize| unsafe {
        call(linux::__NR_getdents64, [directory.fd() as usize, to, room])
    };
    let mut entries: Vec<u8> = Vec::new();
    // SAFETY: getdents64 returns the number of bytes that it wrote.
    while unsafe { append(&mut entries, PATH_MAX, read) }? > 0 {
        let mut rest: &[u8] = &entries;
        while let Some(Ok(name)) = rest.get(NAME..).map(CStr::from_bytes_until_nul) {
            if wanted(name) {
                return Ok(name.to_bytes().to_vec());
            }
            let length = usize::from(u16::from_ne_bytes([rest[LENGTH], rest[LENGTH + 1]]));
            rest = rest.get(length.max(NAME)..).unwrap_or_default();
        }
        entries.clear();
    }
    Err(Errno::ENOENT)
}

pub fn read_link(dirfd: i32, path: &CStr) -> Result<Vec<u8>, Errno> {
    let read = |to: usize, room: usize| {
        // SAFETY: the kernel reads the C string and writes only the room.
        unsafe {
            call(
                linux::__NR_readlinkat,
                [dirfd as usize, address(path.as_ptr()), to, room],
            )
        }
    };
    let (mut target, mut room): (Vec<u8>, usize) = (Vec::new(), PATH_MAX);
    // A full buffer may mean a truncated target: with large pages FUSE allows longer ones.
    // SAFETY: readlinkat returns the number of bytes that it wrote.
    while unsafe { append(&mut target, room, read) }? == room {
        target.clear();
        room *= 2;
    }
    Ok(target)
}

pub fn working_directory() -> Result<Vec<u8>, Errno> {
    let mut path: Vec<u8> = Vec::new();
    // SAFETY: getcwd returns the number of bytes that it wrote, including the final NUL.
    unsafe {
        append(&mut path, PATH_MAX, |to, room| {
            call(linux::__NR_getcwd, [to, room])
        })
    }?;
    path.pop();
    // Outside the process's root it returns "(unreachable)/…".
    if path.starts_with(b"/") {
        Ok(path)
    } else {
        Err(Errno::ENOENT)
    }
}

/// The file's SELinux label.
pub fn security_context(path: &CStr, follow: bool) -> Result<Vec<u8>, Errno> {
    const XATTR_SIZE_MAX: usize = 1 << 16;
    let (nr, key): (u32, &CStr) = (
        if follow {
            linux::__NR_getxattr
        } else {
            linux::__NR_lgetxattr
        },
        c"security.selinux",
    );
    let mut label: Vec<u8> = Vec::new();
    // SAFETY: the kernel reads two C strings, and returns the number of bytes that it wrote.
    unsafe {
        append(&mut label, XATTR_SIZE_MAX, |to, room| {
            call(
                nr,
                [address(path.as_ptr()), address(key.as_ptr()), to, room],
            )
        })
    }?;
    label.truncate(
        label
            .iter()
            .position(|&byte| byte == 0)
            .unwrap_or(label.len()),
    );
    if label.is_empty() {
        Err(Errno::ENODATA)
    } else {
        Ok(label)
    }
}

pub fn is_terminal(fd: i32) -> bool {
    let mut termios: [u32; 16] = [0; 16];
    // SAFETY: the kernel's `struct termios` has at most 44 bytes.
    unsafe {
        call(
            linux::__NR_ioctl,
            [fd as usize, TCGETS as usize, address(termios.as_mut_ptr())],
        )
    }
    .is_ok()
}

pub fn c_string(bytes: &[u8]) -> Result<CString, Errno> {
    CString::new(bytes).map_err(|_| Errno::EINVAL)
}
