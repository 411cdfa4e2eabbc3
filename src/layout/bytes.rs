//! Loads and stores the members of a struct in plain bytes, in either byte order.

use crate::kernel::{ByteOrder, Member};

/// The value of `member`, zero-extended.
pub(super) fn load(bytes: &[u8], order: ByteOrder, member: Member) -> u64 {
    let bytes = bytes.iter().skip(member.offset.into()).zip(0..member.width);
    bytes.fold(0, |value, (&byte, index)| {
        value | u64::from(byte).wrapping_shl(shift(order, member, index))
    })
}

/// Stores the low bits of `value`.
pub(super) fn store(bytes: &mut [u8], order: ByteOrder, member: Member, value: u64) {
    for (byte, index) in bytes
        .iter_mut()
        .skip(member.offset.into())
        .zip(0..member.width)
    {
        *byte = value.wrapping_shr(shift(order, member, index)) as u8;
    }
}

/// The position in the value of the member's byte `index`, in bits.
fn shift(order: ByteOrder, member: Member, index: u8) -> u32 {
    8 * u32::from(if order == ByteOrder::Little {
        index
    } else {
        member.width - 1 - index
    })
}
