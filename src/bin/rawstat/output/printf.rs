//! Writes numbers and padded text as printf does.

use rawstat::Timespec;

use super::spec::Spec;
use super::writer::Output;
use crate::digits::{Digits, NANOS, carried, eight_digits};

impl Output {
    /// `%s`.
    pub fn padded(&mut self, spec: &Spec, text: &[u8]) {
        if spec.is_plain() {
            return self.bytes(text);
        }
        let text: &[u8] = spec
            .precision
            .and_then(|most| text.get(..most))
            .unwrap_or(text);
        self.justified(spec, b"", 0, text);
    }

    /// `%u`.
    pub fn unsigned(&mut self, spec: &Spec, value: u64) {
        if spec.is_plain() {
            self.decimal(value);
            return;
        }
        self.integer(spec, b"", &Digits::new::<10>(value));
    }

    /// `%d`.
    pub fn signed(&mut self, spec: &Spec, value: i64) {
        if spec.is_plain() && value >= 0 && !spec.plus && !spec.space {
            self.decimal(value.unsigned_abs());
            return;
        }
        self.with_sign(spec, value < 0, value.unsigned_abs());
    }

    /// `%x`.
    pub fn hex(&mut self, spec: &Spec, value: u64) {
        self.integer(
            spec,
            if spec.alternate && value != 0 {
                b"0x"
            } else {
                b""
            },
            &Digits::new::<16>(value),
        );
    }

    /// `%o`.
    pub fn octal(&mut self, spec: &Spec, value: u64) {
        let digits: Digits = Digits::new::<8>(value);
        let precision: usize = spec.precision.unwrap_or(1);
        let starts_with_zero: bool = precision > if value == 0 { 0 } else { digits.bytes().len() };
        self.integer(
            spec,
            if spec.alternate && !starts_with_zero {
                b"0"
            } else {
                b""
            },
            &digits,
        );
    }

    /// A plain decimal number. Returns how many digits it has.
    #[inline(never)]
    pub fn decimal(&mut self, value: u64) -> usize {
        const GROUP: u64 = 100_000_000;
        if value >= GROUP {
            let length = self.decimal(value / GROUP);
            self.fixed(&eight_digits((value % GROUP) as u32));
            return length + 8;
        }
        let digits = u64::from_le_bytes(eight_digits(value as u32));
        // The first digit is the lowest byte, and the last one stays even if it is 0.
        let zeros = (digits ^ u64::from_le_bytes(*b"0000000\0")).trailing_zeros() as usize / 8;
        self.start_of((digits >> (8 * zeros)).to_le_bytes(), 8 - zeros);
        8 - zeros
    }

    /// Seconds since 1970; the precision is the number of decimals.
    pub fn seconds(&mut self, spec: &Spec, time: Timespec) {
        let time: Timespec = carried(time);
        if spec.is_plain() {
            return self.signed(spec, time.tv_sec);
        }
        let decimals: usize = if spec.bare_point {
            9
        } else {
            spec.precision.unwrap_or(0)
        };
        if decimals == 0 {
            return self.signed(
                &Spec {
                    precision: None,
                    ..*spec
                },
                time.tv_sec,
            );
        }
        // Before 1970 the fraction counts from the other end of its second.
        let (whole, nanos): (u64, u32) = match time.tv_sec < 0 && time.tv_nsec != 0 {
            true => (time.tv_sec.unsigned_abs() - 1, NANOS - time.tv_nsec),
            false => (time.tv_sec.unsigned_abs(), time.tv_nsec),
        };
        let width: usize = if spec.left {
            0
        } else {
            spec.width.saturating_sub(1 + decimals)
        };
        let written: usize = self.with_sign(
            &Spec {
                width,
                precision: None,
                ..*spec
            },
            time.tv_sec < 0,
            whole,
        );
        let known: usize = decimals.min(9);
        self.text(".");
        self.bytes(&Digits::new::<10>(u64::from(NANOS + nanos)).bytes()[1..=known]);
        self.fill(b'0', decimals - known);
        // GNU pads by the distance to the width, even when the decimals went past it.
        let room: usize = spec.width.saturating_sub(written + 1);
        if room > 0 {
            self.fill(b' ', room.abs_diff(known).saturating_sub(decimals - known));
        }
    }

    fn with_sign(&mut self, spec: &Spec, negative: bool, magnitude: u64) -> usize {
        let sign: &[u8] = match (negative, spec.plus, spec.space) {
            (true, _, _) => b"-",
            (_, true, _) => b"+",
            (_, _, true) => b" ",
            _ => b"",
        };
        self.integer(spec, sign, &Digits::new::<10>(magnitude))
    }

    fn integer(&mut self, spec: &Spec, prefix: &[u8], digits: &Digits) -> usize {
        let digits: &[u8] = if spec.precision == Some(0) && digits.bytes() == b"0" {
            b""
        } else {
            digits.bytes()
        };
        let least: usize = match spec.precision {
            Some(precision) => precision,
            None if spec.zero && !spec.left => spec.width.saturating_sub(prefix.len()),
            None => 0,
        };
        self.justified(spec, prefix, least.saturating_sub(digits.len()), digits)
    }

    /// Returns the number of bytes written.
    fn justified(&mut self, spec: &Spec, prefix: &[u8], zeros: usize, body: &[u8]) -> usize {
        let length: usize = prefix.len() + zeros + body.len();
        let spaces: usize = spec.width.saturating_sub(length);
        self.fill(b' ', if spec.left { 0 } else { spaces });
        if !prefix.is_empty() {
            self.bytes(prefix);
        }
        self.fill(b'0', zeros);
        self.bytes(body);
        self.fill(b' ', if spec.left { spaces } else { 0 });
        length + spaces
    }
}
