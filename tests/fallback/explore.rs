//! Makes every request in every state, with every sequence of results.
//!
//! A run makes one request. When the library first reads one of its variables, the run picks one of
//! the values that any run has stored there. When it makes a system call, the run picks a result.
//! Every combination of picks is run, again and again until no new value appears. That covers every
//! state that one thread can reach, and also the mixtures that several threads can leave behind.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::LazyLock;
use std::thread;

use libc::{EACCES, EAGAIN, EBADF, EFAULT, EINTR, EINVAL, ELOOP, ENAMETOOLONG, ENOENT, ENOMEM};
use libc::{ENOSYS, ENOTDIR, EOVERFLOW, EPERM};

use crate::Library;
use crate::facts::{self, Facts};
use crate::guarantees::{Checker, Findings, Outcome};
use crate::requests::{self, Case, Choice, Function};
use crate::settle::{self, Kernel};
use crate::simulated::SystemCall;
use crate::support::{only, target};
use crate::types::{Abi, Stat};

/// Besides the kernel's own result: a success with nothing written, a positive value, and errors.
const RESULTS: [i32; 9] = [
    0, 1, -ENOENT, -EBADF, -ENOMEM, -EINVAL, -ENOSYS, -EPERM, -EFAULT,
];

/// Each of these is mixed only with `EINVAL` and `ENOSYS`. They are the other errnos that the library
/// names, some that it does not, and the values at the ends of a byte and of the range of errnos.
const RARE_RESULTS: [i32; 13] = [
    -EINTR,
    -EAGAIN,
    -ENOTDIR,
    -ELOOP,
    -ENAMETOOLONG,
    -EOVERFLOW,
    -EACCES,
    -134,
    -255,
    -256,
    -4095,
    -4096,
    i32::MAX,
];

/// Miri and qemu-user are too slow for all runs, so there each distinct system call gets each
/// result only once. That still reaches every branch of the library.
static IS_SUBSET: LazyLock<bool> = LazyLock::new(|| cfg!(miri) || target::is_inside_qemu());

/// One of the library's variables.
struct Variable {
    address: usize,
    /// Each value that it can have, with what had been found out every time that it was stored.
    values: Vec<(u16, Findings)>,
    /// Its value in this run, once that is picked or stored.
    current: Option<u16>,
}

/// A place where a run picks.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Point {
    /// A variable, the number of its values, whether `stat` is called, and the last result.
    Load(usize, usize, bool, Option<i32>),
    /// A system call, and what tells it apart from an equal one.
    Call(SystemCall, [usize; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Pinning,
    Calling,
    /// Repeating a successful request, while the kernel's behaviour stays the same.
    Repeating,
    Steady(Kernel),
}

pub struct Run {
    pub facts: Rc<[Facts]>,
    /// The ABI and the function of each system call number.
    pub numbers: BTreeMap<usize, (usize, usize)>,
    pub case: Case,
    pub pointer: Option<*mut ()>,
    /// The system calls of a request in the steady phase.
    pub steady_calls: Vec<SystemCall>,
    results: Vec<i32>,
    variables: Vec<Variable>,
    /// Each variable, with a value that it had and the one that replaced it.
    changes: BTreeSet<(usize, u16, u16)>,
    has_new_value: bool,
    phase: Phase,
    checker: Checker,
    /// Each pick of this run and the number of its alternatives, and how many have been used.
    picks: Vec<(usize, usize)>,
    used: usize,
    /// Whether the state has changed since the last system call.
    has_stored: bool,
    /// Whether it has changed at all in this run.
    has_changed: bool,
    /// Whether the rest of this run has been explored before.
    is_known: bool,
    /// The points from which the alternatives have been explored.
    explored: BTreeSet<Point>,
}

thread_local! {
    static RUN: RefCell<Option<Run>> = const { RefCell::new(None) };
}

pub fn with<T>(work: impl FnOnce(&mut Run) -> T) -> T {
    RUN.with_borrow_mut(|run| work(run.as_mut().unwrap()))
}

impl Run {
    /// Starts in a fresh process.
    pub fn start(&mut self, phase: Phase) {
        (self.used, self.pointer, self.phase) = (0, None, phase);
        self.variables.iter_mut().for_each(|it| it.current = None);
        self.checker.restart();
    }

    /// Picks one of `count` alternatives. If `point` was explored before, that is only the first.
    fn pick(&mut self, count: usize, point: Option<Point>) -> usize {
        if self.used == self.picks.len() {
            let is_new = count > 1 && point.is_none_or(|point| self.explored.insert(point));
            self.picks.push((0, if is_new { count } else { 1 }));
        }
        self.used += 1;
        self.picks[self.used - 1].0
    }

    /// Moves to the next combination of picks, if there is one.
    fn advance(&mut self) -> bool {
        while let Some((pick, count)) = self.picks.pop() {
            if pick + 1 < count {
                self.picks.push((pick + 1, count));
                return true;
            }
        }
        false
    }

    fn variable(&mut self, address: usize, initial: u16) -> usize {
        let mut index = 0;
        while index < self.variables.len() && self.variables[index].address != address {
            index += 1;
        }
        if index == self.variables.len() {
            let (values, current) = (vec![(initial, Findings::NONE)], None);
            self.variables.push(Variable {
                address,
                values,
                current,
            });
        }
        index
    }

    pub fn load(&mut self, address: usize, initial: u16) -> u16 {
        let index = self.variable(address, initial);
        if let Some(value) = self.variables[index].current {
            return value;
        }
        if let Phase::Steady(_) = self.phase {
            return initial;
        }
        let count = self.variables[index].values.len();
        let last = self.checker.last().and_then(|(_, injected)| injected);
        let point = Point::Load(index, count, self.case.function == Function::Stat, last);
        let pick = self.pick(count, IS_SUBSET.then_some(point));
        let (value, findings) = self.variables[index].values[pick];
        self.variables[index].current = Some(value);
        self.checker.recall(findings);
        value
    }

    pub fn store(&mut self, address: usize, initial: u16, value: u16) {
        let index = self.variable(address, initial);
        let variable = &mut self.variables[index];
        let before = variable.current.replace(value);
        self.has_stored |= before != Some(value);
        self.has_changed |= self.has_stored;
        if let Phase::Pinning | Phase::Steady(_) = self.phase {
            return;
        }
        self.changes.insert((
            index,
            before.expect("6: it overwrites what it has not read"),
            value,
        ));
        let findings = self.checker.findings_to_store();
        match variable.values.iter_mut().find(|known| known.0 == value) {
            Some((_, known)) => self.has_new_value |= known.intersect(findings),
            None => {
                variable.values.push((value, findings));
                self.has_new_value = true;
            }
        }
    }

    /// What `call` returns instead of the kernel's own result, if anything.
    pub fn result_of(&mut self, call: SystemCall) -> Option<i32> {
        if let Phase::Steady(kernel) = self.phase {
            self.steady_calls.push(call);
            assert!(self.steady_calls.len() < 100, "5: it does not end");
            return kernel.result_of(call);
        }
        if self.phase == Phase::Repeating {
            return self.checker.repeat(call);
        }
        // What follows a change of state or of ABI is explored once for each summary of the run,
        // and not for every way of getting there. Runs that start in the new state cover it again.
        let count = 1 + self.results.len();
        let pick = if *IS_SUBSET {
            let after_probe = self.checker.last().is_some_and(|(last, _)| last.is_probe);
            self.pick(count, Some(Point::Call(call, [after_probe.into(); 2])))
        } else {
            let has_moved = self
                .checker
                .last()
                .is_some_and(|(last, _)| last.abi != call.abi);
            let point =
                (self.has_stored || has_moved).then(|| Point::Call(call, self.checker.summary()));
            let pick = self.pick(if self.is_known { 1 } else { count }, point);
            (self.has_stored, self.is_known) = (false, self.picks[self.used - 1].1 == 1);
            pick
        };
        let result = pick.checked_sub(1).map(|index| self.results[index]);
        self.checker.observe(call, result);
        result
    }
}

/// Shows the run that failed.
struct Report;

impl Drop for Report {
    fn drop(&mut self) {
        if thread::panicking() {
            with(|run| eprintln!("{:?}", run.checker));
        }
    }
}

pub fn request(library: &Library, case: &Case) -> Outcome {
    let basic = |status: Stat| (status, None);
    match (case.choice, case.function) {
        (Choice::Exact(abi), _) => (library.stat_with)(abi, case.request()).map(basic),
        (_, Function::Statx) => (library.statx)(case.request()).map(|it| (it.into(), Some(it))),
        _ => (library.stat)(case.request()).map(basic),
    }
}

/// Makes and checks one run, and returns the number of its system calls.
fn run(library: &Library, case: &Case) -> usize {
    let _report = Report;
    with(|run| run.start(Phase::Pinning));
    if let Choice::Pinned(abi) = case.choice {
        assert_eq!((library.pin)(abi), Ok(()));
    }
    with(|run| run.phase = Phase::Calling);
    with(|run| (run.has_stored, run.has_changed, run.is_known) = (false, false, false));
    let is_stat = case.function == Function::Stat && !matches!(case.choice, Choice::Exact(_));
    let current = is_stat.then(library.current);
    let outcome = request(library, case);
    with(|run| run.checker.check_outcome(&outcome, current));
    if outcome.is_ok() {
        with(|run| run.phase = Phase::Repeating);
        assert_eq!(request(library, case), outcome, "6: it does not settle");
    } else if let Some(tried) = with(|run| run.checker.tried_in_vain().filter(|_| run.has_changed))
    {
        // If every ABI is missing, the request tries each that the state still allows.
        with(|run| (run.phase, run.steady_calls) = (Phase::Steady(Kernel::EMPTY), Vec::new()));
        request(library, case).unwrap_err();
        let next = with(|run| BTreeSet::from_iter(run.steady_calls.iter().map(|it| it.abi)));
        assert!(next.is_superset(&tried), "7: it now tries only {next:?}");
    }
    with(|run| run.checker.count())
}

/// Explores `library` with the usual results, or else with `the_rest`. Its longest call must make
/// exactly `most_calls` system calls.
pub fn explore(library: &Library, most_calls: usize, the_rest: bool) {
    require!(only(
        !the_rest || !*IS_SUBSET,
        "native runs; it is too slow here"
    ));
    let facts: Rc<[Facts]> = facts::of(library.architecture).into();
    let abis = Vec::from_iter(facts.iter().map(|it| it.abi.parse::<Abi>().unwrap()));
    let choices = requests::choices(&abis);
    let few = requests::with(&choices, &requests::few());
    let mut numbers = BTreeMap::new();
    for (abi, facts) in facts.iter().enumerate() {
        for (function, number) in facts.numbers.iter().enumerate() {
            numbers.extend(number.map(|number| (number, (abi, function))));
        }
    }
    let checker = |case: Case| Checker::new(facts.clone(), library.stat_abi, case, most_calls);
    let explore = |cases: &[Case], results: &[i32]| {
        RUN.set(Some(Run {
            facts: facts.clone(),
            numbers: numbers.clone(),
            case: cases[0],
            pointer: None,
            steady_calls: Vec::new(),
            results: results.into(),
            variables: Vec::new(),
            changes: BTreeSet::new(),
            has_new_value: false,
            phase: Phase::Pinning,
            checker: checker(cases[0]),
            picks: Vec::new(),
            used: 0,
            has_stored: false,
            has_changed: false,
            is_known: false,
            explored: BTreeSet::new(),
        }));
        until_nothing_is_new(library, cases, checker)
    };
    if !the_rest {
        let longest = explore(&few, &RESULTS);
        assert!(longest == most_calls || *IS_SUBSET, "5: the longest call");
        for abi in [Abi::Stat64, Abi::Newstat, Abi::Oldstat] {
            assert_eq!((library.pin)(abi).is_ok(), abis.contains(&abi));
        }
        return;
    }
    explore(
        &requests::with(&choices, &requests::all()),
        &[-EINVAL, -ENOSYS],
    );
    for rare in RARE_RESULTS {
        explore(&few, &[-EINVAL, -ENOSYS, rare]);
    }
    settle::mixtures(library);
}

/// Makes every run of every case, and returns the most system calls that one made.
fn until_nothing_is_new(
    library: &Library,
    cases: &[Case],
    checker: impl Fn(Case) -> Checker,
) -> usize {
    let (mut runs, mut longest, mut unchanged) = (0, 0, 0);
    for case in cases.iter().cycle() {
        with(|run| (run.case, run.checker, run.has_new_value) = (*case, checker(*case), false));
        loop {
            (runs, longest) = (runs + 1, longest.max(run(library, case)));
            if !with(Run::advance) {
                break;
            }
        }
        if !*IS_SUBSET {
            with(|run| run.explored.clear());
        }
        unchanged = if with(|run| run.has_new_value) {
            0
        } else {
            unchanged + 1
        };
        if unchanged == cases.len() {
            break;
        }
    }
    with(|run| {
        for &(index, before, after) in run.changes.iter().filter(|_| !*IS_SUBSET) {
            let values = &run.variables[index].values;
            let findings = |value| values.iter().find(|it| it.0 == value).unwrap().1;
            let is_lost = findings(before).intersect(findings(after));
            assert!(
                !is_lost,
                "6: {after:#x} loses a finding of {before:#x}: {values:?}"
            );
        }
    });
    println!("{runs} runs of {} requests", cases.len());
    longest
}
