//! `--json`: one object a line.

use rawstat::{FileType, Stat, Timespec};

use crate::format::Spec;
use crate::output::Output;
use crate::quote::first_char;
use crate::status::{NUMBERS, Status, TIMES};

pub fn print(out: &mut Output, status: &Status) {
    let (name, stat): (&[u8], &Stat) = (status.name.to_bytes(), &status.stat);
    out.text("{\"path\":\"");
    if !string(out, name) {
        out.text("\",\"path_hex\":\"");
        name.iter().for_each(|&byte| hex(out, byte.into(), 2));
    }
    out.text("\",\"type\":\"");
    out.text(match stat.file_type() {
        FileType::Regular => "regular_file",
        FileType::Directory => "directory",
        FileType::Symlink => "symlink",
        FileType::Fifo => "fifo",
        FileType::Socket => "socket",
        FileType::CharDevice => "char_device",
        FileType::BlockDevice => "block_device",
        _ => "unknown",
    });
    out.text("\"");
    for (name, _, value) in NUMBERS {
        key(out, name);
        out.decimal(value(stat));
    }
    for (name, value) in TIMES {
        time(out, name, Some(value(stat)));
    }
    time(out, "st_btim", status.birth);
    out.text("}\n");
}

fn key(out: &mut Output, name: &str) {
    [",\"", name, "\":"].iter().for_each(|part| out.text(part));
}

fn time(out: &mut Output, name: &str, time: Option<Timespec>) {
    key(out, name);
    let Some(time) = time else { return out.text("null") };
    out.text("{\"tv_sec\":");
    out.signed(&Spec::default(), time.tv_sec);
    key(out, "tv_nsec");
    out.decimal(time.tv_nsec.into());
    out.text("}");
}

/// Writes the inside of a string, with U+FFFD for each byte that is not
/// UTF-8. Gives whether there was none.
fn string(out: &mut Output, mut rest: &[u8]) -> bool {
    let mut exact: bool = true;
    while let Some(&first) = rest.first() {
        let character: Option<char> = if first.is_ascii() { Some(first.into()) } else { first_char(rest) };
        let (bytes, tail): (&[u8], &[u8]) = rest.split_at(character.map_or(1, char::len_utf8));
        match character {
            Some('"') => out.text("\\\""),
            Some('\\') => out.text("\\\\"),
            // More than JSON demands: nothing that a terminal obeys or that could end a line.
            Some(control @ ('\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}' | '\u{2029}')) => {
                out.text("\\u");
                hex(out, control.into(), 4);
            }
            Some(_) => out.bytes(bytes),
            None => out.text("\u{fffd}"),
        }
        exact &= character.is_some();
        rest = tail;
    }
    exact
}

fn hex(out: &mut Output, value: u64, digits: usize) {
    out.hex(&Spec { precision: Some(digits), ..Spec::default() }, value);
}
