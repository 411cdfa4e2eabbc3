//! The lists of system calls to allow, in docs/seccomp.md.

use libc::{ENOSYS, SECCOMP_RET_ALLOW, SYS_exit_group, c_long};
use rawstat::Abi;

use super::blocked::ENTRIES;
use super::{STATX, numbers};
use crate::process;
use crate::support::seccomp::{self, KILL, fail_with};
use crate::support::target;

fn number(name: &str) -> c_long {
    numbers().into_iter().find(|it| it.0 == name).expect(name).1
}

/// Whether every function survives a filter that kills for all but `allowed`, and lacks `missing`.
fn survives(pin: Option<Abi>, allowed: &[c_long], missing: &[c_long]) -> bool {
    let allowed = seccomp::program(
        &[allowed, &[SYS_exit_group]].concat(),
        SECCOMP_RET_ALLOW,
        KILL,
    );
    let file = std::fs::File::open("/dev/null").unwrap();
    let status = process::forked(|| {
        seccomp::filter(missing, fail_with(ENOSYS));
        seccomp::load(&allowed, 0).unwrap();
        pin.inspect(|abi| abi.pin().unwrap());
        for entry in ENTRIES {
            entry(std::os::fd::AsRawFd::as_raw_fd(&file)).unwrap();
        }
    });
    status.success()
}

#[test]
fn each_list_has_exactly_what_the_library_calls() {
    process::filtered(&[()], |()| {
        let name = target::name()
            .replace("armv7", "arm")
            .replace("armv5", "arm");
        let name = name.trim_end_matches("el").trim_end_matches("le");
        let rows = include_str!("../../../docs/seccomp.md").lines();
        let mut rows = rows.map(|row| Vec::from_iter(row.split('|').map(str::trim)));
        let row = rows
            .find(|row| row.len() == 5 && row[1].split(", ").any(|it| it == name))
            .unwrap();
        let lists = [row[2], "statx: `statx`"]
            .into_iter()
            .chain(row[3].split("; "));
        assert_eq!(lists.clone().count(), 1 + Abi::ALL.len());
        for (pin, names) in lists.map(|list| list.trim_end_matches('`').split_once('`').unwrap()) {
            let pin = pin.trim_end_matches(": ").parse().ok();
            let allowed = Vec::from_iter(names.split(' ').map(number));
            // Unpinned, it must also survive the fallback.
            let newer: [&[c_long]; 2] = [&[], &[STATX][..usize::from(pin.is_none())]];
            let works =
                |allowed: &[c_long]| newer.iter().all(|missing| survives(pin, allowed, missing));
            assert!(works(&allowed), "{pin:?}");
            for index in 0..allowed.len() {
                assert!(
                    !works(&[&allowed[..index], &allowed[index + 1..]].concat()),
                    "{pin:?} {index}"
                );
            }
        }
    });
}
