//! `Timespec`'s arithmetic, against nanoseconds in 128-bit integers.

use std::time::Duration;

use fastrand::Rng;
use rawstat::Timespec;

use crate::support::random;

const SECOND: i128 = 1_000_000_000;

fn nanoseconds(time: Timespec) -> i128 {
    i128::from(time.tv_sec) * SECOND + i128::from(time.tv_nsec)
}

fn timespec(nanoseconds: i128) -> Option<Timespec> {
    let seconds = nanoseconds.div_euclid(SECOND).try_into().ok()?;
    Some(Timespec::new(
        seconds,
        nanoseconds.rem_euclid(SECOND) as u32,
    ))
}

/// Any 64 bits, but mostly near 0, or near a limit of `i64` or `u64`.
fn seconds(random: &mut Rng) -> u64 {
    let choices = [0, 1 << 63, random.u64(..)];
    choices[random.usize(..3)].wrapping_add_signed(random.i64(-5..5))
}

fn fraction(random: &mut Rng) -> u32 {
    let choices = [0, 1, 999_999_999, random.u32(..1_000_000_000)];
    choices[random.usize(..4)]
}

/// Some have excess nanoseconds, as from a damaged file system.
fn time(random: &mut Rng) -> Timespec {
    let choices = [fraction(random), fraction(random), 1_000_000_000, u32::MAX];
    Timespec::new(seconds(random) as i64, choices[random.usize(..4)])
}

#[test]
fn it_is_exact_or_none() {
    let mut random = random();
    for _ in 0..5_000 {
        let (one, other) = (time(&mut random), time(&mut random));
        let duration = Duration::new(seconds(&mut random), fraction(&mut random));
        let length = duration.as_nanos() as i128;

        let sum = timespec(nanoseconds(one) + length);
        assert_eq!(one.checked_add(duration), sum, "{one:?} {duration:?}");
        let rest = timespec(nanoseconds(one) - length);
        assert_eq!(one.checked_sub(duration), rest, "{one:?} {duration:?}");

        let difference = u128::try_from(nanoseconds(one) - nanoseconds(other)).ok();
        let expected = difference.filter(|&it| it <= Duration::MAX.as_nanos());
        let since = one.checked_duration_since(other);
        assert_eq!(since.map(|it| it.as_nanos()), expected, "{one:?} {other:?}");
    }
}
