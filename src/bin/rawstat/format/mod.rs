//! Chooses how files are printed, and walks a format for each.

mod compare;
pub mod context;
pub mod errors;
mod fields;
mod file_system;
mod file_system_types;
mod json;
mod members;
mod parse;
mod plain;
mod report;

use rawstat::StatxMask;

use fields::Names;
pub use parse::FormatError;
use parse::{Directive, Format, Piece};
use plain::Plain;

use crate::format::context::Context;
use crate::lookup::status::{self, File, Query, Status};
use crate::options::parse::{Extra, Options, by_prefix};
use crate::output::quote::Style;

const TERSE: &str = "%n %s %b %f %u %g %D %i %h %t %T %X %Y %Z %W %o\n";
const PLAIN_FILE_SYSTEM: &str = "  File: \"%n\"\n    ID: %-8i Namelen: %-7l Type: %T\n\
    Block size: %-10s Fundamental block size: %S\n\
    Blocks: Total: %-10b Free: %-10f Available: %a\nInodes: Total: %-10c Free: %d\n";
const TERSE_FILE_SYSTEM: &str = "%n %i %l %t %s %S %b %f %a %c %d\n";

pub struct Printer<'a> {
    options: &'a Options<'a>,
    format: Format<'a>,
    /// Replaces the format if files are printed in the default layout.
    plain: Option<Plain>,
    names: Names,
    query: Query,
    mask: StatxMask,
}

impl<'a> Printer<'a> {
    pub fn new(context: &mut Context, options: &'a Options) -> Printer<'a> {
        let built_in: &str = match (options.file_system, options.terse) {
            (false, false) => "",
            (false, true) => TERSE,
            (true, false) => PLAIN_FILE_SYSTEM,
            (true, true) => TERSE_FILE_SYSTEM,
        };
        let mut format: Format = Format::parse(
            options.format.unwrap_or(built_in.as_bytes()),
            options.printf,
            !options.file_system,
        );
        if options.format.is_some() && !options.printf && format.error.is_none() {
            format.pieces.push(Piece::Byte(b'\n'));
        }
        let names: Names = options.format.map_or(Names::BuiltIn, |text| {
            Names::Custom(quoting_style(context, text, &format))
        });
        let add = |mask: StatxMask, piece: &Piece| match piece {
            Piece::Directive(directive) => mask | fields::mask(directive),
            _ => mask,
        };
        let plain = (options.format.is_none() && !options.terse).then(Plain::default);
        let mask: StatxMask = match (options.extra, &plain) {
            (Some(_), _) => StatxMask::BASIC_STATS,
            (_, Some(_)) => StatxMask::BASIC_STATS | StatxMask::BTIME,
            _ => format.pieces.iter().fold(StatxMask::empty(), add),
        };
        let query = Query::new(options.follow, options.sync);
        Printer {
            options,
            format,
            plain,
            names,
            query,
            mask,
        }
    }

    /// Prints `file`, or reports why it cannot be described. An error ends the run.
    pub fn print(&mut self, context: &mut Context, file: File) -> Result<(), FormatError<'a>> {
        let (options, query): (&Options, Query) = (self.options, self.query);
        match options.extra {
            Some(Extra::Compare) => compare::print(&mut context.out, file, query),
            Some(Extra::Json) if options.file_system => json::file_system(&mut context.out, file),
            Some(Extra::Json) => json::file(context, file, query),
            _ if options.file_system => return self.print_file_system(context, file),
            _ => match status::get(file, query, self.mask) {
                Ok(status) => return self.print_status(context, &status),
                Err(errno) => errors::stat(&mut context.out, file, query, errno),
            },
        }
        Ok(())
    }

    /// The format's error, which must be reported even if no file got as far as it.
    pub fn finish(&self) -> Result<(), FormatError<'a>> {
        self.format.error.map_or(Ok(()), Err)
    }

    fn print_file_system(&self, context: &mut Context, file: File) -> Result<(), FormatError<'a>> {
        let Some(system) = file_system::get(&mut context.out, file) else {
            return Ok(());
        };
        walk(context, &self.format, &mut |context, directive| {
            file_system::directive(
                &mut context.out,
                directive,
                file.name.to_bytes(),
                &system,
                self.names,
            );
        });
        self.finish()
    }

    fn print_status(
        &mut self,
        context: &mut Context,
        status: &Status,
    ) -> Result<(), FormatError<'a>> {
        match (self.options.extra, &mut self.plain) {
            (Some(_), _) => report::print(context, status, self.options.operand_count != 1),
            (_, Some(plain)) => plain.print(context, status),
            _ => walk(context, &self.format, &mut |context, directive| {
                fields::directive(context, directive, status, self.names, self.query.follow);
            }),
        }
        self.finish()
    }
}

/// As in GNU stat, names are quoted only if the format's `text` has a bare `%N` somewhere.
fn quoting_style(context: &mut Context, text: &[u8], format: &Format) -> Style {
    let is_name = |piece: &Piece| matches!(piece, Piece::Directive(it) if it.letter == b'N');
    if !text.windows(2).any(|pair| pair == b"%N") || !format.pieces.iter().any(is_name) {
        return Style::Literal;
    }
    let Some(name) = context.environment.get("QUOTING_STYLE") else {
        return Style::SHELL_ESCAPE_ALWAYS;
    };
    by_prefix(Style::NAMED, name).unwrap_or_else(|_| {
        context.out.notice(
            context
                .out
                .message()
                .text("warning: ignoring the unknown QUOTING_STYLE ")
                .name(name),
        );
        Style::SHELL_ESCAPE_ALWAYS
    })
}

fn walk(context: &mut Context, format: &Format, field: &mut dyn FnMut(&mut Context, &Directive)) {
    for piece in &format.pieces {
        match piece {
            Piece::Byte(byte) | Piece::Text([byte]) => context.out.start_of([*byte], 1),
            Piece::Text(text) => context.out.bytes(text),
            Piece::Directive(directive) => field(context, directive),
            Piece::OddEscape([backslash]) => {
                context.out.notice(
                    context
                        .out
                        .message()
                        .text("warning: backslash at end of format"),
                );
                context.out.bytes(&[*backslash]);
            }
            Piece::OddEscape(escape) => {
                context.out.notice(
                    context
                        .out
                        .message()
                        .text("warning: unrecognized escape ")
                        .name(escape),
                );
                context.out.bytes(&escape[escape.len() - 1..]);
            }
        }
    }
}
