//! The macro that declares a C struct, and checks it at compile time.

/// The position of a struct's member, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) offset: u8,
    /// 2, 4 or 8; or 0 if the struct lacks the member, which then reads as 0.
    pub(crate) width: u8,
    /// The bits available for a positive value: one fewer than its width if it is signed.
    pub(crate) bits: u8,
}

impl Member {
    pub(crate) const ABSENT: Member = Member {
        offset: 0,
        width: 0,
        bits: 0,
    };

    /// A member whose type has `width` bytes and the maximum `max`.
    pub(crate) const fn new(offset: u8, width: usize, max: u64) -> Member {
        assert!(
            offset % 2 == 0,
            "the mode is accessed as an aligned `u16`, so offsets must be even"
        );
        Member {
            offset,
            width: width as u8,
            bits: max.count_ones() as u8,
        }
    }

    #[inline]
    pub(crate) fn can_hold(self, value: u64) -> bool {
        value.checked_shr(self.bits.into()).unwrap_or(0) == 0
    }
}

/// Asserts that fields of these types, with no padding between them, have these offsets and add up
/// to `$size`. So a wrong offset or a forgotten gap is a compile error on any host.
macro_rules! check_offsets {
    ($size:literal, $($offset:literal $field:ident: $type:ty,)*) => {
        const _: () = {
            #[allow(dead_code)]
            #[repr(C, packed)]
            struct Packed {
                $($field: $type,)*
            }
            static_assertions::const_assert!(size_of::<Packed>() == $size);
            static_assertions::const_assert!(
                true $(&& core::mem::offset_of!(Packed, $field) == $offset)*
            );
        };
    };
}

/// Declares a [`StatStruct`](super::StatStruct) constant. Each line has one of these forms:
///
/// - `OFFSET member: type`
/// - `OFFSET (padding: bytes)`
/// - `OFFSET [__st_ino: type]`, for the truncated copy of the inode number
///
/// Members that the struct lacks must be listed after `without`. A member that is misspelt,
/// repeated or not mentioned is a compile error.
macro_rules! declare {
    ($(#[$doc:meta])* $name:ident, $size:literal bytes {
        $($offset:literal
            $($member:ident: $type:ident)?
            $(($padding:ident: $length:literal))?
            $([$copy:ident: $copy_type:ident])?,
        )*
    } $(without { $($absent:ident),* })?) => {
        $(#[$doc])*
        pub(crate) const $name: crate::kernel::StatStruct = {
            use crate::kernel::{Member, StatStruct};

            crate::kernel::check_offsets!(
                $size,
                $($offset $($member: $type)? $($padding: [u8; $length])? $($copy: $copy_type)?,)*
            );
            #[allow(clippy::needless_update)]
            StatStruct {
                $($(
                    $copy: Member::new($offset, size_of::<$copy_type>(), $copy_type::MAX as u64),
                )?)*
                ..StatStruct {
                    size: $size,
                    __st_ino: Member::ABSENT,
                    $($($member: Member::new($offset, size_of::<$type>(), $type::MAX as u64),)?)*
                    $($($absent: Member::ABSENT,)*)?
                }
            }
        };
    };
}

pub(crate) use {check_offsets, declare};
