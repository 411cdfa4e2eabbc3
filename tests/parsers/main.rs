//! Seeded fuzzing of the command's parsers, compiled here with overflow checks.

#![allow(
    dead_code,
    reason = "the command uses more of its modules than these tests do"
)]

extern crate alloc;

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

#[path = "../../src/bin/rawstat/lookup/accounts.rs"]
mod accounts;
#[path = "../../src/bin/rawstat/time/calendar.rs"]
mod calendar;
#[path = "../../src/bin/rawstat/format/parse.rs"]
mod format;
#[path = "../../src/bin/rawstat/time/offset.rs"]
mod offset;
#[path = "../../src/bin/rawstat/options/parse.rs"]
mod options;
#[path = "../../src/bin/rawstat/output/printable.rs"]
mod printable;
#[path = "../../src/bin/rawstat/output/quote.rs"]
mod quote;
#[path = "../../src/bin/rawstat/time/rule.rs"]
mod rule;
#[path = "../../src/bin/rawstat/output/spec.rs"]
pub(crate) mod spec;
#[path = "../../src/bin/rawstat/time/tzif.rs"]
mod tzif;
#[path = "../../src/bin/rawstat/time/zone.rs"]
mod zone;

/// Where the parser of formats looks for it.
mod output {
    pub(crate) use crate::spec;
}

mod checks;
mod inputs;
