//! How a value is to be padded.

/// printf's flags, width and precision.
#[derive(Clone, Copy)]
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
    pub const PLAIN: Spec = Spec {
        left: false,
        zero: false,
        plus: false,
        space: false,
        alternate: false,
        width: 0,
        precision: None,
        bare_point: false,
    };

    /// Whether it neither pads nor truncates.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.width == 0 && self.precision.is_none()
    }
}
