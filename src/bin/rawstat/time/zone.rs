//! A time zone, and the local time in it.

use super::calendar::{self, DAY, Date};
use super::offset::Offset;
use super::rule::Rule;
use super::tzif::Tzif;

pub enum Zone<'a> {
    Rule(Rule),
    File(Tzif<'a>),
}

pub struct Local {
    pub date: Date,
    /// The same, in days from 1970-01-01.
    pub days: i64,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub offset: Offset,
}

impl<'a> Zone<'a> {
    /// `None` if the file is damaged.
    pub fn from_file(content: &'a [u8]) -> Option<Zone<'a>> {
        Tzif::parse(content).map(Zone::File)
    }

    /// It uses as much of `text` as [`Rule::parse`] can, and also returns whether that was all.
    pub fn from_rule(text: &[u8]) -> (Zone<'a>, bool) {
        match Rule::parse(text) {
            Ok(rule) => (Zone::Rule(rule), true),
            Err(part) => (Zone::Rule(part), false),
        }
    }

    /// `None` for a year that C's `struct tm` cannot hold, which is where GNU stat gives up.
    pub fn local(&self, time: i64) -> Option<Local> {
        // Far beyond that year, and far enough from overflow for all that follows.
        if time.unsigned_abs() > 1 << 60 {
            return None;
        }
        let (offset, (leap_seconds, in_leap_second)): (Offset, (i32, bool)) = match self {
            Zone::Rule(rule) => (rule.offset(time), (0, false)),
            Zone::File(file) => (file.offset(time), file.leap_seconds(time)),
        };
        let local: i64 = time + i64::from(offset.seconds) - i64::from(leap_seconds);
        let (days, clock): (i64, u32) = (local.div_euclid(DAY), local.rem_euclid(DAY) as u32);
        let date: Date = calendar::date(days);
        i32::try_from(date.year - 1900).ok()?;
        Some(Local {
            date,
            days,
            hour: (clock / 3600) as u8,
            minute: (clock / 60 % 60) as u8,
            second: (clock % 60) as u8 + u8::from(in_leap_second),
            offset,
        })
    }
}
