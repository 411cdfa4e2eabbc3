//! Seeded fuzzing of the command's parsers, compiled here with overflow checks.

#![allow(dead_code, reason = "the command uses more of its modules than these tests do")]

extern crate alloc;

#[path = "../support/mod.rs"]
mod support;

#[path = "../../src/bin/rawstat/asking/accounts.rs"]
mod accounts;
#[path = "../../src/bin/rawstat/time/calendar.rs"]
mod calendar;
#[path = "../../src/bin/rawstat/formats/parse.rs"]
mod format;
#[path = "../../src/bin/rawstat/time/offset.rs"]
mod offset;
#[path = "../../src/bin/rawstat/arguments/options.rs"]
mod options;
#[path = "../../src/bin/rawstat/printing/printable.rs"]
mod printable;
#[path = "../../src/bin/rawstat/printing/quote.rs"]
mod quote;
#[path = "../../src/bin/rawstat/time/rule.rs"]
mod rule;
#[path = "../../src/bin/rawstat/printing/spec.rs"]
pub(crate) mod spec;
#[path = "../../src/bin/rawstat/time/tzif.rs"]
mod tzif;
#[path = "../../src/bin/rawstat/time/zone.rs"]
mod zone;

/// Where the parser of formats looks for it.
mod printing {
    pub(crate) use crate::spec;
}

mod checks;
mod inputs;
