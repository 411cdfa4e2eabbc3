//! Timestamps.

use core::fmt;
use core::time::Duration;

use super::seen_by_c;

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// A point in time, as C's [`struct
/// timespec`](https://man7.org/linux/man-pages/man3/timespec.3type.html). It is ordered by seconds,
/// then nanoseconds. With the `std` feature it converts to `SystemTime` through `TryFrom`, and back
/// through `From`.
///
/// ```
/// use rawstat::Timespec;
///
/// assert!(Timespec::new(-1, 999_999_999) < Timespec::new(0, 0));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C, align(8))]
pub struct Timespec {
    /// Seconds since 1970-01-01 UTC, rounded down: negative before it.
    pub tv_sec: i64,
    /// Nanoseconds after that second. Below 10⁹, unless the file system is damaged.
    pub tv_nsec: u32,
    /// Always 0. It is public only so that `..Default::default()` compiles.
    #[doc(hidden)]
    #[cfg_attr(feature = "serde", serde(skip))]
    pub _padding: u32,
}

seen_by_c! {
    Timespec, 16 bytes:
    tv_sec 0, tv_nsec 8, _padding 12,
}

impl Timespec {
    /// The time `tv_nsec` nanoseconds after the second `tv_sec`.
    ///
    /// ```
    /// assert_eq!(rawstat::Timespec::new(7, 500).tv_nsec, 500);
    /// ```
    #[inline]
    pub const fn new(tv_sec: i64, tv_nsec: u32) -> Timespec {
        Timespec {
            tv_sec,
            tv_nsec,
            _padding: 0,
        }
    }

    /// The time `duration` later, or `None` if its seconds do not fit.
    ///
    /// In this and the next two methods, 10⁹ nanoseconds or more carry into the seconds.
    ///
    /// ```
    /// use core::time::Duration;
    /// use rawstat::Timespec;
    ///
    /// let later = Timespec::new(7, 900_000_000).checked_add(Duration::from_millis(300));
    /// assert_eq!(later, Some(Timespec::new(8, 200_000_000)));
    /// ```
    #[inline]
    pub fn checked_add(self, duration: Duration) -> Option<Timespec> {
        let time: Wide = Wide::of(self);
        let seconds: i128 = time.seconds + i128::from(duration.as_secs());
        Wide::new(seconds, time.nanoseconds + duration.subsec_nanos()).to_timespec()
    }

    /// The time `duration` earlier, or `None` if its seconds do not fit.
    ///
    /// ```
    /// use core::time::Duration;
    /// use rawstat::Timespec;
    ///
    /// let earlier = Timespec::new(0, 0).checked_sub(Duration::from_millis(300));
    /// assert_eq!(earlier, Some(Timespec::new(-1, 700_000_000)));
    /// ```
    #[inline]
    pub fn checked_sub(self, duration: Duration) -> Option<Timespec> {
        let length = Wide::new(duration.as_secs().into(), duration.subsec_nanos());
        Wide::of(self).minus(length).to_timespec()
    }

    /// How much later this time is than `earlier`. It is `None` if `earlier` is the later one, or
    /// if the result does not fit.
    ///
    /// ```
    /// use core::time::Duration;
    /// use rawstat::Timespec;
    ///
    /// let (modified, now) = (Timespec::new(1_000, 5), Timespec::new(5_000, 0));
    /// let age = now.checked_duration_since(modified);
    /// assert!(age.is_some_and(|age| age > Duration::from_secs(3600)));
    /// assert_eq!(modified.checked_duration_since(now), None);
    /// ```
    #[inline]
    pub fn checked_duration_since(self, earlier: Timespec) -> Option<Duration> {
        let difference: Wide = Wide::of(self).minus(Wide::of(earlier));
        let seconds: u64 = difference.seconds.try_into().ok()?;
        Some(Duration::new(seconds, difference.nanoseconds))
    }
}

/// A time or a duration whose seconds cannot overflow, and whose nanoseconds are below 10⁹.
///
/// One count of nanoseconds would be simpler. But its division needs a routine of the compiler,
/// which on ARM makes a program without `std` define `rust_eh_personality`.
#[derive(Clone, Copy)]
struct Wide {
    seconds: i128,
    nanoseconds: u32,
}

impl Wide {
    #[inline]
    fn new(seconds: i128, nanoseconds: u32) -> Wide {
        Wide {
            seconds: seconds + i128::from(nanoseconds / NANOS_PER_SECOND),
            nanoseconds: nanoseconds % NANOS_PER_SECOND,
        }
    }

    #[inline]
    fn of(time: Timespec) -> Wide {
        Wide::new(time.tv_sec.into(), time.tv_nsec)
    }

    #[inline]
    fn minus(self, other: Wide) -> Wide {
        // Borrowing a second keeps the nanoseconds positive.
        let nanoseconds: u32 = NANOS_PER_SECOND + self.nanoseconds - other.nanoseconds;
        Wide::new(self.seconds - 1 - other.seconds, nanoseconds)
    }

    #[inline]
    fn to_timespec(self) -> Option<Timespec> {
        Some(Timespec::new(
            self.seconds.try_into().ok()?,
            self.nanoseconds,
        ))
    }
}

impl fmt::Debug for Timespec {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Timespec")
            .field("tv_sec", &self.tv_sec)
            .field("tv_nsec", &self.tv_nsec)
            .finish()
    }
}

/// Needs the `std` feature.
#[cfg(feature = "std")]
impl From<std::time::SystemTime> for Timespec {
    #[inline]
    fn from(time: std::time::SystemTime) -> Timespec {
        let since_1970: i128 = match time.duration_since(std::time::UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        // No system's `SystemTime` has more than 64 bits of seconds.
        Timespec::new(
            since_1970.div_euclid(NANOS_PER_SECOND.into()) as i64,
            since_1970.rem_euclid(NANOS_PER_SECOND.into()) as u32,
        )
    }
}

/// Needs the `std` feature. Excess nanoseconds carry into the seconds. A time that `SystemTime`
/// cannot represent is `EOVERFLOW`.
#[cfg(feature = "std")]
impl TryFrom<Timespec> for std::time::SystemTime {
    type Error = super::Errno;

    fn try_from(time: Timespec) -> Result<Self, Self::Error> {
        let whole: Duration = Duration::from_secs(time.tv_sec.unsigned_abs());
        let second: Option<Self> = if time.tv_sec.is_negative() {
            Self::UNIX_EPOCH.checked_sub(whole)
        } else {
            Self::UNIX_EPOCH.checked_add(whole)
        };
        let rest: Duration = Duration::from_nanos(time.tv_nsec.into());
        second
            .and_then(|second| second.checked_add(rest))
            .ok_or(super::Errno::EOVERFLOW)
    }
}
