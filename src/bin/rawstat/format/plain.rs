//! The default layout. It is plain code, because interpreting it as a format costs as much as the
//! system call.

use alloc::vec::Vec;

use rawstat::{FileType, Stat, Timespec, major, minor};

use super::fields::{self, Names};
use crate::digits::Digits;
use crate::format::context::Context;
use crate::lookup::accounts::Kind;
use crate::lookup::status::Status;
use crate::output::quote;
use crate::output::spec::Spec;
use crate::output::writer::Output;

/// Prints files. Neighbours mostly share their mode and owners, so it keeps that line.
#[derive(Default)]
pub struct Plain {
    mode_and_owners: Option<[u32; 3]>,
    line: Vec<u8>,
}

impl Plain {
    pub fn print(&mut self, context: &mut Context, status: &Status) {
        let (out, stat) = (&mut context.out, &status.stat);
        out.fixed(b"  File: ");
        fields::name_and_target(out, &Spec::PLAIN, status, Names::BuiltIn);
        out.fixed(b"\n  Size: ");
        // As in GNU stat, the size is signed.
        let sign = usize::from((stat.st_size as i64) < 0);
        out.start_of(*b"-", sign);
        column(out, (stat.st_size as i64).unsigned_abs(), 10 - sign);
        out.fixed(b"\tBlocks: ");
        column(out, stat.st_blocks, 10);
        out.fixed(b" IO Block: ");
        column(out, fields::block_size(stat), 6);
        out.fixed(b" ");
        out.text(fields::type_name(stat));
        out.fixed(b"\nDevice: ");
        device(out, stat.st_dev);
        out.fixed(b"\tInode: ");
        column(out, stat.st_ino, 10);
        out.fixed(b"  Links: ");
        if matches!(
            stat.file_type(),
            FileType::CharDevice | FileType::BlockDevice
        ) {
            column(out, stat.st_nlink, 5);
            out.fixed(b" Device type: ");
            device(out, stat.st_rdev);
        } else {
            out.decimal(stat.st_nlink);
        }

        let mode_and_owners = Some([stat.st_mode, stat.st_uid, stat.st_gid]);
        if self.mode_and_owners != mode_and_owners {
            *self = Plain {
                mode_and_owners,
                line: owners_line(context, stat),
            };
        }
        context.out.bytes(&self.line);

        date(context, b"\nAccess: ", Some(stat.st_atim));
        date(context, b"\nModify: ", Some(stat.st_mtim));
        date(context, b"\nChange: ", Some(stat.st_ctim));
        date(context, b"\n Birth: ", status.birth);
        context.out.fixed(b"\n");
    }
}

/// `value`, and spaces up to a `width` of at most 10.
fn column(out: &mut Output, value: u64, width: usize) {
    let length = out.decimal(value);
    out.start_of([b' '; 10], width.saturating_sub(length));
}

fn device(out: &mut Output, device: u64) {
    out.decimal(major(device).into());
    out.fixed(b",");
    out.decimal(minor(device).into());
}

fn date(context: &mut Context, label: &[u8; 9], time: Option<Timespec>) {
    context.out.fixed(label);
    fields::date(context, &Spec::PLAIN, time);
}

/// `Access: (0644/-rw-r--r--)  Uid: (    0/    root)   Gid: (    0/    root)`, after a newline.
fn owners_line(context: &mut Context, stat: &Stat) -> Vec<u8> {
    let mut line = Vec::with_capacity(128);
    let mut add = |before: &str, fill: u8, width: usize, text: &[u8]| {
        line.extend_from_slice(before.as_bytes());
        line.resize(line.len() + width.saturating_sub(text.len()), fill);
        line.extend_from_slice(text);
    };
    add(
        "\nAccess: (",
        b'0',
        4,
        Digits::new::<8>(stat.permissions().bits().into()).bytes(),
    );
    add("/", b' ', 0, fields::mode_letters(stat).bytes());
    for (before, kind, id) in [
        (")  Uid: (", Kind::User, stat.st_uid),
        (")   Gid: (", Kind::Group, stat.st_gid),
    ] {
        let name = context.account(kind, id).unwrap_or(fields::UNKNOWN);
        let mut quoted = Vec::new();
        quote::quote(
            &mut quoted,
            name,
            context.out.safe_style(name),
            context.out.utf8,
        );
        add(before, b' ', 5, Digits::new::<10>(id.into()).bytes());
        add("/", b' ', 8, &quoted);
    }
    line.push(b')');
    line
}
