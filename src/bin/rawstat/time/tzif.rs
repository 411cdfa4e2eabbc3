//! Zone files in the format of RFC 8536, searched in place.

use super::offset::Offset;
use super::rule::Rule;

/// A local time type: its offset, whether it is summer time, and where its name is.
const TYPE_SIZE: usize = 6;

pub struct Tzif<'a> {
    /// Bytes in a time: 4 in version 1, else 8.
    width: usize,
    transitions: &'a [u8],
    /// For each transition, the type that it starts.
    starts: &'a [u8],
    types: &'a [u8],
    names: &'a [u8],
    /// Each is a time and the total correction from then on.
    leaps: &'a [u8],
    /// For the times after the last transition.
    rule: Option<Rule>,
}

impl<'a> Tzif<'a> {
    /// `None` if the file is truncated, has an invalid rule, or refers to a type that it lacks.
    pub fn parse(content: &'a [u8]) -> Option<Tzif<'a>> {
        let mut rest: &[u8] = content;
        let mut file: Tzif = Tzif::block(&mut rest, 4)?;
        // Later versions repeat it all with 64-bit times, and end with a rule, which may be empty.
        if content[4] != 0 {
            file = Tzif::block(&mut rest, 8)?;
            let footer: &[u8] = rest.strip_prefix(b"\n")?;
            let end: usize = footer.iter().position(|&byte| byte == b'\n')?;
            if end > 0 {
                file.rule = Some(Rule::parse(&footer[..end]).ok()?);
            }
        }
        let count: usize = file.types.len() / TYPE_SIZE;
        (count > 0 && file.starts.iter().all(|&index| usize::from(index) < count)).then_some(file)
    }

    #[inline(never)]
    fn block(rest: &mut &'a [u8], width: usize) -> Option<Tzif<'a>> {
        let mut take = |count: usize, size: usize| -> Option<&'a [u8]> {
            let taken: &[u8];
            (taken, *rest) = rest.split_at_checked(count.checked_mul(size)?)?;
            Some(taken)
        };
        let header: &[u8] = take(44, 1).filter(|header| header.starts_with(b"TZif"))?;
        let [utc_flags, standard_flags, leaps, transitions, types, names]: [usize; 6] =
            core::array::from_fn(|index| integer(&header[20 + 4 * index..][..4]) as u32 as usize);
        let file: Tzif = Tzif {
            width,
            transitions: take(transitions, width)?,
            starts: take(transitions, 1)?,
            types: take(types, TYPE_SIZE)?,
            names: take(names, 1)?,
            leaps: take(leaps, width + 4)?,
            rule: None,
        };
        take(standard_flags.checked_add(utc_flags)?, 1)?;
        Some(file)
    }

    pub fn offset(&self, time: i64) -> Offset {
        let passed: usize = self.passed(self.transitions, self.width, time);
        let index: usize = match (passed, self.rule) {
            // As in glibc: before the first transition, the first type that is not summer time.
            (0, _) => self
                .types
                .chunks(TYPE_SIZE)
                .position(|kind| kind[4] == 0)
                .unwrap_or(0),
            (_, Some(rule)) if passed == self.starts.len() => return rule.offset(time),
            _ => self.starts[passed - 1].into(),
        };
        let kind: &[u8] = &self.types[index * TYPE_SIZE..][..TYPE_SIZE];
        Offset {
            seconds: integer(&kind[..4]) as i32,
            unknown: self.names.get(usize::from(kind[5])) == Some(&b'-'),
        }
    }

    /// The leap seconds counted in `time`, and whether it is one. Only the `right/` zones have any.
    pub fn leap_seconds(&self, time: i64) -> (i32, bool) {
        let size: usize = self.width + 4;
        let Some(last) = self.passed(self.leaps, size, time).checked_sub(1) else {
            return (0, false);
        };
        let total = |index: usize| integer(&self.leaps[index * size + self.width..][..4]) as i32;
        let starts_now: bool = integer(&self.leaps[last * size..][..self.width]) == time;
        (
            total(last),
            starts_now && total(last) > last.checked_sub(1).map_or(0, total),
        )
    }

    /// How many of the sorted `records` of `size` bytes start with a time up to `time`.
    fn passed(&self, records: &[u8], size: usize, time: i64) -> usize {
        let (mut low, mut high): (usize, usize) = (
            0,
            if records.is_empty() {
                0
            } else {
                records.len() / size
            },
        );
        while low < high {
            let middle: usize = low + (high - low) / 2;
            if integer(&records[middle * size..][..self.width]) <= time {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }
}

/// A signed big-endian number of 4 or 8 bytes.
fn integer(bytes: &[u8]) -> i64 {
    match bytes.try_into() {
        Ok(eight) => i64::from_be_bytes(eight),
        Err(_) => bytes.try_into().map_or(0, i32::from_be_bytes).into(),
    }
}
