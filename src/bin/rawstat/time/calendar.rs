//! The Gregorian calendar, extended both ways. Days count from 1970-01-01.
//!
//! Inside, years start in March: the leap day is then a year's last, and the
//! months' lengths repeat every 5 months of 153 days.

pub const DAY: i64 = 86_400;

const DAYS_IN_400_YEARS: i64 = 146_097;
/// From 0000-03-01 to 1970-01-01.
const EPOCH: i64 = 719_468;

#[derive(Clone, Copy)]
pub struct Date {
    pub year: i64,
    pub month: u8,
    pub day: u8,
}

/// The date of a day.
pub fn date(days: i64) -> Date {
    // Counted in quarter days, the lengths of a century and a year are integers.
    let quarters: i64 = 4 * (days + EPOCH) + 3;
    let century: i64 = quarters.div_euclid(DAYS_IN_400_YEARS);
    let in_century: u32 = quarters.rem_euclid(DAYS_IN_400_YEARS) as u32 | 3;
    let (year, in_year): (u32, u32) = (in_century / 1461, in_century % 1461 / 4);
    let from_march: u32 = (5 * in_year + 2) / 153;
    Date {
        year: century * 100 + i64::from(year + from_march / 10),
        month: ((from_march + 2) % 12 + 1) as u8,
        day: (in_year - days_before(from_march) + 1) as u8,
    }
}

/// The first day of `month`; month 13 is the next January.
pub fn first_of(year: i64, month: u8) -> i64 {
    let year: i64 = year - i64::from(month < 3);
    let leap_days: i64 = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + i64::from(days_before((u32::from(month) + 9) % 12)) - EPOCH
}

/// 0 is Sunday.
pub fn weekday(days: i64) -> u8 {
    (days + 4).rem_euclid(7) as u8
}

fn days_before(months_from_march: u32) -> u32 {
    (153 * months_from_march + 2) / 5
}
