//! What each directive prints for a file.

use alloc::vec::Vec;
use core::fmt::Write;

use rawstat::{AT_FDCWD, Errno, FileType, Stat, StatxMask, Timespec, major, minor};

use crate::format::context::Context;
use crate::format::parse::Directive;
use crate::lookup::accounts::Kind;
use crate::lookup::mount;
use crate::lookup::status::Status;
use crate::output::quote::{self, Style};
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::system;
use crate::time::Text;

/// Printed for an owner that has no name.
pub const UNKNOWN: &[u8] = b"UNKNOWN";

/// How names are written.
#[derive(Clone, Copy)]
pub enum Names {
    /// As they are, but never with control characters on a terminal.
    BuiltIn,
    /// In the user's format: `%N` in this style, the others as they are.
    Custom(Style),
}

impl Names {
    /// Writes a name for which the format specifies no quoting.
    pub fn write(self, out: &mut Output, spec: &Spec, name: &[u8]) {
        let unquoted: Names = if let Names::Custom(_) = self {
            Names::Custom(Style::Literal)
        } else {
            self
        };
        unquoted.write_quoted(out, spec, name);
    }

    fn write_quoted(self, out: &mut Output, spec: &Spec, name: &[u8]) {
        let style: Style = match self {
            Names::BuiltIn => out.safe_style(name),
            Names::Custom(style) => style,
        };
        if matches!(style, Style::Literal) {
            return out.padded(spec, name);
        }
        let mut quoted: Vec<u8> = Vec::new();
        quote::quote(&mut quoted, name, style, out.utf8);
        out.padded(spec, &quoted);
    }
}

/// The fields that `directive` needs. statx always reports the devices and the block size.
pub fn mask(directive: &Directive) -> StatxMask {
    match directive.letter {
        // As in GNU stat, `%d`, `%D`, `%t` and `%T` need the mode, and `%Hd` does not.
        b'd' if directive.half.is_some() => StatxMask::empty(),
        b'a' | b'd' | b'D' | b't' | b'T' => StatxMask::MODE,
        b'A' | b'f' | b'm' | b'N' => StatxMask::TYPE | StatxMask::MODE,
        // An empty file has a name of its own.
        b'F' => StatxMask::TYPE | StatxMask::SIZE,
        b'i' => StatxMask::INO,
        b'h' => StatxMask::NLINK,
        b'u' | b'U' => StatxMask::UID,
        b'g' | b'G' => StatxMask::GID,
        b's' => StatxMask::SIZE,
        b'b' => StatxMask::BLOCKS,
        b'x' | b'X' => StatxMask::ATIME,
        b'y' | b'Y' => StatxMask::MTIME,
        b'z' | b'Z' => StatxMask::CTIME,
        b'w' | b'W' => StatxMask::BTIME,
        _ => StatxMask::empty(),
    }
}

pub fn directive(
    context: &mut Context,
    directive: &Directive,
    status: &Status,
    names: Names,
    follow: bool,
) {
    let (spec, stat): (&Spec, &Stat) = (&directive.spec, &status.stat);
    let name: &[u8] = status.name.to_bytes();
    let out: &mut Output = &mut context.out;
    let device = |device: u64| match directive.half {
        Some(b'H') => major(device).into(),
        Some(_) => minor(device).into(),
        None => device,
    };
    match directive.letter {
        b'n' => names.write(out, spec, name),
        b'N' => name_and_target(out, spec, status, names),
        b'F' => out.padded(spec, type_name(stat).as_bytes()),
        b'a' => out.octal(spec, stat.permissions().bits().into()),
        b'A' => out.padded(spec, mode_letters(stat).bytes()),
        b'f' => out.hex(spec, stat.st_mode.into()),
        b'u' => out.unsigned(spec, stat.st_uid.into()),
        b'g' => out.unsigned(spec, stat.st_gid.into()),
        b'U' => account(context, spec, names, Kind::User, stat.st_uid),
        b'G' => account(context, spec, names, Kind::Group, stat.st_gid),
        b's' => out.signed(spec, stat.st_size as i64),
        b'b' => out.unsigned(spec, stat.st_blocks),
        b'B' => out.unsigned(spec, 512),
        b'o' => out.unsigned(spec, block_size(stat)),
        b'i' => out.unsigned(spec, stat.st_ino),
        b'h' => out.unsigned(spec, stat.st_nlink),
        b'd' => out.unsigned(spec, device(stat.st_dev)),
        b'D' => out.hex(spec, stat.st_dev),
        b'r' => out.unsigned(spec, device(stat.st_rdev)),
        b'R' => out.hex(spec, stat.st_rdev),
        b't' => out.hex(spec, major(stat.st_rdev).into()),
        b'T' => out.hex(spec, minor(stat.st_rdev).into()),
        b'x' => date(context, spec, Some(stat.st_atim)),
        b'y' => date(context, spec, Some(stat.st_mtim)),
        b'z' => date(context, spec, Some(stat.st_ctim)),
        b'w' => date(context, spec, status.birth),
        b'X' => out.seconds(spec, stat.st_atim),
        b'Y' => out.seconds(spec, stat.st_mtim),
        b'Z' => out.seconds(spec, stat.st_ctim),
        b'W' => out.seconds(spec, status.birth.unwrap_or_default()),
        b'm' | b'C' => looked_up(out, directive, status, follow),
        _ => out.text("?"),
    }
}

pub fn block_size(stat: &Stat) -> u64 {
    if stat.st_blksize == 0 {
        512
    } else {
        stat.st_blksize
    }
}

/// As `ls -l` writes them.
pub fn mode_letters(stat: &Stat) -> Text {
    let mut text: Text = Text::new();
    text.push(&[stat.file_type().letter() as u8]);
    // Writing to `Text` cannot fail.
    let _ = write!(text, "{}", stat.permissions());
    text
}

pub fn type_name(stat: &Stat) -> &'static str {
    match stat.file_type() {
        FileType::Regular if stat.st_size == 0 => "regular empty file",
        FileType::Regular => "regular file",
        FileType::Directory => "directory",
        FileType::Symlink => "symbolic link",
        FileType::Fifo => "fifo",
        FileType::Socket => "socket",
        FileType::CharDevice => "character special file",
        FileType::BlockDevice => "block special file",
        _ => "weird file",
    }
}

#[inline(never)]
pub fn name_and_target(out: &mut Output, spec: &Spec, status: &Status, names: Names) {
    names.write_quoted(out, spec, status.name.to_bytes());
    if status.stat.file_type() == FileType::Symlink {
        match system::read_link(AT_FDCWD, status.name) {
            Ok(target) => {
                out.text(" -> ");
                names.write_quoted(out, spec, &target);
            }
            Err(errno) => out.fail("cannot read symbolic link", status.name.to_bytes(), errno),
        }
    }
}

fn account(context: &mut Context, spec: &Spec, names: Names, kind: Kind, id: u32) {
    let name: &[u8] = context.account(kind, id).unwrap_or(UNKNOWN);
    names.write(&mut context.out, spec, name);
}

pub fn date(context: &mut Context, spec: &Spec, time: Option<Timespec>) {
    let Some(time) = time else {
        return context.out.padded(spec, b"-");
    };
    context.write_date(spec, time);
}

/// `%m` and `%C`, which take further system calls that may fail.
#[cold]
#[inline(never)]
fn looked_up(out: &mut Output, directive: &Directive, status: &Status, follow: bool) {
    let (value, action): (Result<Vec<u8>, Errno>, &str) = match directive.letter {
        b'm' => (mount::point(status), "cannot find the mount point of"),
        _ => (
            system::security_context(status.name, follow),
            "cannot get the security context of",
        ),
    };
    if let Err(errno) = value {
        out.fail(action, status.name.to_bytes(), errno);
    }
    out.padded(&directive.spec, value.as_deref().unwrap_or(b"?"));
}
