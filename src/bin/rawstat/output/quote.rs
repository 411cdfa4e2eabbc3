//! Quotes names in the styles of GNU's `QUOTING_STYLE`.

use alloc::vec::Vec;

use super::printable;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Literal,
    /// For a shell. `escape`: unprintable bytes go into `$'…'`.
    Shell {
        always: bool,
        escape: bool,
    },
    /// With C's escapes, in double quotes.
    C {
        always: bool,
    },
    /// With C's escapes and no quotes.
    Escape,
    /// With C's escapes, in curved quotes or, without UTF-8, in this one.
    Locale(&'static [u8]),
}

impl Style {
    pub const SHELL_ESCAPE_ALWAYS: Style = Style::Shell {
        always: true,
        escape: true,
    };

    pub const NAMED: &[(&str, Style)] = &[
        ("literal", Style::Literal),
        (
            "shell",
            Style::Shell {
                always: false,
                escape: false,
            },
        ),
        (
            "shell-always",
            Style::Shell {
                always: true,
                escape: false,
            },
        ),
        (
            "shell-escape",
            Style::Shell {
                always: false,
                escape: true,
            },
        ),
        ("shell-escape-always", Style::SHELL_ESCAPE_ALWAYS),
        ("c", Style::C { always: true }),
        ("c-maybe", Style::C { always: false }),
        ("escape", Style::Escape),
        ("locale", Style::Locale(b"'")),
        ("clocale", Style::Locale(b"\"")),
    ];
}

/// A name's characters, each with whether it is printable. A byte that is not valid UTF-8 is an
/// item of its own.
struct Characters<'a> {
    rest: &'a [u8],
    utf8: bool,
}

impl<'a> Iterator for Characters<'a> {
    type Item = (&'a [u8], bool);

    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        let first: u8 = *self.rest.first()?;
        let wide: Option<char> = if self.utf8 && !first.is_ascii() {
            first_char(self.rest)
        } else {
            None
        };
        let (character, rest): (&[u8], &[u8]) = self.rest.split_at(wide.map_or(1, char::len_utf8));
        self.rest = rest;
        Some((
            character,
            wide.map_or(matches!(first, b' '..=b'~'), printable::is_printable),
        ))
    }
}

/// The character that `bytes` starts with, if that is valid UTF-8.
pub fn first_char(bytes: &[u8]) -> Option<char> {
    bytes
        .get(..4)
        .unwrap_or(bytes)
        .utf8_chunks()
        .next()?
        .valid()
        .chars()
        .next()
}

pub fn is_printable(name: &[u8], utf8: bool) -> bool {
    name.iter().all(|byte| matches!(byte, b' '..=b'~'))
        || Characters { rest: name, utf8 }.all(|(_, printable)| printable)
}

/// Appends `name` to `to`.
pub fn quote(to: &mut Vec<u8>, name: &[u8], style: Style, utf8: bool) {
    let (open, close): (&[u8], &[u8]) = match style {
        Style::Literal => return put(to, name),
        Style::Shell { always, escape } => return for_shell(to, name, always, escape, utf8),
        Style::C { always: false } if is_printable(name, utf8) && !name.contains(&b'"') => {
            return put(to, name);
        }
        Style::C { .. } => (b"\"", b"\""),
        Style::Escape => (b"", b""),
        Style::Locale(_) if utf8 => ("‘".as_bytes(), "’".as_bytes()),
        Style::Locale(mark) => (mark, mark),
    };
    put(to, open);
    for (character, printable) in (Characters { rest: name, utf8 }) {
        if !printable {
            put_escaped(to, character);
            continue;
        }
        if character == b"\\" || character == close {
            put(to, b"\\");
        }
        put(to, character);
    }
    put(to, close);
}

fn for_shell(to: &mut Vec<u8>, name: &[u8], always: bool, escape: bool, utf8: bool) {
    let Some((first, tail)) = name.split_first() else {
        return put(to, b"''");
    };
    let printable: bool = is_printable(name, utf8);
    let any_of = |bytes: &[u8], set: &[u8]| bytes.iter().any(|byte| set.contains(byte));
    if !always {
        let special: bool = any_of(name, b"\t\n\r !\"$&'()*;<=>?[\\^`|")
            || b"#~".contains(first)
            || name == b"{"
            || name == b"}";
        if !special && (printable || !escape) {
            return put(to, name);
        }
    }
    let apostrophe: bool = name.contains(&b'\'');
    if apostrophe && printable && !any_of(name, b"!\"$&()*;<=>?[\\^`{|}") && !any_of(tail, b"#~") {
        return [b"\"", name, b"\""].iter().for_each(|part| put(to, part));
    }

    let characters = || {
        Characters { rest: name, utf8 }
            .map(|(character, printable)| (character, escape && !printable))
    };
    put(to, b"'");
    // GNU starts such a name with an empty pair of quotes.
    if apostrophe && *first != b'\'' {
        let is_escaped =
            |character: Option<(&[u8], bool)>| character.is_some_and(|(_, escaped)| escaped);
        if !is_escaped(characters().next()) && is_escaped(characters().last()) {
            put(to, b"''");
        }
    }
    let mut in_escapes: bool = false;
    for (character, escaped) in characters() {
        match (character, in_escapes, escaped) {
            (b"'", _, _) => put(to, b"'\\'"),
            (_, false, true) => put(to, b"'$'"),
            (_, true, false) => put(to, b"''"),
            _ => {}
        }
        if escaped {
            put_escaped(to, character)
        } else {
            put(to, character)
        }
        in_escapes = escaped;
    }
    put(to, b"'");
}

fn put_escaped(to: &mut Vec<u8>, bytes: &[u8]) {
    for &byte in bytes {
        match b"abtnvfr".get(usize::from(byte.wrapping_sub(7))) {
            Some(&letter) => put(to, &[b'\\', letter]),
            None => put(
                to,
                &[
                    b'\\',
                    b'0' + (byte >> 6),
                    b'0' + ((byte >> 3) & 7),
                    b'0' + (byte & 7),
                ],
            ),
        }
    }
}

#[inline(never)]
fn put(to: &mut Vec<u8>, bytes: &[u8]) {
    to.extend_from_slice(bytes);
}
