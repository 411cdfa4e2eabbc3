//! Moments as text.

use core::fmt;

use rawstat::Timespec;

use super::calendar::{self, Date};
use super::zone::{Local, Zone};
use crate::digits::{Digits, carried, eight_digits};

/// A short text on the stack. The longest date has 49 bytes.
pub struct Text {
    buffer: [u8; 64],
    length: usize,
}

impl Text {
    pub fn new() -> Text {
        Text {
            buffer: [0; 64],
            length: 0,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    /// The entire buffer, which starts with the text.
    pub fn buffer(&self) -> [u8; 64] {
        self.buffer
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    /// `value` as `%04d`.
    #[inline(always)]
    fn four_or_more(&mut self, value: i64) {
        match value {
            0..10_000 => self.push(&eight_digits(value as u32)[4..]),
            _ => self.number(value, 4),
        }
    }

    /// `value`, with zeros after the sign to make `width` bytes.
    #[inline(never)]
    fn number(&mut self, value: i64, width: usize) {
        let digits: Digits = Digits::new::<10>(value.unsigned_abs());
        let sign: &[u8] = if value < 0 { b"-" } else { b"" };
        self.push(sign);
        self.push(&b"000000000"[..width.saturating_sub(sign.len() + digits.bytes().len())]);
        self.push(digits.bytes());
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text.as_bytes());
        Ok(())
    }
}

/// The text for all times in one second: `1970-01-01 01:00:00.000000000 +0100`, or a count of
/// seconds if no calendar reaches that far.
pub struct Second {
    pub since_1970: i64,
    text: Text,
    /// Where the nine decimals go.
    decimals: usize,
}

impl Second {
    pub fn new(zone: &Zone, since_1970: i64) -> Second {
        let mut text = Text::new();
        let Some(local) = zone.local(since_1970) else {
            text.number(since_1970, 0);
            text.push(b".000000000");
            return Second {
                since_1970,
                decimals: text.length - 9,
                text,
            };
        };
        let Local {
            date: Date { year, month, day },
            offset,
            ..
        } = local;
        let minutes = offset.seconds.unsigned_abs() / 60;
        let [_, _, _, _, m, mm, d, dd] = eight_digits(u32::from(month) * 100 + u32::from(day));
        text.four_or_more(year);
        text.push(&[b'-', m, mm, b'-', d, dd, b' ']);
        text.push(&clock(&local));
        let decimals = text.length + 1;
        let is_behind: bool = offset.seconds < 0 || (offset.seconds == 0 && offset.unknown);
        text.push(if is_behind {
            b".000000000 -"
        } else {
            b".000000000 +"
        });
        text.four_or_more((minutes / 60 * 100 + minutes % 60).into());
        Second {
            since_1970,
            text,
            decimals,
        }
    }

    /// The text with these `nanoseconds`, which are below 10⁹.
    pub fn with_nanoseconds(&mut self, nanoseconds: u32) -> &Text {
        let decimals = &mut self.text.buffer[self.decimals..][..9];
        decimals[0] = b'0' + (nanoseconds / 100_000_000) as u8;
        decimals[1..].copy_from_slice(&eight_digits(nanoseconds % 100_000_000));
        &self.text
    }
}

/// `01:00:00`.
#[inline(always)]
fn clock(local: &Local) -> [u8; 8] {
    // An extra digit between the pairs holds the place of each colon.
    let mut clock = eight_digits(
        u32::from(local.hour) * 1_000_000
            + u32::from(local.minute) * 1000
            + u32::from(local.second),
    );
    (clock[2], clock[5]) = (b':', b':');
    clock
}

/// `Thu Jan  1 01:00:00 1970`, as `ctime(3)` writes it, or seconds.
pub fn ctime(zone: &Zone, time: Timespec) -> Text {
    let (seconds, mut text): (i64, Text) = (carried(time).tv_sec, Text::new());
    let Some(local) = zone.local(seconds) else {
        text.number(seconds, 0);
        return text;
    };
    text.push(
        &b"Sun Mon Tue Wed Thu Fri Sat "[usize::from(calendar::weekday(local.days)) * 4..][..4],
    );
    text.push(
        &b"Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec "
            [usize::from(local.date.month - 1) * 4..][..4],
    );
    text.push(if local.date.day < 10 { b" " } else { b"" });
    text.number(local.date.day.into(), 0);
    text.push(b" ");
    text.push(&clock(&local));
    text.push(b" ");
    text.number(local.date.year, 0);
    text
}
