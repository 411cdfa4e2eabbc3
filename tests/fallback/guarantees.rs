//! Gives each system call of each request every kind of result, and checks the five guarantees in
//! docs/seccomp.md. The simulated kernel and Miri check the first, which is about memory.

use libc::{AT_NO_AUTOMOUNT, AT_STATX_FORCE_SYNC, EINVAL};

use crate::Library;
use crate::requests::{self, Case, Choice, Function};
use crate::run::{Outcome, Run};
use crate::simulated::{self, Reply, SystemCall};
use crate::types::{Errno, StatxMask};

const TRANSIENT: [Errno; 3] = [Errno::ENOMEM, Errno::EINTR, Errno::EAGAIN];
const LOOKUP: [Errno; 6] = [
    Errno::ENOENT,
    Errno::ENOTDIR,
    Errno::ELOOP,
    Errno::ENAMETOOLONG,
    Errno::EBADF,
    Errno::EOVERFLOW,
];

/// One result of each kind, besides the kernel's own.
const EACH_KIND: [Reply; 9] = [
    Reply::Skipped(0),
    Reply::Skipped(1),
    Reply::Error(Errno::ENOENT),
    Reply::Error(Errno::ENOMEM),
    Reply::Error(Errno::EINVAL),
    Reply::Error(Errno::ENOSYS),
    Reply::Error(Errno::EFAULT),
    Reply::Error(Errno::EPERM),
    Reply::Error(Errno::EACCES),
];

pub fn check(library: &Library) {
    let choices = requests::choices(&library.abis());
    if cfg!(miri) {
        // Miri is slow. This result is the one that leaves a buffer unwritten.
        for case in requests::with(&choices, &requests::few()) {
            explore(library, case, false, &EACH_KIND[..1], &mut Vec::new());
        }
        return;
    }
    for has_worked in [false, true] {
        let explore_all = |arguments: &[requests::Arguments], replies: &[Reply]| {
            for case in requests::with(&choices, arguments) {
                explore(library, case, has_worked, replies, &mut Vec::new());
            }
        };
        explore_all(&requests::few(), &EACH_KIND);
        explore_all(&requests::all(), &[Reply::Error(Errno::ENOSYS)]);
        let errors = (1..=140).chain([4095]).map(Errno::from_raw);
        for reply in errors.map(Reply::Error).chain([Reply::Skipped(-4096)]) {
            explore_all(&requests::few()[..1], &[reply]);
        }
    }
}

/// Runs `case` with `script`, and then with each of `replies` for each later system call.
fn explore(
    library: &Library,
    case: Case,
    has_worked: bool,
    replies: &[Reply],
    script: &mut Vec<Reply>,
) {
    let run = library.run_afresh(case, has_worked, script);
    the_status_is_the_kernels(library, &run);
    a_transient_error_is_returned_at_once(&run);
    later_calls_are_unaffected(library, &run);
    the_system_calls_are_few(library, &run);
    the_result_is_right(library, &run, has_worked);

    let length = script.len();
    for index in length..run.calls.len() {
        for &reply in replies {
            script.resize(index, Reply::Kernel);
            script.push(reply);
            explore(library, case, has_worked, replies, script);
            script.truncate(length);
        }
    }
}

/// The second guarantee.
fn the_status_is_the_kernels(library: &Library, run: &Run) {
    let case = run.case;
    for call in &run.calls {
        if call.is_statx() && case.function != Function::Statx {
            assert_ne!(call.flags & AT_NO_AUTOMOUNT, 0, "{run:#?}");
        }
    }
    let Ok(Outcome { stat, mask }) = run.result else {
        return;
    };
    let last = run.calls.last().unwrap();
    let file = simulated::look_up(case.dirfd, case.path, case.flags);
    assert_eq!((last.reply, last.file), (Reply::Kernel, file), "{run:#?}");
    assert_eq!(
        last.flags & AT_STATX_FORCE_SYNC,
        case.flags & AT_STATX_FORCE_SYNC,
        "{run:#?}"
    );

    let abi = &library.facts[last.abi];
    let expected = simulated::status(abi, file.unwrap(), simulated::ORDINARY_TIMES);
    assert_eq!(stat, expected, "{run:#?}");
    let filled = match abi.abi {
        "statx" => StatxMask::BASIC_STATS | StatxMask::BTIME,
        "oldstat" => StatxMask::BASIC_STATS - StatxMask::BLOCKS,
        _ => StatxMask::BASIC_STATS,
    };
    assert!(mask.is_none_or(|mask| mask == filled), "{run:#?}");
}

/// The third guarantee.
fn a_transient_error_is_returned_at_once(run: &Run) {
    for (index, call) in run.calls.iter().enumerate() {
        if let Some(errno) = call.error().filter(|it| TRANSIENT.contains(it)) {
            assert_eq!(run.calls.len(), index + 1, "{run:#?}");
            assert_eq!(run.result, Err(errno), "{run:#?}");
        }
    }
}

/// The fourth guarantee: the same request, now without interference, goes as in a new process.
fn later_calls_are_unaffected(library: &Library, run: &Run) {
    let later = library.run(run.case, &[], simulated::ORDINARY_TIMES);
    let is_as_afresh = |has_worked| {
        let fresh = library.run_afresh(run.case, has_worked, &[]);
        (fresh.result, &fresh.calls) == (later.result, &later.calls)
    };
    assert!(
        is_as_afresh(true) || is_as_afresh(false),
        "{later:#?} after {run:#?}"
    );
}

/// The fifth guarantee, and which ABIs may be used.
fn the_system_calls_are_few(library: &Library, run: &Run) {
    let used = Vec::from_iter(run.calls.iter().map(|call| library.facts[call.abi].abi));
    match run.case.choice {
        Choice::Pinned(abi) | Choice::Exact(abi) => {
            // An ABI without an `at` form takes two for an empty path.
            assert!(used.len() <= 2, "{run:#?}");
            assert!(used.iter().all(|&it| it == abi.name()), "{run:#?}");
        }
        Choice::Automatic => {
            let abis = Vec::from_iter(run.calls.iter().map(|call| call.abi));
            let allowed: &[&[usize]] = match library.tries_statx(run.case.function) {
                true => &[&[0], &[0, 0], &[0, 1], &[0, 0, 1]],
                false => &[&[1]],
            };
            assert!(allowed.contains(&&abis[..]), "{run:#?}");
        }
    }
    // Android's filter for system processes kills for `lstat64`.
    for call in run.calls.iter().filter(|_| library.is_android) {
        let has_at_form = library.facts[call.abi].numbers[3].is_some();
        assert!(!(has_at_form && call.lacks_dirfd), "{run:#?}");
    }
    // A filter must not be able to tell a probe from the call.
    if let [call, probe, ..] = &run.calls[..] {
        let arguments = |it: &SystemCall| (it.dirfd, it.flags, it.mask);
        assert!(
            !probe.is_statx() || arguments(probe) == arguments(call),
            "{run:#?}"
        );
    }
}

/// The steps under "How the fallback works" in docs/seccomp.md.
fn the_result_is_right(library: &Library, run: &Run, has_worked: bool) {
    let case = run.case;
    let error = run.result.err();
    let errors = Vec::from_iter(run.calls.iter().map(SystemCall::error));
    if case.choice != Choice::Automatic || !library.tries_statx(case.function) {
        if run.calls.iter().all(|call| call.reply == Reply::Kernel) {
            let expected = without_interference(library, case).or(cannot_synchronise(run));
            assert_eq!(error, expected, "{run:#?}");
        }
        return;
    }

    let Some(first) = errors[0] else {
        return assert_eq!((errors.len(), error), (1, None), "{run:#?}");
    };
    let is_final = TRANSIENT.contains(&first) || (has_worked && LOOKUP.contains(&first));
    if is_final || library.facts.len() == 1 {
        return assert_eq!((errors.len(), error), (1, Some(first)), "{run:#?}");
    }
    let needs_probe = ![Errno::ENOSYS, Errno::EPERM].contains(&first);
    assert_eq!(run.calls[1].is_statx(), needs_probe, "{run:#?}");
    if needs_probe && errors[1].is_none() {
        return assert_eq!((errors.len(), error), (2, Some(first)), "{run:#?}");
    }
    if needs_probe && errors[1].is_some_and(|it| TRANSIENT.contains(&it)) {
        return;
    }
    let older = run.calls.last().unwrap();
    let expected = older
        .error()
        .map(|it| if it == Errno::ENOSYS { first } else { it })
        .or(cannot_synchronise(run));
    assert_eq!((older.abi, error), (1, expected), "{run:#?}");
}

/// The error of `statx` if an older ABI has served it, and has ignored `AT_STATX_FORCE_SYNC`.
fn cannot_synchronise(run: &Run) -> Option<Errno> {
    let case = run.case;
    let is_ignored = case.function == Function::Statx
        && case.flags & AT_STATX_FORCE_SYNC != 0
        && case.path == Some(c"")
        && !run.calls.last()?.is_statx();
    is_ignored.then_some(Errno::EINVAL)
}

/// The error of a request that is made with one ABI, if the kernel serves every system call.
fn without_interference(library: &Library, case: Case) -> Option<Errno> {
    let name = match case.choice {
        Choice::Pinned(abi) | Choice::Exact(abi) => abi.name(),
        Choice::Automatic => library.facts[1].abi,
    };
    let Some(abi) = library.facts.iter().find(|it| it.abi == name) else {
        return Some(Errno::ENOSYS);
    };
    let file = simulated::look_up(case.dirfd, case.path, case.flags);
    let lacks_at_form = abi.numbers[3].is_none() && file != Err(EINVAL);
    let first_byte = case.path.and_then(|path| path.to_bytes().first());
    let is_relative = case.dirfd != libc::AT_FDCWD && first_byte.is_some_and(|&it| it != b'/');
    match file {
        _ if lacks_at_form && case.flags & AT_STATX_FORCE_SYNC != 0 => Some(Errno::EINVAL),
        _ if lacks_at_form && is_relative => Some(Errno::ENOSYS),
        _ => file.err().map(Errno::from_raw),
    }
}
