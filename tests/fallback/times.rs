//! Each boundary of the rule for 32-bit seconds, with the fallback and with each pinned ABI.

use libc::AT_FDCWD;

use crate::Library;
use crate::requests::{self, Case, Choice, Function};
use crate::simulated::{Reply, Times};
use crate::types::{Errno, StatxMask, Timespec};

const DAY: i64 = 86_400;
/// The last second that fits in an `i32`, in January 2038.
const LAST: i64 = (1 << 31) - 1;
const YEAR_2020: i64 = 1_577_836_800;
const YEAR_2040: i64 = 2_208_988_800;

/// Whether a time can be known from its low 32 bits.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Known {
    Always,
    /// Only from an ABI that has nanoseconds.
    ByCtime,
    Never,
}

/// Files with one ctime, and for each its atime or mtime.
struct Group {
    ctime: Timespec,
    ctime_is_known: Known,
    times: &'static [(i64, Known)],
}

const GROUPS: [Group; 7] = [
    Group {
        ctime: Timespec::new(YEAR_2020, 5),
        ctime_is_known: Known::Always,
        times: &[
            (-LAST - 1, Known::Never),
            (-DAY - 1, Known::Never),
            (-DAY, Known::Always),
            (-1, Known::Always),
            (0, Known::Always),
            (LAST, Known::Always),
            (LAST + 1, Known::Never),
            (YEAR_2040, Known::Never),
        ],
    },
    // The clock is about to pass 2038.
    Group {
        ctime: Timespec::new(LAST + 1 - DAY, 5),
        ctime_is_known: Known::Always,
        times: &[(LAST + 1, Known::ByCtime), (LAST + 2, Known::Never)],
    },
    Group {
        ctime: Timespec::new(YEAR_2040, 1),
        ctime_is_known: Known::ByCtime,
        times: &[
            (-DAY - 1, Known::Never),
            (-1, Known::Always),
            (LAST + 1, Known::ByCtime),
            (YEAR_2040 + DAY, Known::ByCtime),
            (YEAR_2040 + DAY + 1, Known::Never),
        ],
    },
    // Without nanoseconds, the ctime may be a copy of the mtime.
    Group {
        ctime: Timespec::new(YEAR_2040, 0),
        ctime_is_known: Known::Never,
        times: &[(YEAR_2020, Known::Always), (YEAR_2040, Known::Never)],
    },
    // A ctime on the last day of 1969 does not show that the clock has reached 2106.
    Group {
        ctime: Timespec::new(-1, 5),
        ctime_is_known: Known::Always,
        times: &[(YEAR_2040, Known::Never)],
    },
    Group {
        ctime: Timespec::new(-DAY, 5),
        ctime_is_known: Known::Always,
        times: &[(YEAR_2040, Known::Never)],
    },
    // The second before that is in 2106.
    Group {
        ctime: Timespec::new((1 << 32) - DAY - 1, 5),
        ctime_is_known: Known::ByCtime,
        times: &[(YEAR_2040, Known::ByCtime), (-DAY, Known::Always)],
    },
];

pub fn check(library: &Library) {
    let ordinary = Timespec::new(7, 8);
    for group in &GROUPS {
        for &(seconds, known) in group.times {
            let time = Timespec::new(seconds, 9);
            let ctime_is_known = group.ctime_is_known;
            check_file(
                library,
                [time, ordinary, group.ctime],
                [known, Known::Always, ctime_is_known],
            );
            check_file(
                library,
                [ordinary, time, group.ctime],
                [Known::Always, known, ctime_is_known],
            );
        }
    }
}

fn check_file(library: &Library, times: Times, known: [Known; 3]) {
    const BITS: [StatxMask; 3] = [StatxMask::ATIME, StatxMask::MTIME, StatxMask::CTIME];
    let abis = library.abis();
    let pinned = abis[1..].iter().map(|&abi| (Choice::Pinned(abi), abi));
    let fallback = abis.get(1).map(|&abi| (Choice::Automatic, abi));
    for (choice, abi) in pinned.chain(fallback) {
        let facts = library
            .facts
            .iter()
            .find(|it| it.abi == abi.name())
            .unwrap();
        let is_lossless = facts.has_64_bit_seconds();
        let is_known = |index: usize| match known[index] {
            Known::Always => true,
            Known::ByCtime => is_lossless || facts.has_nanoseconds(),
            Known::Never => is_lossless,
        };
        let run = |function, mask| {
            let is_refused = choice == Choice::Automatic && library.tries_statx(function);
            let script = &[Reply::Error(Errno::EPERM)][..usize::from(is_refused)];
            let mut case = Case::new(choice, function, AT_FDCWD, requests::LINK, 0);
            case.mask = mask;
            library.start(choice, false);
            library.run(case, script, times).result
        };

        let expected = (!(0..3).all(is_known)).then_some(Errno::EOVERFLOW);
        let result = run(Function::Stat, StatxMask::empty());
        assert_eq!(result.err(), expected, "{choice:?} {times:?}");

        let outcome = run(Function::Statx, StatxMask::SIZE).unwrap();
        let stat = outcome.stat;
        for (index, time) in [stat.st_atim, stat.st_mtim, stat.st_ctim]
            .iter()
            .enumerate()
        {
            let seen = (
                outcome.mask.unwrap().contains(BITS[index]),
                time.tv_sec,
                run(Function::Statx, BITS[index]).err(),
            );
            let expected = match is_known(index) {
                true => (true, times[index].tv_sec, None),
                false => (false, 0, Some(Errno::EOVERFLOW)),
            };
            assert_eq!(seen, expected, "{choice:?} {times:?} {index}");
        }
    }
}
