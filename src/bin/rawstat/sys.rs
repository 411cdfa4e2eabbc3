//! The command's other system calls, behind safe functions that retry on `EINTR`.

use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::ptr;

use rawstat::__command::{Argument, O_LARGEFILE, descriptor, nr, number, syscall};
use rawstat::{AT_FDCWD, Errno, PATH_MAX};

const O_NOCTTY: usize = 0o400;
const O_NONBLOCK: usize = 0o4000;
const POLLIN: i16 = 1;
const POLLOUT: i16 = 4;
const TCGETS: usize = 0x5401;

/// Runs `call` until no signal interrupts it.
#[inline]
pub fn retry<T>(mut call: impl FnMut() -> Result<T, Errno>) -> Result<T, Errno> {
    loop {
        match call() {
            Err(Errno::EINTR) => {}
            result => return result,
        }
    }
}

/// # Safety
///
/// The call must be sound with these arguments.
#[inline(always)]
pub unsafe fn call<const N: usize>(nr: usize, arguments: [Argument; N]) -> Result<usize, Errno> {
    // SAFETY: the caller's promise.
    retry(|| match unsafe { syscall(nr, arguments) } {
        failure @ -4095..0 => Err(Errno::from_raw(-failure as i32)),
        value => Ok(value as usize),
    })
}

pub fn exit(status: u8) -> ! {
    loop {
        // SAFETY: it takes a number and does not return.
        unsafe { syscall(nr::EXIT_GROUP, [number(status.into())]) };
    }
}

/// Runs `transfer`, waiting for `event` if whoever gave us `fd` made it non-blocking.
fn blocking(fd: i32, event: i16, mut transfer: impl FnMut() -> Result<usize, Errno>) -> Result<usize, Errno> {
    #[repr(C)]
    struct PollFd(i32, i16, i16);
    loop {
        match transfer() {
            Err(Errno::EAGAIN) => {}
            result => return result,
        }
        let mut poll: PollFd = PollFd(fd, event, 0);
        // SAFETY: one writable `struct pollfd`; no timeout and no signal mask.
        unsafe { call(nr::PPOLL, [(&raw mut poll).cast_const().cast(), number(1), ptr::null(), ptr::null()]) }?;
    }
}

pub fn write_all(fd: i32, mut bytes: &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        // SAFETY: the kernel reads only `bytes`.
        let write = || unsafe { call(nr::WRITE, [descriptor(fd), bytes.as_ptr().cast(), number(bytes.len())]) };
        match blocking(fd, POLLOUT, write)? {
            0 => return Err(Errno::ENOSPC),
            count => bytes = bytes.get(count..).unwrap_or_default(),
        }
    }
    Ok(())
}

pub fn read(fd: i32, buffer: &mut [u8]) -> Result<usize, Errno> {
    // SAFETY: the kernel writes only `buffer`.
    blocking(fd, POLLIN, || unsafe {
        call(nr::READ, [descriptor(fd), buffer.as_mut_ptr().cast_const().cast(), number(buffer.len())])
    })
}

/// Opens `path` for reading.
pub fn open(path: &CStr, flags: usize) -> Result<i32, Errno> {
    let flags: Argument = number(flags | O_NOCTTY | O_LARGEFILE);
    // SAFETY: the kernel reads only the C string.
    unsafe { call(nr::OPENAT, [descriptor(AT_FDCWD), path.as_ptr().cast(), flags]) }.map(|fd| fd as i32)
}

/// Lets `fill` write up to `room` more bytes of `bytes`, given their address and number.
///
/// # Safety
///
/// `fill` must have written as many bytes as it says.
unsafe fn append(
    bytes: &mut Vec<u8>,
    room: usize,
    fill: impl FnOnce(Argument, Argument) -> Result<usize, Errno>,
) -> Result<usize, Errno> {
    bytes.try_reserve(room).map_err(|_| Errno::ENOMEM)?;
    let count: usize = fill(bytes.spare_capacity_mut().as_mut_ptr().cast_const().cast(), number(room))?.min(room);
    // SAFETY: the caller's promise.
    unsafe { bytes.set_len(bytes.len() + count) };
    Ok(count)
}

/// A file's content, kept for the rest of the run. More than `limit` bytes is
/// `EFBIG`, and a pipe or terminal is not waited for.
pub fn read_file(path: &CStr, limit: usize) -> Result<&'static [u8], Errno> {
    let fd: Argument = descriptor(open(path, O_NONBLOCK)?);
    let mut content: Vec<u8> = Vec::new();
    let result: Result<(), Errno> = loop {
        let room: usize = match content.capacity() - content.len() {
            0 => content.len().max(4096),
            spare => spare,
        };
        // SAFETY: read fills as much of the room as it says.
        match unsafe { append(&mut content, room, |to, room| call(nr::READ, [fd, to, room])) } {
            Ok(0) => break Ok(()),
            Ok(_) if content.len() > limit => break Err(Errno::EFBIG),
            Ok(_) => {}
            Err(errno) => break Err(errno),
        }
    };
    // SAFETY: the descriptor is ours and is not used again.
    unsafe { syscall(nr::CLOSE, [fd]) };
    result.map(|()| &*content.leak())
}

pub fn read_link(path: &CStr) -> Result<Vec<u8>, Errno> {
    let read = |to: Argument, room: Argument| {
        // SAFETY: the kernel reads the C string and writes only the room.
        unsafe { call(nr::READLINKAT, [descriptor(AT_FDCWD), path.as_ptr().cast(), to, room]) }
    };
    let (mut target, mut room): (Vec<u8>, usize) = (Vec::new(), PATH_MAX);
    // A full buffer may be a cut target: with large pages FUSE allows longer ones.
    // SAFETY: readlinkat fills as much as it says.
    while unsafe { append(&mut target, room, read) }? == room {
        target.clear();
        room *= 2;
    }
    Ok(target)
}

pub fn working_directory() -> Result<Vec<u8>, Errno> {
    let mut path: Vec<u8> = Vec::new();
    // SAFETY: getcwd fills as much of the room as it says, the last byte with a NUL.
    unsafe { append(&mut path, PATH_MAX, |to, room| call(nr::GETCWD, [to, room])) }?;
    path.pop();
    // Outside the process's root it answers "(unreachable)/…".
    if path.starts_with(b"/") { Ok(path) } else { Err(Errno::ENOENT) }
}

/// The file's SELinux label.
pub fn security_context(path: &CStr, follow: bool) -> Result<Vec<u8>, Errno> {
    const XATTR_SIZE_MAX: usize = 1 << 16;
    let (nr, key): (usize, &CStr) = (if follow { nr::GETXATTR } else { nr::LGETXATTR }, c"security.selinux");
    let mut label: Vec<u8> = Vec::new();
    // SAFETY: the kernel reads two C strings, and fills as much of the room as it says.
    unsafe {
        append(&mut label, XATTR_SIZE_MAX, |to, room| call(nr, [path.as_ptr().cast(), key.as_ptr().cast(), to, room]))
    }?;
    label.truncate(label.iter().position(|&byte| byte == 0).unwrap_or(label.len()));
    if label.is_empty() { Err(Errno::ENODATA) } else { Ok(label) }
}

pub fn is_terminal(fd: i32) -> bool {
    let mut termios: [u32; 16] = [0; 16];
    // SAFETY: the kernel's `struct termios` has 36 bytes.
    unsafe { call(nr::IOCTL, [descriptor(fd), number(TCGETS), termios.as_mut_ptr().cast_const().cast()]) }.is_ok()
}

pub fn c_string(bytes: &[u8]) -> Result<CString, Errno> {
    CString::new(bytes).map_err(|_| Errno::EINVAL)
}
