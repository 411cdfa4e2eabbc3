//! Reads the time zone and the account files. The command works without them, so each function
//! returns a usable value, and a warning if something was wrong.

use alloc::vec::Vec;
use core::ffi::CStr;

use rawstat::Errno;

use super::accounts::{Accounts, Kind};
use super::environment::Environment;
use crate::system;
use crate::time::{Rule, Zone};

/// A larger password or group file is not read.
const ACCOUNTS_LIMIT: usize = 128 << 20;

/// Real zone files have a few KiB.
const ZONE_LIMIT: usize = 4 << 20;

/// Where musl looks for a zone's file, in order. glibc has only the first.
const ZONE_DIRECTORIES: [&[u8]; 3] = [b"/usr/share/zoneinfo", b"/share/zoneinfo", b"/etc/zoneinfo"];

/// These values of `TZ` mean UTC even on a system that has no zone files.
const UTC_NAMES: [&[u8]; 4] = [b"", b"UTC", b"Etc/UTC", b"GMT"];

const LOCALTIME: &[u8] = b"/etc/localtime";

/// A file or a value of `TZ` that was ignored.
pub enum Warning {
    UnreadableAccounts(&'static CStr, Errno),
    UnreadableZone(Vec<u8>, Errno),
    DamagedZone(Vec<u8>),
    UnknownZone(&'static [u8]),
}

/// The names of users or of groups.
pub fn accounts(kind: Kind) -> (Accounts<'static>, Option<Warning>) {
    let path: &CStr = if kind == Kind::User {
        c"/etc/passwd"
    } else {
        c"/etc/group"
    };
    let (text, warning): (&[u8], Option<Warning>) = match system::read_file(path, ACCOUNTS_LIMIT) {
        Ok(text) => (text, None),
        Err(Errno::ENOENT) => (&[], None),
        Err(errno) => (&[], Some(Warning::UnreadableAccounts(path, errno))),
    };
    (Accounts::parse(kind, text), warning)
}

/// The zone that `TZ` and `TZDIR` select: a file if there is one, else a POSIX rule, else UTC.
pub fn local_zone(environment: Environment) -> (Zone<'static>, Option<Warning>) {
    let tz: &[u8] = environment.get("TZ").unwrap_or(LOCALTIME);
    let name: &[u8] = tz.strip_prefix(b":").unwrap_or(tz);
    let tzdir: Option<&[u8]> = environment.get("TZDIR").filter(|it| !it.is_empty());
    let found: Result<Option<Zone>, Warning> = if name.starts_with(b"/") {
        zone_file(name.to_vec())
    } else if tzdir.is_some() {
        search(tzdir.as_slice(), name)
    } else {
        search(&ZONE_DIRECTORIES, name)
    };
    let warning: Option<Warning> = match found {
        Ok(Some(zone)) => return (zone, None),
        Ok(None) if name == LOCALTIME => return rule_file(),
        Ok(None) => None,
        Err(warning) => Some(warning),
    };
    let (zone, is_valid): (Zone, bool) = Zone::from_rule(name);
    let is_unknown: bool = !is_valid && !UTC_NAMES.contains(&name);
    (
        zone,
        warning.or(is_unknown.then_some(Warning::UnknownZone(name))),
    )
}

/// The zone in the first of `directories` that has a file called `name`.
fn search(directories: &[&[u8]], name: &[u8]) -> Result<Option<Zone<'static>>, Warning> {
    for directory in directories {
        if let Some(zone) = zone_file([directory, &b"/"[..], name].concat())? {
            return Ok(Some(zone));
        }
    }
    Ok(None)
}

/// The zone in the file at `path`, or `None` if there is no such file.
fn zone_file(path: Vec<u8>) -> Result<Option<Zone<'static>>, Warning> {
    match system::c_string(&path).and_then(|path| system::read_file(&path, ZONE_LIMIT)) {
        Ok(content) => Zone::from_file(content)
            .map(Some)
            .ok_or(Warning::DamagedZone(path)),
        Err(Errno::ENOENT | Errno::ENOTDIR | Errno::EISDIR | Errno::ENAMETOOLONG) => Ok(None),
        Err(errno) => Err(Warning::UnreadableZone(path, errno)),
    }
}

/// The rule on the first line of `/etc/TZ`, where OpenWrt and uClibc keep it; else UTC.
fn rule_file() -> (Zone<'static>, Option<Warning>) {
    const PATH: &CStr = c"/etc/TZ";
    let content: &[u8] = match system::read_file(PATH, ZONE_LIMIT) {
        Ok(content) => content,
        Err(Errno::ENOENT) => &[],
        Err(errno) => {
            return (
                Zone::Rule(Rule::default()),
                Some(Warning::UnreadableZone(PATH.to_bytes().to_vec(), errno)),
            );
        }
    };
    // An editor may have added a byte order mark.
    let text: &[u8] = content
        .strip_prefix("\u{feff}".as_bytes())
        .unwrap_or(content)
        .trim_ascii();
    let rule: &[u8] = text
        .split(|byte| b"\r\n".contains(byte))
        .next()
        .unwrap_or_default();
    let (zone, is_valid): (Zone, bool) = Zone::from_rule(rule);
    let is_damaged: bool = !is_valid && !rule.is_empty();
    (
        zone,
        is_damaged.then(|| Warning::DamagedZone(PATH.to_bytes().to_vec())),
    )
}
