//! Keeps how each suite went, for the table at the end.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, ensure};

use crate::arch::Arch;
use crate::shell::step;

/// The table's columns.
const SUITES: [&str; 13] = [
    "headers", "library", "kernel", "release", "gvisor", "command", "c", "debian", "programs",
    "flags", "miri", "host", "package",
];

/// What the test harness puts before the number of tests that passed.
const PASSED: &str = "test result: ok. ";

/// What tests/support/skip.rs puts before a note.
const NOTE: &str = "note: ";

#[derive(Default)]
pub struct Results(Mutex<Tally>);

/// What comes before the reason in the note of a skipped test.
const SKIPPED: &str = "SKIPPED: ";

/// The runs of one suite for one architecture.
#[derive(Default)]
struct Cell {
    passed: usize,
    skipped: usize,
    has_failed: bool,
}

#[derive(Default)]
struct Tally {
    cells: BTreeMap<(&'static str, &'static str), Cell>,
    /// Emulators' faults and the like, with the architectures that met them.
    notes: BTreeMap<String, BTreeSet<&'static str>>,
    /// For each test and architecture, why it was skipped; or `None` once it has run.
    tests: BTreeMap<String, BTreeMap<&'static str, Option<String>>>,
}

impl Tally {
    /// Adds what a successful run has `printed`.
    fn add(&mut self, arch: &'static str, suite: &'static str, printed: &str) -> Result<()> {
        let mut passed: usize = 0;
        let mut names: BTreeSet<&str> = BTreeSet::new();
        let mut ignored: BTreeSet<&str> = BTreeSet::new();
        let mut skipped: BTreeMap<&str, &str> = BTreeMap::new();
        for line in printed.lines() {
            if let Some((_, rest)) = line.split_once(PASSED) {
                passed += rest.split(' ').next().unwrap_or(rest).parse::<usize>()?;
            }
            if let Some((name, end)) = line
                .strip_prefix("test ")
                .and_then(|it| it.split_once(" ... "))
            {
                names.insert(name);
                ignored.extend(end.starts_with("ignored").then_some(name));
            }
            if let Some((name, text)) = line.split_once(NOTE).and_then(|it| it.1.split_once(": ")) {
                match text.strip_prefix(SKIPPED) {
                    Some(reason) => _ = skipped.insert(name, reason),
                    None => _ = self.notes.entry(text.into()).or_default().insert(arch),
                }
            }
        }
        // The harness counts a skipped test as passed.
        ensure!(passed > skipped.len(), "no test ran:\n{printed}");
        let cell: &mut Cell = self.cells.entry((arch, suite)).or_default();
        cell.passed += passed - skipped.len();
        cell.skipped += skipped.len() + ignored.len();
        skipped.extend(ignored.into_iter().map(|name| (name, "it is ignored")));
        for name in names {
            let runs = self.tests.entry(name.into()).or_default();
            match skipped.get(name) {
                Some(&reason) => _ = runs.entry(arch).or_insert(Some(reason.into())),
                None => _ = runs.insert(arch, None),
            }
        }
        Ok(())
    }

    /// The tests that ran on no architecture.
    fn unrun(&self) -> Vec<&str> {
        let unrun = self
            .tests
            .iter()
            .filter(|it| it.1.values().all(Option::is_some));
        unrun.map(|it| it.0.as_str()).collect()
    }
}

impl Results {
    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `work`, which runs `suite`. A failure is printed and kept, and the job goes on.
    pub fn run(
        &self,
        arch: &Arch,
        suite: &'static str,
        how: &str,
        work: impl FnOnce() -> Result<String>,
    ) {
        let count = || work().and_then(|printed| self.tally().add(arch.name, suite, &printed));
        if let Err(error) = step(&format!("{}: {suite}, {how}", arch.name), count) {
            self.tally()
                .cells
                .entry((arch.name, suite))
                .or_default()
                .has_failed = true;
            eprintln!("{error:#}");
        }
    }

    /// The same for `work` that is one test itself.
    pub fn check(
        &self,
        arch: &Arch,
        suite: &'static str,
        how: &str,
        work: impl FnOnce() -> Result<()>,
    ) {
        self.run(arch, suite, how, || work().map(|()| format!("{PASSED}1")));
    }

    pub fn print(&self, archs: &[&Arch]) {
        let tally = self.tally();
        let mut notes: BTreeMap<String, BTreeSet<&str>> = tally.notes.clone();
        for (name, runs) in &tally.tests {
            for (&arch, reason) in runs {
                if let Some(reason) = reason.as_ref().filter(|it| it.starts_with("it needs")) {
                    notes
                        .entry(format!("{name} never ran: {reason}"))
                        .or_default()
                        .insert(arch);
                }
            }
        }
        println!();
        for (note, archs) in notes {
            println!("{}: {note}", Vec::from_iter(archs).join(", "));
        }
        tally
            .unrun()
            .iter()
            .for_each(|name| println!("ran nowhere: {name}"));
        println!(
            "\npassed/skipped{}",
            SUITES.map(|suite| format!("{suite:>9}")).concat()
        );
        for arch in archs {
            let cells = SUITES.map(|suite| match tally.cells.get(&(arch.name, suite)) {
                Some(cell) if cell.has_failed => "FAILED".into(),
                Some(cell) => format!("{}/{}", cell.passed, cell.skipped),
                None => "-".into(),
            });
            println!(
                "{:14}{}",
                arch.name,
                cells.map(|cell| format!("{cell:>9}")).concat()
            );
        }
        let total = |count: fn(&Cell) -> usize| tally.cells.values().map(count).sum::<usize>();
        let failed: usize = total(|it| it.has_failed.into());
        println!(
            "\n{} passed, {failed} failed, {} skipped",
            total(|it| it.passed),
            total(|it| it.skipped)
        );
    }

    /// If the run `is_complete`, every test must have run somewhere.
    pub fn verdict(&self, is_complete: bool) -> Result<()> {
        let tally = self.tally();
        let has_failed: bool = tally.cells.values().any(|cell| cell.has_failed);
        ensure!(!has_failed, "a suite failed; its output is above");
        ensure!(
            !is_complete || tally.unrun().is_empty(),
            "some tests ran nowhere"
        );
        Ok(())
    }
}
