//! Says what is wrong with a command line.

use rawstat::Abi;

use crate::options::parse::{CACHE_MODES, Mistake};
use crate::output::writer::{Message, Output};

/// For a format after `-f`.
pub const BSD_HINT: &str = " (the option for a format is -c; unlike BSD's, -f means --file-system)";

pub fn explain(out: &mut Output, mistake: Mistake) {
    let message: Message = out.message();
    let message: Message = match mistake {
        Mistake::UnknownLetter(b"%") => message.text("invalid option -- '%'").text(BSD_HINT),
        Mistake::UnknownLetter(letter) => message.text("invalid option -- ").name(letter),
        Mistake::Unknown(option) => message.text("unrecognized option ").name(option),
        Mistake::Ambiguous(option) => message.text("option ").name(option).text(" is ambiguous"),
        Mistake::MissingValue(option) => message.text("option ").name(option).text(" needs a value"),
        Mistake::SurplusValue(option) => message.text("option ").name(option).text(" takes no value"),
        Mistake::BadCacheMode(mode) => choices(message, "--cached", mode, &mut CACHE_MODES.iter().map(|mode| mode.0)),
        Mistake::BadAbi(name) => choices(message, "--abi", name, &mut Abi::ALL.iter().map(|abi| abi.name())),
        Mistake::Conflict(one, other) => message.text(one).text(" cannot be combined with ").text(other),
        Mistake::FileBesideList(file) => {
            message.text("file ").name(file).text(" cannot be combined with --files0-from")
        }
        Mistake::NoFiles => message.text("missing operand: name a file"),
    };
    out.error(message.text("\nSee --help for the options."));
}

fn choices(message: Message, option: &str, wrong: &[u8], right: &mut dyn Iterator<Item = &str>) -> Message {
    let mut message: Message = message.text("invalid argument ").name(wrong).text(" for ").text(option);
    for (index, choice) in right.enumerate() {
        message = message.text(if index == 0 { "; choose from " } else { ", " }).text(choice);
    }
    message
}
