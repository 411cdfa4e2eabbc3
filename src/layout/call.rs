//! A guest's system call, and its arguments.

use super::Layout;
use crate::types::{AT_FDCWD, AtFlags, StatxMask};

/// The kind of a [`SystemCall`], which determines its arguments.
///
/// ```
/// use rawstat::layout::{Architecture, Call};
///
/// assert_eq!("x86_64".parse::<Architecture>()?.call(262).unwrap().call, Call::Fstatat);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Call {
    /// `stat(path, buffer)`.
    Stat = 1,
    /// `lstat(path, buffer)`.
    Lstat = 2,
    /// `fstat(fd, buffer)`.
    Fstat = 3,
    /// `fstatat(dirfd, path, buffer, flags)`.
    Fstatat = 4,
    /// `statx(dirfd, path, flags, mask, buffer)`.
    Statx = 5,
}

/// One of an architecture's stat system calls.
///
/// ```
/// let lstat64 = "mips".parse::<rawstat::layout::Architecture>()?.call(4214).unwrap();
/// assert_eq!(lstat64.layout.size(), 104);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub struct SystemCall {
    /// The number, as the program passes it to the kernel.
    pub number: u32,
    /// Its kind.
    pub call: Call,
    /// The struct that it fills.
    pub layout: Layout,
}

/// The arguments of a guest's call, in the same form for every kind. [`SystemCall::arguments`]
/// decodes them, and an emulator may change them before it serves the call.
///
/// ```
/// let fstatat64 = "arm".parse::<rawstat::layout::Architecture>()?.call(327).unwrap();
/// let arguments = fstatat64.arguments([0xffff_ff9c, 0x1000, 0x2000, 0x100, 0, 0]);
/// assert_eq!(arguments.dirfd, rawstat::AT_FDCWD);
/// assert_eq!((arguments.path, arguments.buffer), (Some(0x1000), 0x2000));
/// assert_eq!(arguments.flags, rawstat::AtFlags::SYMLINK_NOFOLLOW);
/// # Ok::<(), rawstat::Errno>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub struct Arguments {
    /// The directory that a relative path starts at: [`AT_FDCWD`] for `stat` and `lstat`. For
    /// `fstat` it is the file's descriptor.
    pub dirfd: i32,
    /// The guest address of the path; `None` for `fstat`.
    pub path: Option<u64>,
    /// The flags, including unknown ones: `SYMLINK_NOFOLLOW` for `lstat`, and none for `stat` and
    /// `fstat`.
    pub flags: AtFlags,
    /// The mask of `statx`; `BASIC_STATS` for the other calls.
    pub mask: StatxMask,
    /// The guest address of the struct.
    pub buffer: u64,
}

impl SystemCall {
    /// Decodes the guest's six argument registers, in the order of its system call convention.
    ///
    /// As in the kernel, only the low 32 bits of a descriptor, flags or a mask count. Addresses are
    /// truncated to the guest's pointer width, so the registers of a 32-bit guest may be either
    /// zero-extended or sign-extended. Registers that the call does not use are ignored.
    pub fn arguments(self, registers: [u64; 6]) -> Arguments {
        let pointer_bits: u32 = self.layout.architecture().machine().kernel.pointer_bits;
        let address = |register: u64| {
            if pointer_bits == 32 {
                register & 0xffff_ffff
            } else {
                register
            }
        };
        let [a, b, c, d, e, _]: [u64; 6] = registers;
        let (no_flags, basic): (u32, u32) = (0, StatxMask::BASIC_STATS.bits());
        let (dirfd, path, flags, mask, buffer): (i32, Option<u64>, u32, u32, u64) = match self.call
        {
            Call::Stat => (AT_FDCWD, Some(a), no_flags, basic, b),
            Call::Lstat => (
                AT_FDCWD,
                Some(a),
                AtFlags::SYMLINK_NOFOLLOW.bits(),
                basic,
                b,
            ),
            Call::Fstat => (a as i32, None, no_flags, basic, b),
            Call::Fstatat => (a as i32, Some(b), d as u32, basic, c),
            Call::Statx => (a as i32, Some(b), c as u32, d as u32, e),
        };
        Arguments {
            dirfd,
            path: path.map(address),
            flags: AtFlags::from_bits_retain(flags),
            mask: StatxMask::from_bits_retain(mask),
            buffer: address(buffer),
        }
    }
}
