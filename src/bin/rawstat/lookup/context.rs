//! What one run shares between files. Each part is read when first needed, once.

use core::ffi::CStr;

use rawstat::{Errno, Timespec};

use crate::lookup::accounts::{Accounts, Kind};
use crate::output::digits::carried;
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::system::{self, ProcessString};
use crate::time::{self, Second, Zone};

/// A larger password or group file is not read.
const ACCOUNTS_LIMIT: usize = 128 << 20;

/// How many seconds are kept as text. Each has its place by its last bits.
const SECONDS: usize = 8;

pub struct Context {
    pub out: Output,
    environment: &'static [ProcessString],
    zone: Option<Zone<'static>>,
    /// Some that were written lately. The times of a file, and of its neighbours, often share one.
    seconds: [Option<Second>; SECONDS],
    accounts: [Option<Accounts<'static>>; 2],
}

impl Context {
    pub fn new(program: &'static CStr, environment: &'static [ProcessString]) -> Context {
        let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].iter().filter_map(|name| variable(environment, name));
        let utf8: bool = locales.find(|locale| !locale.is_empty()).is_some_and(is_utf8);
        Context {
            out: Output::new(program, utf8),
            environment,
            zone: None,
            seconds: Default::default(),
            accounts: [None, None],
        }
    }

    pub fn variable(&self, name: &str) -> Option<&'static [u8]> {
        variable(self.environment, name)
    }

    /// The local time zone.
    pub fn zone(&mut self) -> &Zone<'static> {
        let environment: &[ProcessString] = self.environment;
        self.zone.get_or_insert_with(|| {
            time::local_zone(&mut self.out, variable(environment, "TZ"), variable(environment, "TZDIR"))
        })
    }

    /// Writes `moment` in full, in local time.
    pub fn write_date(&mut self, spec: &Spec, moment: Timespec) {
        let moment = carried(moment);
        let place = moment.tv_sec as usize % SECONDS;
        if self.seconds[place].as_ref().is_none_or(|kept| kept.since_1970 != moment.tv_sec) {
            self.seconds[place] = Some(Second::new(self.zone(), moment.tv_sec));
        }
        if let Some(second) = &mut self.seconds[place] {
            second.write(&mut self.out, spec, moment.tv_nsec);
        }
    }

    /// The name of a user or group.
    pub fn account(&mut self, kind: Kind, id: u32) -> Option<&'static [u8]> {
        let read = || {
            let path: &CStr = if kind == Kind::User { c"/etc/passwd" } else { c"/etc/group" };
            let text: &[u8] = system::read_file(path, ACCOUNTS_LIMIT).unwrap_or_else(|errno| {
                if errno != Errno::ENOENT {
                    self.out.warn("cannot read", path.to_bytes(), errno);
                }
                &[]
            });
            Accounts::parse(kind, text)
        };
        self.accounts[kind as usize].get_or_insert_with(read).name(id)
    }
}

fn variable(environment: &[ProcessString], name: &str) -> Option<&'static [u8]> {
    environment
        .iter()
        .find_map(|&entry| <&CStr>::from(entry).to_bytes().strip_prefix(name.as_bytes())?.strip_prefix(b"="))
}

/// Whether a name such as `de_DE.UTF-8@euro` has UTF-8 as its character set.
fn is_utf8(locale: &[u8]) -> bool {
    let charset: &[u8] = locale.split(|&byte| byte == b'.' || byte == b'@').nth(1).unwrap_or_default();
    charset.eq_ignore_ascii_case(b"utf-8") || charset.eq_ignore_ascii_case(b"utf8")
}
