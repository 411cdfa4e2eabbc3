//! Splits a format into text and directives.

use alloc::vec::Vec;

use crate::output::spec::Spec;

/// The largest width or precision.
pub const WIDTH_LIMIT: usize = 10_000_000;

#[derive(Clone, Copy)]
pub struct Directive {
    pub spec: Spec,
    /// `H` or `L`, before `d` or `r`.
    pub half: Option<u8>,
    pub letter: u8,
}

pub enum Piece<'a> {
    Text(&'a [u8]),
    Byte(u8),
    Directive(Directive),
    /// An escape that means nothing. Its last byte is printed, with a warning.
    OddEscape(&'a [u8]),
}

/// A directive that ends the run when it is reached.
#[derive(Clone, Copy)]
pub enum FormatError<'a> {
    Invalid(&'a [u8]),
    TooWide(&'a [u8]),
}

pub struct Format<'a> {
    /// All that comes before the error, if there is one.
    pub pieces: Vec<Piece<'a>>,
    pub error: Option<FormatError<'a>>,
}

impl<'a> Format<'a> {
    /// `escapes`: read backslashes as `--printf` does. `halves`: `%Hd` and its like exist.
    pub fn parse(mut rest: &'a [u8], escapes: bool, halves: bool) -> Format<'a> {
        let mut pieces: Vec<Piece> = Vec::new();
        let is_special = |&byte: &u8| byte == b'%' || (escapes && byte == b'\\');
        while let Some(&first) = rest.first() {
            let (piece, length): (Piece, usize) = match first {
                b'%' => match directive(rest, halves) {
                    Ok(parsed) => parsed,
                    Err(error) => {
                        return Format {
                            pieces,
                            error: Some(error),
                        };
                    }
                },
                b'\\' if escapes => escape(rest),
                _ => {
                    let length: usize = rest.iter().position(is_special).unwrap_or(rest.len());
                    (Piece::Text(&rest[..length]), length)
                }
            };
            pieces.push(piece);
            rest = &rest[length..];
        }
        Format {
            pieces,
            error: None,
        }
    }
}

/// The directive that `text` starts with, and its length.
fn directive(text: &[u8], halves: bool) -> Result<(Piece<'_>, usize), FormatError<'_>> {
    let mut spec: Spec = Spec::PLAIN;
    let mut at: usize = 1;
    loop {
        match text.get(at) {
            Some(b'-') => spec.left = true,
            Some(b'0') => spec.zero = true,
            Some(b'+') => spec.plus = true,
            Some(b' ') => spec.space = true,
            Some(b'#') => spec.alternate = true,
            // Grouping and local digits change nothing in the C locales.
            Some(b'\'' | b'I') => {}
            _ => break,
        }
        at += 1;
    }
    (spec.width, at) = digits(text, at, 10, usize::MAX);
    if text.get(at) == Some(&b'.') {
        let (precision, end): (usize, usize) = digits(text, at + 1, 10, usize::MAX);
        (spec.precision, spec.bare_point, at) = (Some(precision), end == at + 1, end);
    }
    let whole: &[u8] = text.get(..=at).unwrap_or(text);
    let (half, letter): (Option<u8>, u8) = match text[at..] {
        [] | [b'%', ..] if at == 1 => return Ok((Piece::Byte(b'%'), whole.len())),
        [] | [b'%', ..] => return Err(FormatError::Invalid(whole)),
        [half @ (b'H' | b'L'), letter @ (b'd' | b'r'), ..] if halves => (Some(half), letter),
        [letter, ..] => (None, letter),
    };
    let length: usize = whole.len() + usize::from(half.is_some());
    if spec.width.max(spec.precision.unwrap_or(0)) > WIDTH_LIMIT {
        return Err(FormatError::TooWide(&text[..length]));
    }
    Ok((Piece::Directive(Directive { spec, half, letter }), length))
}

/// The escape that `text` starts with, and its length.
fn escape(text: &[u8]) -> (Piece<'_>, usize) {
    let (value, length): (usize, usize) = match text[1..] {
        [b'0'..=b'7', ..] => digits(text, 1, 8, 3),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => digits(text, 2, 16, 2),
        [b'a', ..] => (0x07, 2),
        [b'b', ..] => (0x08, 2),
        [b't', ..] => (0x09, 2),
        [b'n', ..] => (0x0a, 2),
        [b'v', ..] => (0x0b, 2),
        [b'f', ..] => (0x0c, 2),
        [b'r', ..] => (0x0d, 2),
        [b'e', ..] => (0x1b, 2),
        [itself @ (b'"' | b'\\'), ..] => (itself.into(), 2),
        _ => {
            let odd: &[u8] = text.get(..2).unwrap_or(text);
            return (Piece::OddEscape(odd), odd.len());
        }
    };
    // Above \377 only the low byte counts.
    (Piece::Byte(value as u8), length)
}

/// Reads at most `most` digits from `start`. Returns their value, saturated, and where they end.
fn digits(text: &[u8], start: usize, radix: u32, most: usize) -> (usize, usize) {
    let digits = text[start..]
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, start), |(value, end): (usize, usize), digit| {
        (
            value
                .saturating_mul(radix as usize)
                .saturating_add(digit as usize),
            end + 1,
        )
    })
}
