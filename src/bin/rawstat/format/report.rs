//! `--report`: the lines of the example program in stat(2).

use rawstat::{FileType, Stat, Timespec, major, minor};

use crate::format::context::Context;
use crate::format::fields::Names;
use crate::lookup::status::Status;
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::time::{self, Text};

/// With `several` files, each report starts with the name and ends with an empty line.
pub fn print(context: &mut Context, status: &Status, several: bool) {
    let (stat, plain): (&Stat, &Spec) = (&status.stat, &Spec::PLAIN);
    let times: [(&str, Timespec); 3] = [
        ("Last status change:", stat.st_ctim),
        ("Last file access:", stat.st_atim),
        ("Last file modification:", stat.st_mtim),
    ];
    let times: [(&str, Text); 3] =
        times.map(|(label, time)| (label, time::ctime(context.zone(), time)));
    let out: &mut Output = &mut context.out;
    if several {
        line(
            out,
            "File:",
            &|out| Names::BuiltIn.write(out, plain, status.name.to_bytes()),
            "",
        );
    }
    let device = |out: &mut Output| {
        out.text("[");
        out.hex(plain, major(stat.st_dev).into());
        out.text(",");
        out.hex(plain, minor(stat.st_dev).into());
    };
    let owners = |out: &mut Output| {
        out.text("UID=");
        out.decimal(stat.st_uid.into());
        out.text("   GID=");
        out.decimal(stat.st_gid.into());
    };
    line(out, "ID of containing device:", &device, "]");
    line(
        out,
        "File type:",
        &|out| out.text(type_name(stat.file_type())),
        "",
    );
    line(
        out,
        "I-node number:",
        &|out| out.unsigned(plain, stat.st_ino),
        "",
    );
    line(
        out,
        "Mode:",
        &|out| out.octal(plain, stat.st_mode.into()),
        " (octal)",
    );
    line(
        out,
        "Link count:",
        &|out| out.unsigned(plain, stat.st_nlink),
        "",
    );
    line(out, "Ownership:", &owners, "");
    line(
        out,
        "Preferred I/O block size:",
        &|out| out.unsigned(plain, stat.st_blksize),
        " bytes",
    );
    line(
        out,
        "File size:",
        &|out| out.unsigned(plain, stat.st_size),
        " bytes",
    );
    line(
        out,
        "Blocks allocated:",
        &|out| out.unsigned(plain, stat.st_blocks),
        "",
    );
    for (label, text) in &times {
        line(out, label, &|out| out.bytes(text.bytes()), "");
    }
    if several {
        out.text("\n");
    }
}

#[inline(never)]
fn line(out: &mut Output, label: &str, value: &dyn Fn(&mut Output), unit: &str) {
    out.padded(
        &Spec {
            left: true,
            width: 26,
            ..Spec::PLAIN
        },
        label.as_bytes(),
    );
    value(out);
    out.text(unit);
    out.text("\n");
}

fn type_name(kind: FileType) -> &'static str {
    match kind {
        FileType::Regular => "regular file",
        FileType::Directory => "directory",
        FileType::Symlink => "symlink",
        FileType::Fifo => "FIFO/pipe",
        FileType::Socket => "socket",
        FileType::CharDevice => "character device",
        FileType::BlockDevice => "block device",
        _ => "unknown?",
    }
}
