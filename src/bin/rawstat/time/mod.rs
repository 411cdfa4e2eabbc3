//! Local time: finds the zone, and writes moments in it.

mod calendar;
mod offset;
mod rule;
mod tzif;
mod zone;

use core::fmt;

use rawstat::{Errno, Timespec};

use crate::printing::digits::{Digits, carried, eight_digits};
use crate::printing::output::Output;
use crate::system;
use calendar::Date;
use zone::Local;
pub use zone::Zone;

/// Real zone files have a few KiB.
const ZONE_LIMIT: usize = 4 << 20;

/// The zone for the values of `TZ` and `TZDIR`: a file if there is one, else a POSIX rule, else UTC.
pub fn local_zone(out: &mut Output, tz: Option<&'static [u8]>, directory: Option<&[u8]>) -> Zone<'static> {
    let name: &[u8] = tz.map_or(b"/etc/localtime", |tz| tz.strip_prefix(b":").unwrap_or(tz));
    let directory: &[u8] = directory.filter(|directory| !directory.is_empty()).unwrap_or(b"/usr/share/zoneinfo");
    let path = if name.starts_with(b"/") { name.to_vec() } else { [directory, b"/", name].concat() };
    match system::c_string(&path).and_then(|path| system::read_file(&path, ZONE_LIMIT)) {
        Ok(content) => match Zone::from_file(content) {
            Some(zone) => return zone,
            None => out.notice(out.message().text("warning: ignoring the damaged time zone file ").name(&path)),
        },
        Err(Errno::ENOENT) if tz.is_none() => return rule_file(out),
        Err(Errno::ENOENT | Errno::ENOTDIR | Errno::EISDIR | Errno::ENAMETOOLONG) => {}
        Err(errno) => out.warn("cannot read the time zone file", &path, errno),
    }
    Zone::from_rule(name)
}

/// The rule on the first line of `/etc/TZ`, where OpenWrt and uClibc keep it; else UTC.
fn rule_file(out: &mut Output) -> Zone<'static> {
    let content: &[u8] = system::read_file(c"/etc/TZ", ZONE_LIMIT).unwrap_or_else(|errno| {
        if errno != Errno::ENOENT {
            out.warn("cannot read the time zone file", b"/etc/TZ", errno);
        }
        &[]
    });
    // A byte-order mark is an editor's, and no part of the rule.
    let text: &[u8] = content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content).trim_ascii();
    let rule: &[u8] = text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    if !rule.is_empty() && rule::Rule::parse(rule).is_none() {
        out.notice(out.message().text("warning: ignoring the damaged time zone file ").name(b"/etc/TZ"));
    }
    Zone::from_rule(rule)
}

/// A short text on the stack. The longest date has 49 bytes.
pub struct Text {
    buffer: [u8; 64],
    length: usize,
}

impl Text {
    pub fn new() -> Text {
        Text { buffer: [0; 64], length: 0 }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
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

/// `1970-01-01 01:00:00.000000000 +0100`, or seconds if no calendar reaches that far.
#[inline(always)]
pub fn full(zone: &Zone, time: Timespec) -> Text {
    let (time, mut text): (Timespec, Text) = (carried(time), Text::new());
    let Some(local) = zone.local(time.tv_sec) else {
        text.number(time.tv_sec, 0);
        text.push(b".");
        text.number(time.tv_nsec.into(), 9);
        return text;
    };
    let Local { date: Date { year, month, day }, offset, .. }: Local = local;
    let minutes: u32 = offset.seconds.unsigned_abs() / 60;
    let ahead: u32 = minutes / 60 * 100 + minutes % 60;
    let sign: u8 = if offset.seconds < 0 || (offset.seconds == 0 && offset.unknown) { b'-' } else { b'+' };
    let [.., m, mm, d, dd]: [u8; 8] = eight_digits(u32::from(month) * 100 + u32::from(day));
    let mut middle: [u8; 27] = [b'-'; 27];
    middle[..6].copy_from_slice(&[b'-', m, mm, b'-', d, dd]);
    middle[6..15].copy_from_slice(&clock(&local));
    middle[15..17].copy_from_slice(&[b'.', b'0' + (time.tv_nsec / 100_000_000) as u8]);
    middle[17..25].copy_from_slice(&eight_digits(time.tv_nsec % 100_000_000));
    middle[25..].copy_from_slice(&[b' ', sign]);
    if (0..10_000).contains(&year) && ahead < 10_000 {
        let ends: [u8; 8] = eight_digits(year as u32 * 10_000 + ahead);
        text.push(&ends[..4]);
        text.push(&middle);
        text.push(&ends[4..]);
    } else {
        text.number(year, 4);
        text.push(&middle);
        text.number(ahead.into(), 4);
    }
    text
}

/// ` 01:00:00`.
#[inline(always)]
fn clock(local: &Local) -> [u8; 9] {
    let [hour, minute, second]: [u32; 3] = [local.hour.into(), local.minute.into(), local.second.into()];
    let [_, _, h, hh, m, mm, s, ss]: [u8; 8] = eight_digits(hour * 10_000 + minute * 100 + second);
    [b' ', h, hh, b':', m, mm, b':', s, ss]
}

/// `Thu Jan  1 01:00:00 1970`, as `ctime(3)` writes it, or seconds.
pub fn ctime(zone: &Zone, time: Timespec) -> Text {
    let (seconds, mut text): (i64, Text) = (carried(time).tv_sec, Text::new());
    let Some(local) = zone.local(seconds) else {
        text.number(seconds, 0);
        return text;
    };
    text.push(&b"Sun Mon Tue Wed Thu Fri Sat "[usize::from(local.weekday) * 4..][..4]);
    text.push(&b"Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec "[usize::from(local.date.month - 1) * 4..][..4]);
    text.push(if local.date.day < 10 { b" " } else { b"" });
    text.number(local.date.day.into(), 0);
    text.push(&clock(&local));
    text.push(b" ");
    text.number(local.date.year, 0);
    text
}
