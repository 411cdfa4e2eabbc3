//! User and group names, from the text of `/etc/passwd` and `/etc/group`.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    User,
    Group,
}

pub struct Accounts<'a> {
    names: Vec<&'a [u8]>,
    /// Sorted: an ID in the high half, and in the low half its place in `names`.
    index: Vec<u64>,
}

impl<'a> Accounts<'a> {
    /// Like glibc, this passes over comments and lines that it cannot read.
    pub fn parse(kind: Kind, text: &'a [u8]) -> Accounts<'a> {
        let mut names: Vec<&[u8]> = Vec::new();
        // A heap sorts in far less code than the slice sorts do.
        let mut index: BinaryHeap<u64> = BinaryHeap::new();
        for (name, id) in text
            .split(|&byte| byte == b'\n')
            .filter_map(|line| entry(kind, line))
        {
            index.push((u64::from(id) << 32) | names.len() as u64);
            names.push(name);
        }
        Accounts {
            names,
            index: index.into_sorted_vec(),
        }
    }

    /// The name on the first line with `id`.
    pub fn name(&self, id: u32) -> Option<&'a [u8]> {
        let found: u64 = *self
            .index
            .get(self.index.partition_point(|&key| key < u64::from(id) << 32))?;
        (found >> 32 == u64::from(id)).then(|| self.names[found as u32 as usize])
    }
}

/// `name:password:id`, and for a user `:group` too.
fn entry(kind: Kind, line: &[u8]) -> Option<(&[u8], u32)> {
    let mut fields = line.trim_ascii().split(|&byte| byte == b':');
    let (name, id): (&[u8], u32) = (fields.next()?, number(fields.nth(1)?)?);
    if kind == Kind::User {
        number(fields.next()?)?;
    }
    // A leading + or - refers to NIS.
    (!matches!(name.first(), Some(b'#' | b'+' | b'-')) && !name.contains(&0)).then_some((name, id))
}

fn number(field: &[u8]) -> Option<u32> {
    let digits: &[u8] = field.trim_ascii_start();
    let digits: &[u8] =
        Some(digits.strip_prefix(b"+").unwrap_or(digits)).filter(|digits| !digits.is_empty())?;
    digits.iter().try_fold(0u32, |value, &digit| {
        value
            .checked_mul(10)?
            .checked_add(char::from(digit).to_digit(10)?)
    })
}
