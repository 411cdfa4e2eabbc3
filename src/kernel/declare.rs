//! The one way to state a C struct. Its checks, its repacks and what it loses all follow from that.

use crate::types::{Field, StatxMask, Support};

/// A member of a declared struct, by its name in the kernel's headers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[allow(non_camel_case_types)]
#[rustfmt::skip]
pub(crate) enum Member {
    st_dev, st_ino, __st_ino, st_mode, st_nlink, st_uid, st_gid, st_rdev, st_size, st_blksize, st_blocks,
    st_atime, st_atime_nsec, st_mtime, st_mtime_nsec, st_ctime, st_ctime_nsec,
    __st_atime32, __st_atime32_nsec, __st_mtime32, __st_mtime32_nsec, __st_ctime32, __st_ctime32_nsec,

    stx_mask, stx_blksize, stx_attributes, stx_nlink, stx_uid, stx_gid, stx_mode, stx_ino, stx_size, stx_blocks,
    stx_attributes_mask, stx_atime, stx_atime_nsec, stx_btime, stx_btime_nsec, stx_ctime, stx_ctime_nsec,
    stx_mtime, stx_mtime_nsec, stx_rdev_major, stx_rdev_minor, stx_dev_major, stx_dev_minor, stx_mnt_id,
    stx_dio_mem_align, stx_dio_offset_align, stx_subvol, stx_atomic_write_unit_min, stx_atomic_write_unit_max,
    stx_atomic_write_segments_max, stx_dio_read_offset_align, stx_atomic_write_unit_max_opt,

    f_type, f_bsize, f_frsize, f_blocks, f_bfree, f_bavail, f_files, f_ffree, f_fsid, f_fsid_1, f_namelen,
}

/// The byte order of an architecture's structs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Little,
    Big,
}

/// Where a member lies, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) member: Member,
    pub(crate) offset: u8,
    pub(crate) width: u8,
}

/// A struct as data, for an architecture that is chosen at run time.
#[derive(Clone, Copy)]
pub(crate) struct Declaration {
    #[cfg(test)]
    pub(crate) c_type: &'static str,
    pub(crate) size: usize,
    pub(crate) places: &'static [Place],
}

/// A filled struct: one of the declared types, or another machine's bytes.
pub(crate) trait Members {
    /// The member's bits, with zeros above them; 0 if the struct lacks it.
    fn get(&self, member: Member) -> u64;

    /// How many bits it has; 0 if the struct lacks it.
    fn bits(&self, member: Member) -> u32;
}

/// A struct as a type, for the architecture that the program runs on.
pub(crate) trait Declared: Members + Copy + 'static {
    const DECLARATION: Declaration;

    /// The struct that has the low bits of `value` in each member, and zeros in its padding.
    fn build(value: impl Fn(Member) -> u64) -> Self;
}

/// Declares a struct. Each line is `OFFSET member: type`, or `OFFSET (padding: bytes)`.
///
/// Types give only widths: what is signed is the repack's business. The compiler adds no padding
/// of its own, so a wrong offset or a forgotten gap does not compile, on any host.
macro_rules! declare {
    ($(#[$doc:meta])* $name:ident = $c_type:literal, $size:literal bytes {
        $($offset:literal $($member:ident: $int:ident)? $(($padding:ident: $length:literal))?,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        #[repr(C, packed(4))]
        pub(crate) struct $name {
            // Some kernels leave the padding unwritten.
            $($($member: $int,)? $($padding: core::mem::MaybeUninit<[u8; $length]>,)?)*
        }

        const _: () = {
            use static_assertions::const_assert;
            use crate::kernel::{Declaration, Declared, Member, Members, Place};

            const_assert!(size_of::<$name>() == $size && align_of::<$name>() <= 4);
            const_assert!(0 $($(+ size_of::<$int>())? $(+ $length)?)* == $size);
            const_assert!(true $(&& core::mem::offset_of!($name, $($member)? $($padding)?) == $offset)*);

            impl Members for $name {
                #[inline(always)]
                fn get(&self, member: Member) -> u64 {
                    match member {
                        $($(Member::$member => self.$member.into(),)?)*
                        _ => 0,
                    }
                }

                #[inline(always)]
                fn bits(&self, member: Member) -> u32 {
                    match member {
                        $($(Member::$member => $int::BITS,)?)*
                        _ => 0,
                    }
                }
            }

            impl Declared for $name {
                const DECLARATION: Declaration = Declaration {
                    #[cfg(test)]
                    c_type: $c_type,
                    size: $size,
                    places: &[$($(Place { member: Member::$member, offset: $offset, width: size_of::<$int>() as u8 },)?)*],
                };

                #[inline(always)]
                fn build(_value: impl Fn(Member) -> u64) -> Self {
                    $name { $($($member: _value(Member::$member) as $int,)? $($padding: core::mem::MaybeUninit::zeroed(),)?)* }
                }
            }
        };
    };
}

pub(crate) use declare;

declare! {
    /// Stands for a struct that an architecture does not have.
    Absent = "", 0 bytes {}
}

impl Member {
    /// A member that holds `field` in the structs before statx, and the bits that the kernel itself has for it.
    pub(crate) const fn of(field: Field) -> Option<(Member, u8)> {
        match field {
            Field::Dev => Some((Member::st_dev, 32)),
            Field::Ino => Some((Member::st_ino, 64)),
            Field::Mode => Some((Member::st_mode, 16)),
            Field::Nlink => Some((Member::st_nlink, 32)),
            Field::Uid => Some((Member::st_uid, 32)),
            Field::Gid => Some((Member::st_gid, 32)),
            Field::Rdev => Some((Member::st_rdev, 32)),
            Field::Size => Some((Member::st_size, 64)),
            Field::Blksize => Some((Member::st_blksize, 32)),
            Field::Blocks => Some((Member::st_blocks, 64)),
            Field::Seconds => Some((Member::st_mtime, 64)),
            Field::Nanoseconds => Some((Member::st_mtime_nsec, 32)),
            Field::BirthTime => None,
        }
    }
}

impl Declaration {
    pub(crate) const fn place(&self, member: Member) -> Option<Place> {
        let mut rest = self.places;
        while let [place, others @ ..] = rest {
            if place.member as u8 == member as u8 {
                return Some(*place);
            }
            rest = others;
        }
        None
    }

    /// How much of `field` a struct from before statx carries.
    pub(crate) const fn support(&self, field: Field) -> Support {
        let Some((member, whole)) = Member::of(field) else { return Support::Missing };
        let Some(place) = self.place(member) else { return Support::Missing };
        match (8 * place.width, field) {
            (bits, _) if bits >= whole => Support::Whole,
            // C takes a size for signed.
            (bits, Field::Size) => Support::Narrowed(bits - 1),
            (bits, _) => Support::Narrowed(bits),
        }
    }

    /// The fields of statx that a struct from before it fills.
    pub(crate) const fn mask(&self) -> StatxMask {
        match self.place(Member::st_blocks) {
            Some(_) => StatxMask::BASIC_STATS,
            None => StatxMask::BASIC_STATS.difference(StatxMask::BLOCKS),
        }
    }

    /// Whether it carries every field of a `Stat` whole.
    pub(crate) const fn is_whole(&self) -> bool {
        let mut rest: &[Field] = &Field::BASIC;
        while let [field, others @ ..] = rest {
            if !matches!(self.support(*field), Support::Whole) {
                return false;
            }
            rest = others;
        }
        true
    }
}
