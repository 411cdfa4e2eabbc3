//! Seeded fuzzing of the command's parsers, compiled here with overflow checks.

#![allow(dead_code, reason = "the command uses more of its modules than these tests do")]

extern crate alloc;

#[path = "../support/mod.rs"]
mod support;

#[path = "../../src/bin/rawstat/accounts.rs"]
mod accounts;
#[path = "../../src/bin/rawstat/time/calendar.rs"]
mod calendar;
#[path = "../../src/bin/rawstat/format.rs"]
mod format;
#[path = "../../src/bin/rawstat/options.rs"]
mod options;
#[path = "../../src/bin/rawstat/printable.rs"]
mod printable;
#[path = "../../src/bin/rawstat/quote.rs"]
mod quote;
#[path = "../../src/bin/rawstat/time/rule.rs"]
mod rule;
#[path = "../../src/bin/rawstat/time/tzif.rs"]
mod tzif;
#[path = "../../src/bin/rawstat/time/zone.rs"]
mod zone;

mod checks;
mod inputs;
