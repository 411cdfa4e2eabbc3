//! How a value is to be padded.

/// printf's flags, width and precision.
#[derive(Clone, Copy, Default)]
pub struct Spec {
    pub left: bool,
    pub zero: bool,
    pub plus: bool,
    pub space: bool,
    pub alternate: bool,
    pub width: usize,
    pub precision: Option<usize>,
    /// A point with no digits: 9 decimals for a time, else a precision of 0.
    pub bare_point: bool,
}

impl Spec {
    /// Whether it neither pads nor cuts.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.width == 0 && self.precision.is_none()
    }
}
