//! Local time: finds the zone, and writes moments in it.

mod calendar;
mod offset;
mod rule;
mod text;
mod tzif;
mod zone;

use rawstat::Errno;

use crate::output::writer::Output;
use crate::system;
pub use text::{Second, Text, ctime};
pub use zone::Zone;

/// Real zone files have a few KiB.
const ZONE_LIMIT: usize = 4 << 20;

/// The zone for the values of `TZ` and `TZDIR`: a file if there is one, else a POSIX rule, else UTC.
pub fn local_zone(out: &mut Output, tz: Option<&'static [u8]>, directory: Option<&[u8]>) -> Zone<'static> {
    let name: &[u8] = tz.map_or(b"/etc/localtime", |tz| tz.strip_prefix(b":").unwrap_or(tz));
    let directory: &[u8] = directory.filter(|directory| !directory.is_empty()).unwrap_or(b"/usr/share/zoneinfo");
    let path = if name.starts_with(b"/") { name.to_vec() } else { [directory, b"/", name].concat() };
    match system::c_string(&path).and_then(|path| system::read_file(&path, ZONE_LIMIT)) {
        Ok(content) => match Zone::from_file(content) {
            Some(zone) => return zone,
            None => out.notice(out.message().text("warning: ignoring the damaged time zone file ").name(&path)),
        },
        Err(Errno::ENOENT) if tz.is_none() => return rule_file(out),
        Err(Errno::ENOENT | Errno::ENOTDIR | Errno::EISDIR | Errno::ENAMETOOLONG) => {}
        Err(errno) => out.warn("cannot read the time zone file", &path, errno),
    }
    Zone::from_rule(name)
}

/// The rule on the first line of `/etc/TZ`, where OpenWrt and uClibc keep it; else UTC.
fn rule_file(out: &mut Output) -> Zone<'static> {
    let content: &[u8] = system::read_file(c"/etc/TZ", ZONE_LIMIT).unwrap_or_else(|errno| {
        if errno != Errno::ENOENT {
            out.warn("cannot read the time zone file", b"/etc/TZ", errno);
        }
        &[]
    });
    // A byte-order mark is an editor's, and no part of the rule.
    let text: &[u8] = content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content).trim_ascii();
    let rule: &[u8] = text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    if !rule.is_empty() && rule::Rule::parse(rule).is_none() {
        out.notice(out.message().text("warning: ignoring the damaged time zone file ").name(b"/etc/TZ"));
    }
    Zone::from_rule(rule)
}
