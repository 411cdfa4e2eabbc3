//! Device numbers, in glibc's encoding. The kernel's 32-bit encoding is its low half.

/// [`makedev(3)`](https://man7.org/linux/man-pages/man3/makedev.3.html): joins a major and a minor
/// number.
///
/// ```
/// assert_eq!(rawstat::makedev(179, 256), 1094400);
/// ```
#[inline]
pub const fn makedev(major: u32, minor: u32) -> u64 {
    let low: u32 = (minor & 0xff) | ((major & 0xfff) << 8) | ((minor >> 8) << 20);
    let high: u32 = (minor >> 20) | (major & !0xfff);
    ((high as u64) << 32) | low as u64
}

/// [`major(3)`](https://man7.org/linux/man-pages/man3/major.3.html): the major number, which
/// identifies the class of a device.
///
/// ```
/// assert_eq!(rawstat::major(1094400), 179);
/// ```
#[inline]
pub const fn major(device: u64) -> u32 {
    ((device >> 8) as u32 & 0xfff) | ((device >> 32) as u32 & !0xfff)
}

/// [`minor(3)`](https://man7.org/linux/man-pages/man3/minor.3.html): the minor number, which
/// identifies a device within its class.
///
/// ```
/// assert_eq!(rawstat::minor(1094400), 256);
/// ```
#[inline]
pub const fn minor(device: u64) -> u32 {
    (device as u32 & 0xff) | ((device >> 12) as u32 & !0xff)
}
