//! The members of a struct that lies in plain bytes, in either byte order.

use crate::kernel::{Declaration, Member, Members, Order, Place};

pub(super) struct Bytes<'a> {
    declaration: Declaration,
    order: Order,
    bytes: &'a [u8],
}

impl<'a> Bytes<'a> {
    /// `None` if there are too few.
    pub(super) fn new(declaration: Declaration, order: Order, bytes: &'a [u8]) -> Option<Bytes<'a>> {
        (bytes.len() >= declaration.size).then_some(Bytes { declaration, order, bytes })
    }
}

impl Members for Bytes<'_> {
    fn get(&self, member: Member) -> u64 {
        let Some(place) = self.declaration.place(member) else { return 0 };
        let bytes = self.bytes.iter().skip(place.offset.into()).zip(0..place.width);
        bytes.fold(0, |value, (&byte, index)| value | u64::from(byte).wrapping_shl(shift(place, self.order, index)))
    }

    fn bits(&self, member: Member) -> u32 {
        self.declaration.place(member).map_or(0, |place| 8 * u32::from(place.width))
    }
}

/// Stores the low bits of `value`.
pub(super) fn store(bytes: &mut [u8], place: Place, order: Order, value: u64) {
    for (byte, index) in bytes.iter_mut().skip(place.offset.into()).zip(0..place.width) {
        *byte = value.wrapping_shr(shift(place, order, index)) as u8;
    }
}

/// How far up in the value the member's byte `index` lies.
fn shift(place: Place, order: Order, index: u8) -> u32 {
    8 * u32::from(if order == Order::Little { index } else { place.width - 1 - index })
}
