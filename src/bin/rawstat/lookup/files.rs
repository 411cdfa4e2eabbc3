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

/// A file that was ignored, with its path.
pub enum Warning {
    UnreadableAccounts(&'static CStr, Errno),
    UnreadableZone(Vec<u8>, Errno),
    DamagedZone(Vec<u8>),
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
    let tz: Option<&[u8]> = environment.get("TZ");
    let name: &[u8] = tz.map_or(b"/etc/localtime", |tz| tz.strip_prefix(b":").unwrap_or(tz));
    let directory: Option<&[u8]> = environment
        .get("TZDIR")
        .filter(|directory| !directory.is_empty());
    let directory: &[u8] = directory.unwrap_or(b"/usr/share/zoneinfo");
    let path: Vec<u8> = if name.starts_with(b"/") {
        name.to_vec()
    } else {
        [directory, b"/", name].concat()
    };
    let warning: Option<Warning> =
        match system::c_string(&path).and_then(|path| system::read_file(&path, ZONE_LIMIT)) {
            Ok(content) => match Zone::from_file(content) {
                Some(zone) => return (zone, None),
                None => Some(Warning::DamagedZone(path)),
            },
            Err(Errno::ENOENT) if tz.is_none() => return rule_file(),
            Err(Errno::ENOENT | Errno::ENOTDIR | Errno::EISDIR | Errno::ENAMETOOLONG) => None,
            Err(errno) => Some(Warning::UnreadableZone(path, errno)),
        };
    (Zone::from_rule(name), warning)
}

/// The rule on the first line of `/etc/TZ`, where OpenWrt and uClibc keep it; else UTC.
fn rule_file() -> (Zone<'static>, Option<Warning>) {
    const PATH: &CStr = c"/etc/TZ";
    let content: &[u8] = match system::read_file(PATH, ZONE_LIMIT) {
        Ok(content) => content,
        Err(Errno::ENOENT) => &[],
        Err(errno) => {
            return (
                Zone::from_rule(&[]),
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
    let is_damaged: bool = !rule.is_empty() && Rule::parse(rule).is_none();
    (
        Zone::from_rule(rule),
        is_damaged.then(|| Warning::DamagedZone(PATH.to_bytes().to_vec())),
    )
}
