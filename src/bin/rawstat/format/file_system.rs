//! What each directive prints for a file system.

use crate::digits::Digits;
use crate::format::errors;
use crate::format::fields::Names;
use crate::format::file_system_types;
use crate::format::parse::Directive;
use crate::lookup::status::File;
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::system::{FileSystem, statfs};

/// The file system that holds `file`, or `None` after reporting the error.
pub fn get(out: &mut Output, file: File) -> Option<FileSystem> {
    if file.is_stdin {
        out.error(
            out.message()
                .text("'-' for standard input does not work with --file-system; try /dev/stdin"),
        );
        return None;
    }
    statfs(file.name)
        .map_err(|errno| errors::statfs(out, file, errno))
        .ok()
}

pub fn directive(
    out: &mut Output,
    directive: &Directive,
    name: &[u8],
    system: &FileSystem,
    names: Names,
) {
    let spec: &Spec = &directive.spec;
    match directive.letter {
        b'n' => names.write(out, spec, name),
        b'i' => out.hex(spec, system.id),
        b'l' => out.unsigned(spec, system.name_max),
        b't' => out.hex(spec, system.magic),
        b'T' => match file_system_types::name(system.magic) {
            Some(name) => out.padded(spec, name),
            None => out.padded(
                spec,
                &[
                    b"UNKNOWN (0x",
                    Digits::new::<16>(system.magic).bytes(),
                    b")",
                ]
                .concat(),
            ),
        },
        b's' => out.unsigned(spec, system.block_size),
        b'S' => out.unsigned(
            spec,
            if system.fragment_size == 0 {
                system.block_size
            } else {
                system.fragment_size
            },
        ),
        // GNU prints these four as signed numbers.
        b'b' => out.signed(spec, system.blocks as i64),
        b'f' => out.signed(spec, system.free_blocks as i64),
        b'a' => out.signed(spec, system.available_blocks as i64),
        b'd' => out.signed(spec, system.free_inodes as i64),
        b'c' => out.unsigned(spec, system.inodes),
        _ => out.text("?"),
    }
}
