//! What the system call instructions share.

/// Pads the arguments of a system call with zeros, to the six that Linux allows.
#[inline]
pub(crate) fn six_arguments<const N: usize>(arguments: [usize; N]) -> [usize; 6] {
    const { assert!(N <= 6) };
    let at = |index: usize| if index < N { arguments[index] } else { 0 };
    [at(0), at(1), at(2), at(3), at(4), at(5)]
}
