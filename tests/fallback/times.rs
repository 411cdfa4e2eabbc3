//! Each boundary of the rule for 32-bit seconds, with the fallback and with each pinned ABI.

use libc::AT_FDCWD;

use crate::Library;
use crate::requests::{self, Case, Choice, Function};
use crate::run::Outcome;
use crate::simulated::{Reply, Times};
use crate::types::{Errno, StatxMask, Timespec};

const DAY: i64 = 86_400;
/// The last second that fits in an `i32`, in January 2038.
const LAST: i64 = (1 << 31) - 1;
const YEAR_1960: i64 = -315_619_200;
const YEAR_2040: i64 = 2_208_988_800;

/// Times, and whether their low 32 bits are ambiguous.
const SECONDS: [(i64, bool); 10] = [
    (-LAST - 1, true),
    (YEAR_1960, true),
    (-DAY - 1, true),
    (-DAY, false),
    (-1, false),
    (0, false),
    (LAST, false),
    (LAST + 1, true),
    (YEAR_2040, true),
    ((1 << 32) - DAY - 1, true),
];

const BITS: [StatxMask; 3] = [StatxMask::ATIME, StatxMask::MTIME, StatxMask::CTIME];

pub fn check(library: &Library) {
    let abis = library.abis();
    let pinned = abis[1..].iter().map(|&abi| (Choice::Pinned(abi), abi));
    let fallback = abis.get(1).map(|&abi| (Choice::Automatic, abi));
    for (choice, abi) in pinned.chain(fallback) {
        let facts = library.facts.iter().find(|it| it.abi == abi.name());
        let is_lossless = facts.unwrap().has_64_bit_seconds();
        for (seconds, is_ambiguous) in SECONDS {
            // Each combination of the three times has this date, as when one is a copy of another.
            for dated in requests::subsets(&[1, 2, 4]) {
                let is_dated = [1, 2, 4].map(|bit| dated & bit != 0);
                let times = [0, 1, 2].map(|index| match is_dated[index] {
                    true => Timespec::new(seconds, 500_000_000),
                    false => Timespec::new(7 + index as i64, 8),
                });
                let file = File {
                    library,
                    choice,
                    times,
                };
                file.check_errors(is_dated.map(|it| it && is_ambiguous && !is_lossless));
                file.check_sign_extension(is_lossless);
            }
        }
    }
}

/// A file, and the way in which an older ABI comes to describe it.
struct File<'a> {
    library: &'a Library,
    choice: Choice,
    times: Times,
}

fn seconds_of(outcome: Outcome) -> [i64; 3] {
    let stat = outcome.stat;
    [stat.st_atim, stat.st_mtim, stat.st_ctim].map(|time| time.tv_sec)
}

impl File<'_> {
    fn run(
        &self,
        function: Function,
        mask: StatxMask,
        sign_extends: bool,
    ) -> Result<Outcome, Errno> {
        let is_refused = self.choice == Choice::Automatic && self.library.tries_statx(function);
        let script = &[Reply::Error(Errno::EPERM)][..usize::from(is_refused)];
        let case = Case {
            mask,
            sign_extends,
            ..Case::new(self.choice, function, AT_FDCWD, requests::LINK, 0)
        };
        self.library.start(self.choice, false);
        self.library.run(case, script, self.times).result
    }

    /// What a caller that was written for rawstat gets.
    fn check_errors(&self, is_ambiguous: [bool; 3]) {
        let (choice, times) = (self.choice, self.times);
        let expected = match is_ambiguous.contains(&true) {
            true => Err(Errno::EOVERFLOW),
            false => Ok(times.map(|time| time.tv_sec)),
        };
        let result = self.run(Function::Stat, StatxMask::empty(), false);
        assert_eq!(result.map(seconds_of), expected, "{choice:?} {times:?}");

        let outcome = self.run(Function::Statx, StatxMask::SIZE, false).unwrap();
        for (index, bit) in BITS.into_iter().enumerate() {
            let seen = (
                outcome.mask.unwrap().contains(bit),
                seconds_of(outcome)[index],
                self.run(Function::Statx, bit, false).err(),
            );
            let expected = match is_ambiguous[index] {
                true => (false, 0, Some(Errno::EOVERFLOW)),
                false => (true, times[index].tv_sec, None),
            };
            assert_eq!(seen, expected, "{choice:?} {times:?} {index}");
        }
    }

    /// What a caller that was written for libc or the kernel gets.
    fn check_sign_extension(&self, is_lossless: bool) {
        let (choice, times) = (self.choice, self.times);
        let expected = times.map(|time| match is_lossless {
            true => time.tv_sec,
            false => (time.tv_sec as i32).into(),
        });
        for function in [Function::Stat, Function::Statx] {
            let outcome = self.run(function, StatxMask::BASIC_STATS, true).unwrap();
            assert_eq!(seconds_of(outcome), expected, "{choice:?} {times:?}");
            let has_times = |mask: StatxMask| BITS.iter().all(|&bit| mask.contains(bit));
            assert!(outcome.mask.is_none_or(has_times), "{choice:?} {times:?}");
        }
    }
}
