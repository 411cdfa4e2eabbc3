//! Numbers as digits.

use rawstat::Timespec;

pub const NANOS: u32 = 1_000_000_000;

/// A number's digits.
pub struct Digits {
    buffer: [u8; 22],
    start: usize,
}

impl Digits {
    /// `RADIX` is 8 or more.
    pub fn new<const RADIX: u64>(mut value: u64) -> Digits {
        let mut digits: Digits = Digits {
            buffer: [0; 22],
            start: 22,
        };
        loop {
            digits.start -= 1;
            digits.buffer[digits.start] = b"0123456789abcdef"[(value % RADIX) as usize];
            value /= RADIX;
            if value == 0 {
                return digits;
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }
}

/// Formats `value`, which is below 10⁸, with leading zeros. Each step splits all parts of the word
/// at once, and divides by a multiplication and a shift.
#[inline]
pub fn eight_digits(value: u32) -> [u8; 8] {
    let fours: u64 = u64::from(value / 10_000) | (u64::from(value % 10_000) << 32);
    let hundreds: u64 = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos: u64 = hundreds | ((fours - 100 * hundreds) << 16);
    let tens: u64 = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((twos - 10 * tens) << 8) | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// `time` with a damaged file system's surplus nanoseconds carried into the seconds.
pub fn carried(time: Timespec) -> Timespec {
    Timespec::new(
        time.tv_sec.saturating_add((time.tv_nsec / NANOS).into()),
        time.tv_nsec % NANOS,
    )
}
