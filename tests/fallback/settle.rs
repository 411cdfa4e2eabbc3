//! Checks that any mixture of requests settles, if the kernel's behaviour stays the same.

use libc::{AT_NO_AUTOMOUNT, AT_STATX_DONT_SYNC, AT_STATX_FORCE_SYNC, EINVAL, ENOSYS, EPERM};

use crate::explore::{self, Phase};
use crate::requests::{self, Case, Choice};
use crate::simulated::SystemCall;
use crate::{Library, guarantees, support};

/// A kernel that lacks something, or a filter.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kernel {
    /// statx rejects these flags.
    Rejects(i32),
    /// statx fails with this errno. Of the older ABIs, each with four functions and `fstatat` first,
    /// that many are missing.
    Blocks(i32, usize),
    /// Only this ABI works, and only with `AT_FDCWD`. Everything else fails with the errno.
    Confines(usize, i32),
}

impl Kernel {
    pub const EMPTY: Kernel = Kernel::Blocks(ENOSYS, usize::MAX);

    pub fn result_of(self, call: SystemCall) -> Option<i32> {
        match (self, call.abi) {
            (Kernel::Rejects(flags), 0) => (call.flags & flags != 0).then_some(-EINVAL),
            (Kernel::Rejects(_), _) => None,
            (Kernel::Confines(only, errno), abi) => {
                (abi != only || call.has_descriptor).then_some(-errno)
            }
            (Kernel::Blocks(errno, _), 0) => Some(-errno),
            (Kernel::Blocks(_, missing), abi) => {
                (4 * abi - 1 - call.function < missing).then_some(-ENOSYS)
            }
        }
    }
}

/// Tries all requests together, and many small mixtures. In a large one, a request that finds
/// everything at once would hide a finding that is lost.
pub fn mixtures(library: &Library) {
    let mut cases: Vec<Case> = requests::with(&[Choice::Automatic], &requests::all());
    let flags = [AT_NO_AUTOMOUNT, AT_STATX_FORCE_SYNC, AT_STATX_DONT_SYNC];
    let rejecting = requests::subsets(&flags).into_iter().map(Kernel::Rejects);
    let blocking = [0, 1, 4, 8].map(|missing| Kernel::Blocks(EPERM, missing));
    let confining = [(0, EPERM), (0, ENOSYS), (1, ENOSYS)].map(|it| Kernel::Confines(it.0, it.1));
    let mut random = support::random();
    for kernel in rejecting.chain(blocking).chain(confining) {
        for size in [cases.len(), 4] {
            random.shuffle(&mut cases);
            cases
                .chunks(size)
                .for_each(|mixture| check(library, kernel, mixture));
        }
    }
}

/// No request may change another's outcome. After one round of the requests, a second must need no
/// further system call.
fn check(library: &Library, kernel: Kernel, mixture: &[Case]) {
    let start = || explore::with(|run| run.start(Phase::Steady(kernel)));
    let request = |case: &Case| {
        explore::with(|run| (run.case, run.steady_calls) = (*case, Vec::new()));
        explore::request(library, case)
    };
    let alone = Vec::from_iter(mixture.iter().inspect(|_| start()).map(request));
    start();
    for (index, case) in mixture.iter().chain(mixture).enumerate() {
        let outcome = request(case);
        assert_eq!(
            outcome,
            alone[index % alone.len()],
            "7: {kernel:?} {case:?}"
        );
        let must_be_settled = outcome.is_ok() && index >= mixture.len();
        explore::with(|run| {
            let calls = &run.steady_calls;
            let is_needed = |it| guarantees::calls_needed(&run.facts, case, it) >= calls.len();
            assert!(
                !must_be_settled || calls.iter().all(is_needed),
                "6: {kernel:?} {case:?} {calls:?}"
            );
        });
    }
}
