//! A time zone's offset at one point in time.

/// How far local time is ahead of UTC.
#[derive(Clone, Copy, Default)]
pub struct Offset {
    pub seconds: i32,
    /// The zone's name starts with a minus: `-00` marks a place with no local time.
    pub unknown: bool,
}
