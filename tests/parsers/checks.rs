//! The invariants of each parser, for arbitrary bytes.

use std::ffi::{CStr, CString};

use crate::accounts::{Accounts, Kind};
use crate::format::{Format, Piece, WIDTH_LIMIT};
use crate::options::{self, Action};
use crate::quote::{self, Style};
use crate::zone::Zone;

pub fn format(text: &[u8]) {
    for (escapes, halves) in [(false, true), (true, false)] {
        let format = Format::parse(text, escapes, halves);
        let mut plain = Vec::new();
        for piece in &format.pieces {
            match piece {
                Piece::Text(text) => plain.extend(*text),
                Piece::Directive(it) => {
                    assert!(it.spec.width.max(it.spec.precision.unwrap_or(0)) <= WIDTH_LIMIT)
                }
                Piece::OddEscape(escape) => assert!(escapes && escape[0] == b'\\'),
                Piece::Byte(_) => {}
            }
        }
        assert!(!plain.contains(&b'%'));
        assert!(text.contains(&b'%') || (escapes && text.contains(&b'\\')) || plain == text);
    }
}

/// Spaces and NULs separate the words.
pub fn command_line(text: &[u8]) {
    let words: Vec<CString> = text
        .split(|byte| b" \0".contains(byte))
        .map(|word| CString::new(word).unwrap())
        .collect();
    let words: Vec<&CStr> = words.iter().map(|word| &**word).collect();
    let mut permuted = words.clone();
    if let Ok(Action::Describe(options)) = options::parse(&mut permuted, false) {
        let files = &permuted[..options.operand_count];
        assert_ne!(files.is_empty(), options.list.is_none());
        let mut rest = words.iter();
        assert!(
            files.iter().all(|file| rest.any(|word| word == file)),
            "the files keep their order"
        );
    }
}

pub fn accounts(text: &[u8]) {
    for kind in [Kind::User, Kind::Group] {
        let accounts = Accounts::parse(kind, text);
        for name in [0, 1, 7, u32::MAX]
            .into_iter()
            .filter_map(|id| accounts.name(id))
        {
            assert!(
                text.split(|&byte| byte == b'\n')
                    .any(|line| line.trim_ascii().starts_with(&[name, b":"].concat()))
            );
        }
    }
}

pub fn quoting(name: &[u8]) {
    for &(style_name, style) in Style::NAMED {
        let mut quoted = Vec::new();
        quote::quote(&mut quoted, name, style, true);
        let escapes = !["literal", "shell", "shell-always"].contains(&style_name);
        assert!(quoted.len() >= name.len());
        assert!(
            !escapes
                || std::str::from_utf8(&quoted).is_ok_and(|text| !text.contains(char::is_control)),
            "{style_name}"
        );
    }
}

/// As a file and as a rule.
pub fn zone(text: &[u8], time: i64) {
    for zone in [Zone::from_file(text), Some(Zone::from_rule(text).0)]
        .iter()
        .flatten()
    {
        for time in [
            time,
            time >> 4,
            time >> 24,
            time >> 31,
            0,
            i64::MIN,
            i64::MAX,
            1 << 60,
            -(1 << 60),
        ] {
            if let Some(it) = zone.local(time) {
                assert!((1..=12).contains(&it.date.month) && (1..=31).contains(&it.date.day));
                assert!(crate::calendar::weekday(it.days) < 7);
                assert!(it.hour < 24 && it.minute < 60 && it.second <= 60);
            }
        }
    }
}
