//! The `rawstat` command; docs/command.md is its manual.

#![cfg_attr(not(feature = "std"), no_std)]
#![no_main]
#![deny(unsafe_code)]

extern crate alloc;

mod accounts;
mod compare;
mod context;
mod fields;
mod file_system;
mod file_system_types;
mod format;
mod json;
mod layouts;
mod list;
mod mount;
mod number;
mod options;
mod output;
mod printable;
mod quote;
mod report;
#[allow(unsafe_code)]
mod runtime;
mod status;
#[allow(unsafe_code)]
mod sys;
mod time;
mod usage;

use core::ffi::CStr;

use context::Context;
use layouts::Printer;
use options::{Action, Options};
use status::File;

/// Does what the arguments say, and gives the exit status.
fn run(arguments: &[&'static CStr], environment: &'static [&'static CStr]) -> u8 {
    let (program, arguments): (&'static CStr, &[&'static CStr]) = match arguments {
        [program, rest @ ..] => (program, rest),
        [] => (c"rawstat", &[]),
    };
    let mut context: Context = Context::new(program, environment);
    match options::parse(arguments, context.variable("POSIXLY_CORRECT").is_some()) {
        Ok(Action::Help) => context.out.text(include_str!("help.txt")),
        Ok(Action::Version) => context.out.text(concat!("rawstat ", env!("CARGO_PKG_VERSION"), "\n")),
        Ok(Action::Describe(options)) => describe(&mut context, &options),
        Err(mistake) => usage::explain(&mut context.out, mistake),
    }
    context.out.finish()
}

fn describe(context: &mut Context, options: &Options) {
    if let Some(Err(errno)) = options.abi.map(rawstat::Abi::pin) {
        return context.out.fail("cannot use", b"--abi", errno);
    }
    let printer: Printer = Printer::new(context, options);
    match options.list {
        Some(list) => list::for_each(context, list, |context, name| printer.print(context, File::named(name))),
        None => options.files.iter().for_each(|name| printer.print(context, File::operand(name))),
    }
    printer.finish(context);
}
