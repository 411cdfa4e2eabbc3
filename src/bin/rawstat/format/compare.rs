//! `--compare`: the result of every ABI, side by side.

use alloc::vec::Vec;
use core::ffi::CStr;

use rawstat::{Abi, AtFlags, Errno, Field, Stat, Statx, StatxMask, Support, Timespec};

use crate::format::errors;
use crate::format::fields::Names;
use crate::format::members::{NUMBERS, TIMES};
use crate::lookup::status::{self, File, Query};
use crate::output::spec::Spec;
use crate::output::writer::Output;
use crate::system::retry;

/// How often a file that keeps changing is read again.
const ATTEMPTS: usize = 10;

type Outcome = (Abi, Result<Stat, Errno>);

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Unsigned(u64),
    Signed(i64),
    Octal(u64),
    Word(&'static str),
}

const LACKING: Cell = Cell::Word("-");

pub fn print(out: &mut Output, file: File, query: Query) {
    let (outcomes, steady): (Vec<Outcome>, bool) = stat_with_all(file, query);
    if outcomes.iter().all(|(_, outcome)| outcome.is_err()) {
        // The call with the fallback can tell a blocked ABI from an error of the file.
        let errno: Errno = status::get(file, query, StatxMask::BASIC_STATS)
            .err()
            .unwrap_or(Errno::EAGAIN);
        return errors::stat(out, file, query, errno);
    }
    out.text("File: ");
    Names::BuiltIn.write(out, &Spec::PLAIN, file.name.to_bytes());
    out.text("\n");
    row(out, ["field", ""], &outcomes, &|(abi, _)| {
        Cell::Word(abi.name())
    });
    row(out, ["result", ""], &outcomes, &|(_, outcome)| {
        outcome.map_or_else(
            |errno| Cell::Word(errno.name().unwrap_or("error")),
            |_| Cell::Word("ok"),
        )
    });
    let mut disagree: bool = false;
    let mut values = |label: [&str; 2], field: Field, value: &dyn Fn(&Stat) -> Cell| {
        disagree |= row(out, label, &outcomes, &|(abi, outcome)| match outcome {
            Ok(stat) if abi.support(field) != Support::Missing => value(stat),
            _ => LACKING,
        });
    };
    for &(name, field, value) in NUMBERS {
        values([name, ""], field, &|stat| {
            if field == Field::Mode {
                Cell::Octal(value(stat))
            } else {
                Cell::Unsigned(value(stat))
            }
        });
    }
    for &(name, value) in TIMES {
        values([name, ".tv_sec"], Field::Seconds, &|stat| {
            Cell::Signed(value(stat).tv_sec)
        });
        values([name, ".tv_nsec"], Field::Nanoseconds, &|stat| {
            Cell::Unsigned(value(stat).tv_nsec.into())
        });
    }

    let extended: Option<Statx> =
        status::call_statx(file, query, StatxMask::BTIME | StatxMask::MNT_ID).ok();
    let birth: Option<Timespec> = extended.and_then(|status| status.btime());
    let mount: Option<u64> = extended.and_then(|status| status.mount_id());
    let statx_only: [([&str; 2], Option<Cell>); 3] = [
        (
            ["st_btim", ".tv_sec"],
            birth.map(|birth| Cell::Signed(birth.tv_sec)),
        ),
        (
            ["st_btim", ".tv_nsec"],
            birth.map(|birth| Cell::Unsigned(birth.tv_nsec.into())),
        ),
        (["mnt_id", ""], mount.map(Cell::Unsigned)),
    ];
    for (label, cell) in &statx_only {
        row(out, *label, &outcomes, &|(abi, _)| {
            cell.filter(|_| *abi == Abi::Statx).unwrap_or(LACKING)
        });
    }
    if disagree {
        out.text("* disagrees with the newest ABI that has the field\n");
    }
    if !steady {
        out.text("note: the file kept changing while it was read\n");
    }
    out.text("\n");
    out.disagreed |= disagree;
}

/// Repeats the calls until two rounds agree, so that a change to the file is not blamed on an ABI.
/// Also returns whether they did.
fn stat_with_all(file: File, query: Query) -> (Vec<Outcome>, bool) {
    let (dirfd, path, flags): (i32, &CStr, AtFlags) = status::locate(file, query);
    let mut outcomes: Vec<Outcome> = Abi::ALL
        .iter()
        .map(|&abi| (abi, Err(Errno::EAGAIN)))
        .collect();
    let steady: bool = (0..ATTEMPTS).any(|_| {
        outcomes.iter_mut().fold(true, |same, (abi, outcome)| {
            let before: Result<Stat, Errno> =
                core::mem::replace(outcome, retry(|| abi.fstatat(dirfd, path, flags)));
            same && before == *outcome
        })
    });
    (outcomes, steady)
}

/// Writes one row, and returns whether its values disagree.
#[inline(never)]
fn row(
    out: &mut Output,
    label: [&str; 2],
    outcomes: &[Outcome],
    cell: &dyn Fn(&Outcome) -> Cell,
) -> bool {
    let spec: &Spec = &Spec {
        width: 20,
        alternate: true,
        ..Spec::PLAIN
    };
    label.iter().for_each(|part| out.text(part));
    out.fill(b' ', 15 - label[0].len() - label[1].len());
    let (mut newest, mut marked, mut disagree): (Option<Cell>, bool, bool) = (None, false, false);
    for outcome in outcomes {
        // The previous column's mark, if it had one, took this space.
        out.text(if marked { " " } else { "  " });
        let cell: Cell = cell(outcome);
        match cell {
            Cell::Unsigned(value) => out.unsigned(spec, value),
            Cell::Signed(value) => out.signed(spec, value),
            Cell::Octal(value) => out.octal(spec, value),
            Cell::Word(word) => out.padded(spec, word.as_bytes()),
        }
        marked = !matches!(cell, Cell::Word(_)) && *newest.get_or_insert(cell) != cell;
        out.text(if marked { "*" } else { "" });
        disagree |= marked;
    }
    out.text("\n");
    disagree
}
