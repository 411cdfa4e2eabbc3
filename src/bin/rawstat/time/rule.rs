//! POSIX time zone rules, such as `CET-1CEST,M3.5.0,M10.5.0/3`.

use super::calendar::{self, DAY};
use super::offset::Offset;

#[derive(Clone, Copy, Default)]
pub struct Rule {
    standard: Offset,
    /// The summer offset, and when it starts and ends.
    summer: Option<(Offset, Change, Change)>,
}

/// A day of the year, and the local time on it in seconds.
#[derive(Clone, Copy)]
struct Change(Day, i32);

#[derive(Clone, Copy)]
enum Day {
    /// `Jn`: from 1, never counting February 29.
    Julian(u16),
    /// `n`: from 0.
    Ordinal(u16),
    /// `Mm.w.d`: week 5 is the last.
    Weekday { month: u8, week: u8, weekday: u8 },
}

const HOUR: i32 = 3600;
/// The rules of the United States, for a summer time that names no dates.
const DEFAULT_START: Day = Day::Weekday {
    month: 3,
    week: 2,
    weekday: 0,
};
const DEFAULT_END: Day = Day::Weekday {
    month: 11,
    week: 1,
    weekday: 0,
};

impl Rule {
    /// If `text` is not a whole rule, the error holds what can still be used: its standard time
    /// alone, or else UTC.
    pub fn parse(text: &[u8]) -> Result<Rule, Rule> {
        let mut reader: Reader = Reader(text.trim_ascii_end());
        let mut rule = Rule::default();
        rule.standard = reader.standard().ok_or(rule)?;
        if !reader.0.is_empty() {
            let summer: Option<(Offset, Change, Change)> = reader.summer(rule.standard);
            rule.summer = Some(summer.filter(|_| reader.0.is_empty()).ok_or(rule)?);
        }
        Ok(rule)
    }

    pub fn offset(&self, time: i64) -> Offset {
        let Some((summer, start, end)) = self.summer else {
            return self.standard;
        };
        let year: i64 = calendar::date(time.div_euclid(DAY)).year;
        let (start, end): (i64, i64) = (
            start.timestamp(year, self.standard),
            end.timestamp(year, summer),
        );
        let in_summer: bool = if start <= end {
            (start..end).contains(&time)
        } else {
            !(end..start).contains(&time)
        };
        if in_summer { summer } else { self.standard }
    }
}

impl Change {
    #[inline(never)]
    fn timestamp(self, year: i64, before: Offset) -> i64 {
        let new_year: i64 = calendar::first_of(year, 1);
        let day: i64 = match self.0 {
            Day::Julian(day @ 60..) => calendar::first_of(year, 3) + i64::from(day - 60),
            Day::Julian(day) => new_year + i64::from(day) - 1,
            Day::Ordinal(day) => new_year + i64::from(day),
            Day::Weekday {
                month,
                week,
                weekday,
            } => {
                let first: i64 = calendar::first_of(year, month);
                let day: i64 = first
                    + i64::from((7 + weekday - calendar::weekday(first)) % 7 + 7 * (week - 1));
                if day < calendar::first_of(year, month + 1) {
                    day
                } else {
                    day - 7
                }
            }
        };
        // As in glibc, the clocks do not change before 1970: earlier changes fall in that year.
        (day - new_year.min(0)) * DAY + i64::from(self.1) - i64::from(before.seconds)
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn skip(&mut self, byte: u8) -> bool {
        self.0
            .strip_prefix(&[byte])
            .map(|rest| self.0 = rest)
            .is_some()
    }

    fn take_while(&mut self, accept: impl Fn(&u8) -> bool) -> &[u8] {
        let (taken, rest): (&[u8], &[u8]) = self
            .0
            .split_at(self.0.iter().take_while(|byte| accept(byte)).count());
        self.0 = rest;
        taken
    }

    /// Passes a name, and returns whether it starts with a minus.
    fn name(&mut self) -> Option<bool> {
        let quoted: bool = self.skip(b'<');
        let name: &[u8] = self.take_while(|byte| {
            byte.is_ascii_alphabetic() || (quoted && b"+-0123456789".contains(byte))
        });
        let (long_enough, minus): (bool, bool) = (name.len() >= 3, name.starts_with(b"-"));
        (long_enough && (!quoted || self.skip(b'>'))).then_some(minus)
    }

    #[inline(never)]
    fn number(&mut self) -> Option<u16> {
        let digits: &[u8] =
            Some(self.take_while(u8::is_ascii_digit)).filter(|digits| !digits.is_empty())?;
        Some(digits.iter().fold(0, |value: u16, digit| {
            value
                .saturating_mul(10)
                .saturating_add((digit - b'0').into())
        }))
    }

    /// `[+-]h[:m[:s]]` in seconds. As in glibc, a part that is too large is clamped.
    fn clock(&mut self, most_hours: u16) -> Option<i32> {
        let negative: bool = !self.skip(b'+') && self.skip(b'-');
        let mut seconds: i32 = i32::from(self.number()?.min(most_hours)) * HOUR;
        for unit in [60, 1] {
            if self.skip(b':') {
                seconds += i32::from(self.number().unwrap_or(0).min(59)) * unit;
            }
        }
        Some(if negative { -seconds } else { seconds })
    }

    /// POSIX counts westwards.
    fn offset(&mut self) -> Option<i32> {
        self.clock(24).map(|west| -west)
    }

    fn standard(&mut self) -> Option<Offset> {
        Some(Offset {
            unknown: self.name()?,
            seconds: self.offset()?,
        })
    }

    fn summer(&mut self, standard: Offset) -> Option<(Offset, Change, Change)> {
        let offset: Offset = Offset {
            unknown: self.name()?,
            seconds: self.offset().unwrap_or(standard.seconds + HOUR),
        };
        Some((
            offset,
            self.change(DEFAULT_START)?,
            self.change(DEFAULT_END)?,
        ))
    }

    fn change(&mut self, default: Day) -> Option<Change> {
        self.skip(b',');
        let day: Day = if self.0.is_empty() {
            default
        } else if self.skip(b'J') {
            Day::Julian(self.within(1, 365)?)
        } else if self.skip(b'M') {
            let month: u8 = self.within(1, 12).filter(|_| self.skip(b'.'))? as u8;
            let week: u8 = self.within(1, 5).filter(|_| self.skip(b'.'))? as u8;
            Day::Weekday {
                month,
                week,
                weekday: self.within(0, 6)? as u8,
            }
        } else {
            Day::Ordinal(self.within(0, 365)?)
        };
        Some(Change(
            day,
            if self.skip(b'/') {
                self.clock(u16::MAX)?
            } else {
                2 * HOUR
            },
        ))
    }

    fn within(&mut self, least: u16, most: u16) -> Option<u16> {
        self.number().filter(|value| (least..=most).contains(value))
    }
}
