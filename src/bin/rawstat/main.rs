//! The `rawstat` command; docs/command.md is its manual.

#![cfg_attr(not(feature = "std"), no_std)]
#![no_main]
#![deny(unsafe_code)]
#![cfg_attr(all(rawstat_unstable_asm, not(feature = "std")), feature(asm_experimental_arch))]

extern crate alloc;

// A run flows through these from top to bottom.
mod options;

mod lookup;

mod format;

mod time;

mod output;

#[allow(unsafe_code)]
mod system;

use core::ffi::CStr;

use format::Printer;
use lookup::context::Context;
use lookup::list;
use lookup::status::File;
use options::parse::{self, Action, Options};
use options::usage;
use system::ProcessString;

/// Does what the arguments say, and gives the exit status.
fn run(arguments: &mut [ProcessString], environment: &'static [ProcessString]) -> u8 {
    let (program, arguments): (&'static CStr, &mut [ProcessString]) = match arguments {
        [program, rest @ ..] => ((*program).into(), rest),
        [] => (c"rawstat", &mut []),
    };
    let mut context: Context = Context::new(program, environment);
    match parse::parse(arguments, context.variable("POSIXLY_CORRECT").is_some()) {
        Ok(Action::Help) => context.out.text(options::HELP),
        Ok(Action::Version) => context.out.text(options::VERSION),
        Ok(Action::Describe(options)) => describe(&mut context, &options, &arguments[..options.operand_count]),
        Err(mistake) => usage::explain(&mut context.out, mistake),
    }
    context.out.finish()
}

fn describe(context: &mut Context, options: &Options, operands: &[ProcessString]) {
    if let Some(Err(errno)) = options.abi.map(rawstat::Abi::pin) {
        return context.out.fail("cannot use", b"--abi", errno);
    }
    let mut printer = Printer::new(context, options);
    match options.list {
        Some(list) => list::for_each(context, list, |context, file| printer.print(context, file)),
        None => operands.iter().for_each(|&name| printer.print(context, File::operand(name.into()))),
    }
    printer.finish(context);
}
