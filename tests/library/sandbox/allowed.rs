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

/// One list in the manual's table.
#[derive(Debug)]
struct List {
    pin: Option<Abi>,
    allowed: Vec<c_long>,
}

/// The numbers of the system calls in a text such as "`stat lstat`".
fn numbers_in(names: &str) -> Vec<c_long> {
    names.trim_matches('`').split(' ').map(number).collect()
}

/// The lists for the architecture under test.
fn lists() -> Vec<List> {
    let name = target::name();
    let family = match name.as_str() {
        "armv5" | "armv7" => "arm",
        other => other.trim_end_matches("el").trim_end_matches("le"),
    };
    // The text below the table gives this list.
    let mut lists = vec![List {
        pin: Some(Abi::Statx),
        allowed: vec![STATX],
    }];
    for row in include_str!("../../../docs/seccomp.md").lines() {
        let cells = Vec::from_iter(row.split('|').map(str::trim));
        let ["", architectures, unpinned, pinned, ""] = cells[..] else {
            continue;
        };
        if !architectures.split(", ").any(|it| it == family) {
            continue;
        }
        lists.push(List {
            pin: None,
            allowed: numbers_in(unpinned),
        });
        for list in pinned.split("; ") {
            let (abi, names) = list.split_once(": ").unwrap();
            lists.push(List {
                pin: Some(abi.parse().unwrap()),
                allowed: numbers_in(names),
            });
        }
    }
    lists
}

#[test]
fn each_list_has_exactly_what_the_library_calls() {
    process::filtered(&[()], |()| {
        let lists = lists();
        assert_eq!(lists.len(), 1 + Abi::ALL.len());
        for List { pin, allowed } in lists {
            // Unpinned, it must also survive the fallback.
            let works = |allowed: &[c_long]| {
                survives(pin, allowed, &[]) && (pin.is_some() || survives(pin, allowed, &[STATX]))
            };
            assert!(works(&allowed), "{pin:?}");
            for omitted in &allowed {
                let others = Vec::from_iter(allowed.iter().copied().filter(|it| it != omitted));
                assert!(!works(&others), "{pin:?} does not need {omitted}");
            }
        }
    });
}
