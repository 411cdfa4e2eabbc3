//! States what a struct's layout and a call's number must be. The compiler
//! holds our declarations to that, and the tests hold it to the C headers.

/// Asserts a struct's size, alignment and every field's offset. Leaving a field
/// out does not compile. The tests find the same facts in the constant `$table`.
macro_rules! layout {
    ($table:ident: $struct:ident = $c_type:literal, size $size:literal, align $align:expr;
     $($field:ident $offset:literal,)*) => {
        static_assertions::const_assert_eq!(size_of::<$struct>(), $size);
        static_assertions::const_assert_eq!(align_of::<$struct>(), $align);
        $(static_assertions::const_assert_eq!(core::mem::offset_of!($struct, $field), $offset);)*
        const _: fn(&$struct) = |$struct { $($field: _,)* }| ();

        #[cfg(test)]
        #[allow(dead_code, reason = "not every set of features has a test for it")]
        pub(crate) const $table: crate::arch::tests::Layout = crate::arch::tests::Layout {
            c_type: $c_type,
            size: $size,
            align: $align,
            fields: &[$((stringify!($field), $offset, crate::arch::width(|it: &$struct| it.$field)),)*],
        };
    };
}

/// Declares system call numbers, each with its name after `__NR_` in C.
macro_rules! numbers {
    ($($name:ident $c_name:literal = $number:expr,)*) => {
        /// System call numbers.
        pub mod nr {
            $(#[doc = $c_name] pub const $name: usize = $number;)*

            #[cfg(test)]
            pub(crate) const ALL: &[(&str, usize)] = &[$(($c_name, $name),)*];
        }
    };
}

pub(crate) use {layout, numbers};
