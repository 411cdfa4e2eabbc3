//! `--json`: one object a line.

use alloc::vec::Vec;

use rawstat::{AT_FDCWD, Attributes, FileType, Stat, Statx, StatxMask, Timespec};

use super::members::{NUMBERS, TIMES};
use super::{errors, file_system, file_system_types};
use crate::format::context::Context;
use crate::lookup::accounts::Kind;
use crate::lookup::status::{self, File, Query};
use crate::output::quote::first_char;
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::system;

pub fn file(context: &mut Context, file: File, query: Query) {
    let look_up = || {
        let status: Statx = status::call_statx(file, query, StatxMask::ALL)?;
        status::basic_fields(&status, file, query, StatxMask::ALL).map(|stat| (status, stat))
    };
    let (status, stat): (Statx, Stat) = match look_up() {
        Ok(both) => both,
        Err(errno) => return errors::stat(&mut context.out, file, query, errno),
    };
    // Anything that may print a diagnostic comes first, so that none appears inside the line.
    let user: Option<&[u8]> = context.account(Kind::User, stat.st_uid);
    let group: Option<&[u8]> = context.account(Kind::Group, stat.st_gid);
    let out = &mut context.out;
    let target: Option<Vec<u8>> = if stat.is_symlink() {
        link_target(out, file)
    } else {
        None
    };

    start(out, file);
    text(out, "type", Some(type_name(stat.file_type()).as_bytes()));
    for (name, _, value) in NUMBERS {
        number(out, name, Some(value(&stat)));
    }
    for (name, value) in TIMES {
        time(out, name, Some(value(&stat)));
    }
    time(out, "st_btim", status.btime());
    text(out, "target", target.as_deref());
    text(out, "user", user);
    text(out, "group", group);
    attributes(out, &status);
    number(out, "mount_id", status.mount_id());
    number(out, "subvolume", status.subvolume());
    let direct = status.direct_io().map(|it| {
        [
            Some(it.memory_align),
            Some(it.offset_align),
            it.read_offset_align,
        ]
    });
    limits(
        out,
        "direct_io",
        &["memory_align", "offset_align", "read_offset_align"],
        direct.as_ref().map(|it| &it[..]),
    );
    let atomic = status.atomic_write().map(|it| {
        [
            Some(it.unit_min),
            Some(it.unit_max),
            Some(it.unit_max_opt).filter(|&size| size != 0),
            Some(it.segments_max),
        ]
    });
    limits(
        out,
        "atomic_write",
        &["unit_min", "unit_max", "unit_max_opt", "segments_max"],
        atomic.as_ref().map(|it| &it[..]),
    );
    out.text("}\n");
}

pub fn file_system(out: &mut Output, file: File) {
    let Some(system) = file_system::get(out, file) else {
        return;
    };
    start(out, file);
    text(out, "type", file_system_types::name(system.magic));
    for (name, value) in [
        ("f_type", system.magic),
        ("f_fsid", system.id),
        ("f_namelen", system.name_max),
        ("f_bsize", system.block_size),
        ("f_frsize", system.fragment_size),
        ("f_blocks", system.blocks),
        ("f_bfree", system.free_blocks),
        ("f_bavail", system.available_blocks),
        ("f_files", system.inodes),
        ("f_ffree", system.free_inodes),
    ] {
        number(out, name, Some(value));
    }
    out.text("}\n");
}

fn link_target(out: &mut Output, file: File) -> Option<Vec<u8>> {
    let target = if file.is_stdin {
        system::read_link(0, c"")
    } else {
        system::read_link(AT_FDCWD, file.name)
    };
    target
        .map_err(|errno| out.fail("cannot read symbolic link", file.name.to_bytes(), errno))
        .ok()
}

fn type_name(kind: FileType) -> &'static str {
    match kind {
        FileType::Regular => "regular_file",
        FileType::Directory => "directory",
        FileType::Symlink => "symlink",
        FileType::Fifo => "fifo",
        FileType::Socket => "socket",
        FileType::CharDevice => "char_device",
        FileType::BlockDevice => "block_device",
        _ => "unknown",
    }
}

fn start(out: &mut Output, file: File) {
    out.text("{\"path\":");
    exact_string(out, "path", file.name.to_bytes());
}

/// Each is true, false, or null if the file system does not report it.
fn attributes(out: &mut Output, status: &Statx) {
    key(out, "attributes");
    if status.attributes().is_none() {
        return out.text("null");
    }
    for (index, (name, attribute)) in (!Attributes::empty()).iter_names().enumerate() {
        out.text(if index == 0 { "{\"" } else { ",\"" });
        name.bytes()
            .for_each(|letter| out.bytes(&[letter.to_ascii_lowercase()]));
        out.text(
            status
                .has_attributes(attribute)
                .map_or("\":null", |set| if set { "\":true" } else { "\":false" }),
        );
    }
    out.text("}");
}

fn limits(out: &mut Output, name: &str, names: &[&str], values: Option<&[Option<u32>]>) {
    key(out, name);
    let Some(values) = values else {
        return out.text("null");
    };
    for (index, (name, value)) in names.iter().zip(values).enumerate() {
        [if index == 0 { "{\"" } else { ",\"" }, name, "\":"]
            .iter()
            .for_each(|part| out.text(part));
        number_or_null(out, value.map(u64::from));
    }
    out.text("}");
}

fn number(out: &mut Output, name: &str, value: Option<u64>) {
    key(out, name);
    number_or_null(out, value);
}

fn number_or_null(out: &mut Output, value: Option<u64>) {
    match value {
        Some(value) => _ = out.decimal(value),
        None => out.text("null"),
    }
}

fn text(out: &mut Output, name: &str, value: Option<&[u8]>) {
    key(out, name);
    match value {
        Some(value) => exact_string(out, name, value),
        None => out.text("null"),
    }
}

/// A string and, if that cannot hold the bytes, a further key `NAME_hex` that does.
fn exact_string(out: &mut Output, name: &str, value: &[u8]) {
    out.text("\"");
    if !string(out, value) {
        ["\",\"", name, "_hex\":\""]
            .iter()
            .for_each(|part| out.text(part));
        value.iter().for_each(|&byte| hex(out, byte.into(), 2));
    }
    out.text("\"");
}

fn key(out: &mut Output, name: &str) {
    [",\"", name, "\":"].iter().for_each(|part| out.text(part));
}

fn time(out: &mut Output, name: &str, time: Option<Timespec>) {
    key(out, name);
    let Some(time) = time else {
        return out.text("null");
    };
    out.text("{\"tv_sec\":");
    out.signed(&Spec::PLAIN, time.tv_sec);
    key(out, "tv_nsec");
    out.decimal(time.tv_nsec.into());
    out.text("}");
}

/// Writes the inside of a string, with U+FFFD for each byte that is not UTF-8. Returns whether
/// there was none.
fn string(out: &mut Output, mut rest: &[u8]) -> bool {
    let mut exact: bool = true;
    while let Some(&first) = rest.first() {
        let character: Option<char> = if first.is_ascii() {
            Some(first.into())
        } else {
            first_char(rest)
        };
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
    out.hex(
        &Spec {
            precision: Some(digits),
            ..Spec::PLAIN
        },
        value,
    );
}
