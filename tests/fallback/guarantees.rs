//! Checks one run against the guarantees in docs/seccomp.md. A message starts with the number of
//! the guarantee. The first is checked by the simulated kernel.
//!
//! This knows nothing about the library's variables. It notes what the system calls have shown, and
//! a stored value passes that on to the runs that load it.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

use libc::{AT_NO_AUTOMOUNT, EAGAIN, EBADF, EFAULT, EINTR, EINVAL, ENOENT, ENOMEM, ENOSYS};
use libc::{ELOOP, ENAMETOOLONG, ENOTDIR, EOVERFLOW};

use crate::facts::Facts;
use crate::requests::{Case, Choice, Function, MASK};
use crate::simulated::{self, SystemCall};
use crate::types::{Abi, Errno, Stat, Statx, StatxMask};

const SYNC: i32 = libc::AT_STATX_FORCE_SYNC | libc::AT_STATX_DONT_SYNC;
const OPTIONAL: i32 = SYNC | AT_NO_AUTOMOUNT;
const LOOKUP_ERRORS: [i32; 6] = [ENOENT, ENOTDIR, ELOOP, ENAMETOOLONG, EBADF, EOVERFLOW];

pub type Outcome = Result<(Stat, Option<Statx>), Errno>;

/// What system calls have shown.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Findings {
    statx_works: bool,
    /// The errno with which statx is blocked, or 0.
    statx_block: i32,
    /// The flags that statx rejects.
    rejected: i32,
    /// For each older ABI, the functions that it lacks.
    missing: u16,
}

impl Findings {
    pub const NONE: Findings = Findings {
        statx_works: false,
        statx_block: 0,
        rejected: 0,
        missing: 0,
    };

    /// Keeps what `other` has too, and returns whether that changed anything.
    pub fn intersect(&mut self, other: Findings) -> bool {
        let before = *self;
        self.statx_works &= other.statx_works;
        if self.statx_block != other.statx_block {
            self.statx_block = 0;
        }
        self.rejected &= other.rejected;
        self.missing &= other.missing;
        *self != before
    }
}

/// A system call, and what it returned instead of the kernel's own result.
#[derive(Clone, Copy, Debug)]
struct Event {
    call: SystemCall,
    injected: Option<i32>,
}

impl Event {
    /// A success with nothing written is `Ok`, which confirms nothing about an older ABI.
    fn returned(&self) -> Result<(), i32> {
        match self.injected {
            None => self.call.file.and(Ok(())),
            Some(0) => Ok(()),
            Some(1.. | ..-4095) => Err(ENOSYS),
            Some(negated) => Err(-negated),
        }
    }

    /// The file that it described, or the error that it amounts to.
    fn result(&self) -> Result<u8, i32> {
        self.returned()?;
        self.injected.map_or(self.call.file, |_| Err(ENOSYS))
    }

    fn is_transient(&self) -> bool {
        matches!(self.returned(), Err(ENOMEM | EINTR | EAGAIN))
    }
}

pub struct Checker {
    facts: Rc<[Facts]>,
    case: Case,
    /// The ABIs that the request may use, as a range of `facts`.
    abis: std::ops::Range<usize>,
    most_calls: usize,
    events: Vec<Event>,
    /// The last of them that was not a probe.
    attempt: Option<Event>,
    findings: Findings,
    /// The attempt's optional flags that are yet to be probed, if statx works without them.
    suspect_flags: i32,
    repeated_calls: usize,
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:?}\n{:?}", self.case, self.findings)?;
        self.events
            .iter()
            .try_for_each(|event| writeln!(f, "{event:?}"))
    }
}

impl Checker {
    pub fn new(facts: Rc<[Facts]>, stat_abi: Option<Abi>, case: Case, most_calls: usize) -> Self {
        let only = match case.choice {
            Choice::Pinned(abi) | Choice::Exact(abi) => Some(abi),
            Choice::Automatic => stat_abi.filter(|_| case.function != Function::Statx),
        };
        let abis = match only.map(|abi| facts.iter().position(|it| it.abi == abi.name())) {
            None => 0..facts.len(),
            Some(Some(index)) => index..index + 1,
            Some(None) => 0..0,
        };
        Checker {
            facts,
            case,
            abis,
            most_calls,
            events: Vec::new(),
            attempt: None,
            findings: Findings::NONE,
            suspect_flags: 0,
            repeated_calls: 0,
        }
    }

    pub fn restart(&mut self) {
        self.events.clear();
        (self.attempt, self.findings, self.repeated_calls) = (None, Findings::NONE, 0);
    }

    pub fn count(&self) -> usize {
        self.events.len()
    }

    /// The number of system calls, and the first one's ABI.
    pub fn summary(&self) -> [usize; 2] {
        let first = self.events.first().map_or(0, |it| it.call.abi);
        [self.count(), first]
    }

    pub fn last(&self) -> Option<(SystemCall, Option<i32>)> {
        self.events.last().map(|event| (event.call, event.injected))
    }

    /// Adds what an earlier call found.
    pub fn recall(&mut self, earlier: Findings) {
        self.findings.statx_works |= earlier.statx_works;
        if self.findings.statx_block == 0 {
            self.findings.statx_block = earlier.statx_block;
        }
        self.findings.rejected |= earlier.rejected;
        self.findings.missing |= earlier.missing;
    }

    pub fn findings_to_store(&self) -> Findings {
        let is_transient = self.events.last().is_some_and(Event::is_transient);
        assert!(!is_transient, "3: a transient error changes the state");
        self.findings
    }

    /// The ABIs that the request tried, if the last of them did not reach the file system.
    pub fn tried_in_vain(&self) -> Option<BTreeSet<usize>> {
        let errno = self.expected().err()?;
        let was_served = LOOKUP_ERRORS.contains(&errno) && self.attempt?.result() == Err(errno);
        (!was_served).then(|| self.events.iter().map(|it| it.call.abi).collect())
    }

    /// The bit of `Findings::missing` for this request's function in `abi`.
    fn missing_bit(&self, abi: usize) -> u16 {
        1 << (4 * abi + (self.case.function as usize).min(3))
    }

    fn is_blocked(&self, abi: usize) -> bool {
        match abi {
            0 => self.findings.statx_block != 0,
            _ => self.findings.missing & self.missing_bit(abi) != 0,
        }
    }

    /// Whether `abi` has to emulate this request's `fstatat`.
    fn is_emulated(&self, abi: usize) -> bool {
        self.case.function as usize >= 3 && self.facts[abi].numbers[3].is_none()
    }

    /// Checks a system call as it is made.
    pub fn observe(&mut self, call: SystemCall, injected: Option<i32>) {
        assert!(
            self.events.len() < self.most_calls,
            "5: too many system calls"
        );
        let is_transient = self.events.last().is_some_and(Event::is_transient);
        assert!(!is_transient, "3: a system call follows a transient error");
        let event = Event { call, injected };
        self.events.push(event);
        assert!(
            self.abis.contains(&call.abi),
            "4: another ABI than the one chosen"
        );
        for newer in self.abis.start..call.abi {
            assert!(
                self.is_blocked(newer),
                "4: no probe has confirmed the block"
            );
        }
        if call.abi == 0 {
            // Only the last probe before the fallback counts.
            self.findings.statx_block = 0;
        }
        if call.is_probe {
            return self.observe_probe(event);
        }
        (self.attempt, self.suspect_flags) = (Some(event), 0);
        if call.abi == 0 {
            let (wanted, mask) = match self.case.function {
                Function::Statx => (self.case.flags, MASK),
                _ => (self.case.flags | AT_NO_AUTOMOUNT, libc::STATX_BASIC_STATS),
            };
            let flags = wanted & !self.findings.rejected;
            assert_eq!((call.flags, call.mask), (flags, mask), "2: flags and mask");
            self.findings.statx_works |= event.result().is_ok();
        } else {
            assert_eq!(call.flags & AT_NO_AUTOMOUNT, 0, "gVisor rejects this flag");
            // People write filters from the table of system calls in docs/seccomp.md.
            let (facts, own) = (&self.facts[call.abi], (self.case.function as usize).min(3));
            let has_newfstatat = facts.abi == "newstat" && facts.numbers[3].is_some();
            let uses_fstatat = facts.numbers[own].is_none() || (has_newfstatat && own != 2);
            let listed = if uses_fstatat { 3 } else { own };
            assert!(
                call.function == listed || self.is_emulated(call.abi),
                "another system call"
            );
        }
    }

    fn observe_probe(&mut self, probe: Event) {
        let attempt = self.attempt.expect("a probe comes first");
        let (call, flags) = (probe.call, probe.call.flags & OPTIONAL);
        assert!(call.file.is_err(), "a probe reaches a file");
        assert!(
            call.abi == attempt.call.abi
                && (call.function == attempt.call.function || self.is_emulated(call.abi)),
            "4: a probe of another system call"
        );
        let is_for_a_flag = flags & self.suspect_flags != 0;
        self.suspect_flags &= !flags;
        // After EINVAL, the first probe asks whether statx works without the optional flags.
        let is_first = !self.events[self.events.len() - 2].call.is_probe;
        if call.abi == 0 && !is_for_a_flag && !(is_first && attempt.result() == Err(EINVAL)) {
            assert_eq!(
                flags,
                attempt.call.flags & OPTIONAL,
                "4: a probe with other flags"
            );
        }
        match (probe.returned(), attempt.result()) {
            _ if probe.is_transient() => {}
            (Err(ENOSYS), _) if call.abi > 0 => self.findings.missing |= self.missing_bit(call.abi),
            _ if call.abi > 0 => {}
            (Err(EINVAL), _) if is_for_a_flag => self.findings.rejected |= flags,
            _ if is_for_a_flag => {}
            (Err(errno @ (EINVAL | EBADF)), failure) if failure != Err(errno) => {
                if (flags, errno) == (0, EBADF) {
                    self.suspect_flags = attempt.call.flags & OPTIONAL;
                }
                self.findings.statx_works = true;
            }
            // A filter blocks the probe, but the attempt has reached the file system.
            (Err(errno), Err(failure)) if errno != failure && LOOKUP_ERRORS.contains(&failure) => {
                self.findings.statx_works = true;
            }
            (_, failure) => self.findings.statx_block = failure.unwrap_err(),
        }
    }

    /// Checks what the request returned. `current` is what `Abi::current` said before it.
    pub fn check_outcome(&self, outcome: &Outcome, current: Option<Abi>) {
        if let Some(abi) = current {
            assert_eq!(abi.name(), self.facts[self.events[0].call.abi].abi);
        }
        let expected = self.expected();
        assert_eq!(
            outcome.map(|(status, _)| status).map_err(Errno::raw),
            expected.map(|(abi, file)| simulated::status(&self.facts[abi], file)),
            "2: the outcome"
        );
        if let (Ok((status, Some(extended))), Ok((abi @ 1.., _))) = (outcome, expected) {
            let mask = if self.facts[abi].abi == "oldstat" {
                0x3ff
            } else {
                0x7ff
            };
            let basic = Statx::new(*status).with_mask(StatxMask::from_bits_retain(mask));
            assert_eq!(*extended, basic, "2: a field that the kernel did not write");
        }
    }

    /// The ABI and the file whose status must be returned, or the errno.
    fn expected(&self) -> Result<(usize, u8), i32> {
        let Case {
            dirfd, path, flags, ..
        } = self.case;
        let file = simulated::look_up(dirfd, path, flags);
        if let Some(last) = self.events.last().filter(|last| last.is_transient()) {
            return Err(last.result().unwrap_err());
        }
        let usable = self
            .abis
            .clone()
            .find(|&abi| self.abis.len() == 1 || !self.is_blocked(abi));
        let Some(abi) = usable else {
            return Err(match self.abis.len() {
                0 => ENOSYS,
                _ => self.findings.statx_block,
            });
        };
        if self.is_emulated(abi) && file == Err(EINVAL) {
            return Err(EINVAL);
        }
        let attempt = self.attempt.filter(|it| it.call.abi == abi);
        let attempt = attempt.expect("the newest ABI that may work was not tried");
        let mut result = attempt.result();
        if self.is_emulated(abi) && !matches!(attempt.returned(), Err(EFAULT | ENOSYS)) {
            match path.map(|path| path.to_bytes().first()) {
                None => result = Err(EFAULT),
                Some(Some(&first)) if first != b'/' && dirfd != libc::AT_FDCWD => {
                    result = Err(ENOSYS)
                }
                Some(None) if file.is_ok() => assert_eq!(attempt.call.file, file, "2: the file"),
                _ => {}
            }
        }
        match result {
            Ok(described) => assert_eq!(Ok(described), file, "2: another file"),
            Err(errno) => self.check_probed(attempt, errno),
        }
        Ok((abi, result?))
    }

    /// Checks that the library looked for a block exactly if `errno` could be one.
    fn check_probed(&self, attempt: Event, errno: i32) {
        let last = self.events[self.events.len() - 1].call;
        let may_be_blocked = self.abis.len() > 1
            && match attempt.call.abi {
                0 => !LOOKUP_ERRORS.contains(&errno) || !self.findings.statx_works,
                _ => errno == ENOSYS,
            };
        let may_be_a_flag = errno == EINVAL && attempt.call.flags & OPTIONAL != 0;
        if may_be_blocked || may_be_a_flag {
            assert!(last.is_probe, "4: it gives up without a probe");
            assert!(
                !may_be_blocked || last.file != Err(errno),
                "4: a filter would pass the probe"
            );
        } else if last.is_probe {
            // This was the probe that found statx working.
            assert!(last.abi == 0 && self.abis.len() > 1, "a needless probe");
        }
    }

    /// Checks a system call of the repeated request, and returns what it returned before.
    pub fn repeat(&mut self, call: SystemCall) -> Option<i32> {
        self.repeated_calls += 1;
        assert!(
            self.repeated_calls <= calls_needed(&self.facts, &self.case, &call),
            "6: {call:?}"
        );
        self.events
            .iter()
            .rfind(|event| event.call == call)?
            .injected
    }
}

/// The system calls of a successful request that makes `call`, once the library has settled.
pub fn calls_needed(facts: &[Facts], case: &Case, call: &SystemCall) -> usize {
    let is_emulated = case.function as usize >= 3 && facts[call.abi].numbers[3].is_none();
    let is_empty = case.path.is_some_and(|path| path.is_empty());
    1 + usize::from((is_emulated && is_empty) || (call.abi > 0 && case.flags & SYNC != 0))
}
