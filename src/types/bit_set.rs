//! What every set of bits can do.

/// The set operations, for a tuple struct over `$bits` that can hold the bits of `$every`.
macro_rules! set_operations {
    ($set:ident($bits:ty), $every:expr) => {
        impl $set {
            /// No bits.
            #[inline]
            pub const fn empty() -> Self {
                Self(0)
            }

            /// The value that the kernel uses.
            #[inline]
            pub const fn bits(self) -> $bits {
                self.0
            }

            /// Whether no bit is set.
            #[inline]
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }

            /// Whether every bit of `other` is set.
            #[inline]
            pub const fn contains(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// Whether any bit of `other` is set.
            #[inline]
            pub const fn intersects(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }

            /// The union: `|` for constants.
            #[inline]
            #[must_use]
            pub const fn union(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }

            /// The intersection: `&` for constants.
            #[inline]
            #[must_use]
            pub const fn intersection(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }

            /// The difference: `-` for constants.
            #[inline]
            #[must_use]
            pub const fn difference(self, other: Self) -> Self {
                Self(self.0 & !other.0)
            }

            /// The symmetric difference: `^` for constants.
            #[inline]
            #[must_use]
            pub const fn symmetric_difference(self, other: Self) -> Self {
                Self(self.0 ^ other.0)
            }

            /// Sets the bits of `other`.
            #[inline]
            pub const fn insert(&mut self, other: Self) {
                *self = self.union(other);
            }

            /// Clears the bits of `other`.
            #[inline]
            pub const fn remove(&mut self, other: Self) {
                *self = self.difference(other);
            }

            /// Sets or clears the bits of `other`.
            #[inline]
            pub const fn set(&mut self, other: Self, value: bool) {
                if value { self.insert(other) } else { self.remove(other) }
            }
        }

        impl core::ops::Not for $set {
            type Output = Self;
            #[inline]
            fn not(self) -> Self {
                Self($every).difference(self)
            }
        }

        set_operations!(@operator $set, union, BitOr::bitor, BitOrAssign::bitor_assign);
        set_operations!(@operator $set, intersection, BitAnd::bitand, BitAndAssign::bitand_assign);
        set_operations!(@operator $set, difference, Sub::sub, SubAssign::sub_assign);
        set_operations!(
            @operator $set, symmetric_difference, BitXor::bitxor, BitXorAssign::bitxor_assign
        );
    };
    (
        @operator $set:ident, $method:ident,
        $trait:ident::$name:ident, $assigning:ident::$assign:ident
    ) => {
        impl core::ops::$trait for $set {
            type Output = Self;
            #[inline]
            fn $name(self, other: Self) -> Self {
                self.$method(other)
            }
        }

        impl core::ops::$assigning for $set {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

pub(super) use set_operations;
