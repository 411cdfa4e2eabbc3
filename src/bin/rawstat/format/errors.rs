//! Turns the errors of the other modules into messages.

use rawstat::{Abi, Errno};

use super::parse::{FormatError, WIDTH_LIMIT};
use crate::lookup::files::Warning;
use crate::lookup::status::{self, File, Query};
use crate::options::parse::{CACHE_MODES, UsageError};
use crate::output::writer::{Message, Output};

/// For a format after `-f`.
const BSD_HINT: &str = " (the option for a format is -c; unlike BSD's, -f means --file-system)";

pub fn usage(out: &mut Output, error: UsageError) {
    let message: Message = out.message();
    let message: Message = match error {
        UsageError::UnknownLetter(b"%") => message.text("invalid option -- '%'").text(BSD_HINT),
        UsageError::UnknownLetter(letter) => message.text("invalid option -- ").name(letter),
        UsageError::Unknown(option) => message.text("unrecognized option ").name(option),
        UsageError::Ambiguous(option) => message.text("option ").name(option).text(" is ambiguous"),
        UsageError::MissingValue(option) => {
            message.text("option ").name(option).text(" needs a value")
        }
        UsageError::SurplusValue(option) => {
            message.text("option ").name(option).text(" takes no value")
        }
        UsageError::BadCacheMode(mode) => choices(
            message,
            "--cached",
            mode,
            &mut CACHE_MODES.iter().map(|mode| mode.0),
        ),
        UsageError::BadAbi(name) => choices(
            message,
            "--abi",
            name,
            &mut Abi::ALL.iter().map(|abi| abi.name()),
        ),
        UsageError::Conflict(one, other) => message
            .text(one)
            .text(" cannot be combined with ")
            .text(other),
        UsageError::FileBesideList(file) => message
            .text("file ")
            .name(file)
            .text(" cannot be combined with --files0-from"),
        UsageError::NoFiles => message.text("missing operand: name a file"),
    };
    out.error(message.text("\nSee --help for the options."));
}

fn choices(
    message: Message,
    option: &str,
    wrong: &[u8],
    right: &mut dyn Iterator<Item = &str>,
) -> Message {
    let mut message: Message = message
        .text("invalid argument ")
        .name(wrong)
        .text(" for ")
        .text(option);
    for (index, choice) in right.enumerate() {
        message = message
            .text(if index == 0 { "; choose from " } else { ", " })
            .text(choice);
    }
    message
}

pub fn format(out: &mut Output, error: FormatError) {
    out.error(match error {
        FormatError::Invalid(directive) => {
            out.message().name(directive).text(": invalid directive")
        }
        FormatError::TooWide(directive) => out
            .message()
            .name(directive)
            .text(": width and precision may be at most ")
            .number(WIDTH_LIMIT as u64),
    });
}

pub fn stat(out: &mut Output, file: File, query: Query, errno: Errno) {
    let hint: &str = if status::has_ambiguous_time(file, query, errno) {
        " (one of its times is before 1970 or after 2038, and only statx can tell which)"
    } else {
        ""
    };
    with_hint(out, "cannot stat", file, errno, hint);
}

pub fn statfs(out: &mut Output, file: File, errno: Errno) {
    let is_format: bool = errno == Errno::ENOENT && file.name.to_bytes().contains(&b'%');
    with_hint(
        out,
        "cannot read file system information for",
        file,
        errno,
        if is_format { BSD_HINT } else { "" },
    );
}

/// Reports that `action` failed, with a hint if the name looks like a common mistake.
#[cold]
fn with_hint(out: &mut Output, action: &str, file: File, errno: Errno, hint: &str) {
    let name: &[u8] = file.name.to_bytes();
    let is_lines: bool = file.is_unterminated && name.contains(&b'\n');
    let hint: &str = if is_lines {
        " (names in a list must end with NUL, not a newline: use find -print0)"
    } else if name.starts_with("\u{feff}".as_bytes()) {
        " (the name starts with an invisible UTF-8 byte order mark)"
    } else {
        hint
    };
    out.error(
        out.message()
            .text(action)
            .text(" ")
            .name(name)
            .cause(errno)
            .text(hint),
    );
}

/// For a name in a list that has `PATH_MAX` bytes or more.
pub fn name_too_long(out: &mut Output, name: &[u8]) {
    let message: Message = out
        .message()
        .text("cannot stat the name that starts ")
        .name(&name[..64]);
    out.error(
        message
            .cause(Errno::ENAMETOOLONG)
            .text(" (at most 4095 bytes; names in a list must end with NUL)"),
    );
}

pub fn warning(out: &mut Output, warning: Option<Warning>) {
    let Some(warning) = warning else { return };
    let message: Message = out.message().text("warning: ");
    out.notice(match warning {
        Warning::UnreadableAccounts(path, errno) => message
            .text("cannot read ")
            .name(path.to_bytes())
            .cause(errno),
        Warning::UnreadableZone(path, errno) => message
            .text("cannot read the time zone file ")
            .name(&path)
            .cause(errno),
        Warning::DamagedZone(path) => message
            .text("ignoring the damaged time zone file ")
            .name(&path),
        Warning::UnknownZone(name) => message
            .text("TZ is neither a zone file nor a valid rule: ")
            .name(name),
    });
}
