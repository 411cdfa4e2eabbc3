//! What one run shares between files. Each part is read once, when it is first needed.

use rawstat::Timespec;

use super::errors;
use crate::digits::carried;
use crate::lookup::accounts::{Accounts, Kind};
use crate::lookup::environment::Environment;
use crate::lookup::files;
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::time::{Second, Text, Zone};

/// The number of formatted seconds that are cached. The low bits of a second select its entry.
const SECONDS: usize = 8;

pub struct Context {
    pub out: Output,
    pub environment: Environment,
    zone: Option<Zone<'static>>,
    /// The timestamps of a file, and of its neighbours, often fall in the same second.
    seconds: [Option<Second>; SECONDS],
    accounts: [Option<Accounts<'static>>; 2],
}

impl Context {
    pub fn new(out: Output, environment: Environment) -> Context {
        Context {
            out,
            environment,
            zone: None,
            seconds: Default::default(),
            accounts: [None, None],
        }
    }

    /// The local time zone.
    pub fn zone(&mut self) -> &Zone<'static> {
        self.zone.get_or_insert_with(|| {
            let (zone, warning) = files::local_zone(self.environment);
            errors::warning(&mut self.out, warning);
            zone
        })
    }

    /// Writes the date and time of `time`, in the local time zone.
    pub fn write_date(&mut self, spec: &Spec, time: Timespec) {
        let time: Timespec = carried(time);
        let index: usize = time.tv_sec as usize % SECONDS;
        if self.seconds[index]
            .as_ref()
            .is_none_or(|cached| cached.since_1970 != time.tv_sec)
        {
            self.seconds[index] = Some(Second::new(self.zone(), time.tv_sec));
        }
        if let Some(second) = &mut self.seconds[index] {
            let text: &Text = second.with_nanoseconds(time.tv_nsec);
            if spec.is_plain() {
                self.out.start_of(text.buffer(), text.bytes().len());
            } else {
                self.out.padded(spec, text.bytes());
            }
        }
    }

    /// The name of a user or group.
    pub fn account(&mut self, kind: Kind, id: u32) -> Option<&'static [u8]> {
        let read = || {
            let (accounts, warning) = files::accounts(kind);
            errors::warning(&mut self.out, warning);
            accounts
        };
        self.accounts[kind as usize]
            .get_or_insert_with(read)
            .name(id)
    }
}
