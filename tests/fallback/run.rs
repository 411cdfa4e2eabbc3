//! Makes one call of the library, and records its system calls.

use libc::AT_FDCWD;

use crate::Library;
use crate::requests::{Case, Choice, Function};
use crate::simulated::{self, Kernel, Reply, SystemCall, Times};
use crate::types::{Abi, Errno, Stat, StatxMask};

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Outcome {
    pub stat: Stat,
    /// Only `statx` returns one.
    pub mask: Option<StatxMask>,
}

#[derive(Debug)]
pub struct Run {
    pub case: Case,
    pub calls: Vec<SystemCall>,
    pub result: Result<Outcome, Errno>,
}

impl Library {
    pub fn abis(&self) -> Vec<Abi> {
        let names = self.facts.iter().map(|it| it.abi);
        names.map(|name| name.parse().unwrap()).collect()
    }

    /// Whether `function` starts with statx if nothing is pinned.
    pub fn tries_statx(&self, function: Function) -> bool {
        !self.is_android && (function == Function::Statx || self.prefers_statx)
    }

    /// Makes the call in the library's present state. Its system calls get the replies in `script`,
    /// and after those the kernel's own.
    pub fn run(&self, case: Case, script: &[Reply], times: Times) -> Run {
        let kernel = Kernel {
            facts: self.facts.clone(),
            script: script.to_vec(),
            path: case.path,
            times,
            calls: Vec::new(),
        };
        let basic = |stat| Outcome { stat, mask: None };
        let (result, calls) = simulated::with(kernel, || match (case.choice, case.function) {
            (Choice::Exact(abi), _) => (self.stat_with)(abi, case.request()).map(basic),
            (_, Function::Statx) => (self.statx)(case.request()).map(|status| Outcome {
                stat: status.stat,
                mask: Some(status.mask),
            }),
            _ => (self.stat)(case.request()).map(basic),
        });
        Run {
            case,
            calls,
            result,
        }
    }

    /// Puts the library in the state of a new process that has made `choice`.
    pub fn start(&self, choice: Choice, statx_has_worked: bool) {
        (self.reset)();
        if statx_has_worked {
            let case = Case::new(Choice::Automatic, Function::Statx, AT_FDCWD, Some(c"/"), 0);
            self.run(case, &[], simulated::ORDINARY_TIMES)
                .result
                .unwrap();
        }
        let expected = match choice {
            Choice::Pinned(abi) => (self.pin)(abi).map(|()| abi.name()).unwrap(),
            _ => self.facts[usize::from(!self.tries_statx(Function::Stat))].abi,
        };
        assert_eq!((self.current)().name(), expected);
    }

    /// Makes the call as in a new process.
    pub fn run_afresh(&self, case: Case, statx_has_worked: bool, script: &[Reply]) -> Run {
        self.start(case.choice, statx_has_worked);
        self.run(case, script, simulated::ORDINARY_TIMES)
    }
}
