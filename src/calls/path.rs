//! The types that can be passed as a path, and how each becomes a C string.

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;

use crate::types::request::RawPath;
use crate::types::{Errno, PATH_MAX};
use sealed::Form;

/// Paths shorter than this avoid the cost of a buffer of [`PATH_MAX`] bytes.
const SHORT: usize = 256;

/// A path. The trait is sealed.
///
/// | Feature | Types |
/// |---|---|
/// | none | `CStr`, `str`, `[u8]`, `[u8; N]`, [`RawPath`], and `&` or `&mut` of any of them |
/// | `alloc` | `CString`, `String`, `Vec<u8>`, and `Box`, `Rc`, `Arc` or `Cow` of any path type |
/// | `std` | those of `alloc`, `Path`, `PathBuf`, `OsStr` and `OsString` |
///
/// A C string is passed to the kernel unchanged. The other types are copied to the stack and
/// terminated with a NUL: into 256 bytes if they fit, else into 4096. A name may contain any byte
/// but NUL.
///
/// ```
/// use rawstat::{Errno, stat};
///
/// assert!(stat(c"/")?.is_same_file(&stat(b"/")?));
/// assert_eq!(stat("/\0etc"), Err(Errno::EINVAL));
/// # Ok::<(), Errno>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "rawstat cannot take `{Self}` as a path",
    note = "`Path`, `PathBuf`, `OsStr` and `OsString` need rawstat's feature `std`: cargo add rawstat --features std",
    note = "`String`, `Vec<u8>`, `CString`, `Box`, `Rc`, `Arc` and `Cow` need the feature `alloc` or `std`",
    note = "for any other `AsRef<Path>`, pass `path.as_ref()`; for a raw pointer, `RawPath::from_ptr(pointer)`"
)]
pub trait AsPath {
    /// Nothing outside the crate can name its type, which seals the trait.
    #[doc(hidden)]
    fn form(&self) -> Form<'_>;
}

mod sealed {
    pub enum Form<'a> {
        Terminated(super::RawPath<'a>),
        Bytes(&'a [u8]),
    }
}

impl RawPath<'_> {
    /// The string that starts at `start`.
    ///
    /// # Safety
    ///
    /// It must be readable up to a NUL, and must not change or be freed while the `RawPath` is in
    /// use.
    #[inline]
    pub const unsafe fn from_ptr(start: *const c_char) -> Self {
        // SAFETY: the caller guarantees a C string.
        unsafe { RawPath::unchecked(start) }
    }
}

/// Calls `then` with `path` as a C string.
#[inline]
pub(crate) fn with<T>(
    path: &impl AsPath,
    then: impl FnOnce(RawPath) -> Result<T, Errno>,
) -> Result<T, Errno> {
    match path.form() {
        Form::Terminated(path) => then(path),
        Form::Bytes(bytes) if bytes.len() < SHORT => copied::<SHORT, T>(bytes, then),
        Form::Bytes(bytes) => long(bytes, then),
    }
}

/// Out of line, so that only a long path has the large buffer in its stack frame.
#[cold]
#[inline(never)]
fn long<T>(bytes: &[u8], then: impl FnOnce(RawPath) -> Result<T, Errno>) -> Result<T, Errno> {
    copied::<PATH_MAX, T>(bytes, then)
}

#[inline]
fn copied<const N: usize, T>(
    bytes: &[u8],
    then: impl FnOnce(RawPath) -> Result<T, Errno>,
) -> Result<T, Errno> {
    if bytes.len() >= N {
        return Err(Errno::ENAMETOOLONG);
    }
    let mut buffer: MaybeUninit<[u8; N]> = MaybeUninit::uninit();
    let start: *mut u8 = buffer.as_mut_ptr().cast();
    // SAFETY: the bytes and a NUL after them fit the buffer.
    unsafe {
        copy_without_nul(bytes, start)?;
        start.add(bytes.len()).write(0);
    }
    // SAFETY: the buffer now holds a C string, and `then` cannot keep the path.
    then(unsafe { RawPath::unchecked(start.cast()) })
}

/// Copies and looks for a NUL in one pass, a word at a time, without calling
/// `memcpy` or `memchr`.
///
/// # Safety
///
/// `to` must be valid for writes of as many bytes as `bytes` has, and must not overlap them.
#[inline(never)]
unsafe fn copy_without_nul(bytes: &[u8], to: *mut u8) -> Result<(), Errno> {
    const WORD: usize = size_of::<usize>();
    const ONES: usize = usize::MAX / 0xff;
    let Some(last) = bytes.len().checked_sub(WORD) else {
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == 0 {
                return Err(Errno::EINVAL);
            }
            // SAFETY: `at` is inside `bytes`.
            unsafe { to.add(at).write(byte) };
        }
        return Ok(());
    };
    let copy_word = |at: usize| -> Result<(), Errno> {
        // SAFETY: `at` is at most `last`, so a full word is left on both sides.
        let word: usize = unsafe {
            let word: usize = bytes.as_ptr().add(at).cast::<usize>().read_unaligned();
            to.add(at).cast::<usize>().write_unaligned(word);
            word
        };
        // Subtracting 1 from each byte sets a top bit that was clear only if some byte is 0.
        if word.wrapping_sub(ONES) & !word & (ONES << 7) == 0 {
            Ok(())
        } else {
            Err(Errno::EINVAL)
        }
    };
    let mut at: usize = 0;
    while at < last {
        copy_word(at)?;
        at += WORD;
    }
    // The last word may overlap the one before it.
    copy_word(last)
}

macro_rules! forms {
    ($(#[$doc:meta] $([$($generics:tt)*])? for $type:ty => |$path:ident| $form:expr;)*) => {$(
        #[$doc]
        impl<$($($generics)*)?> AsPath for $type {
            #[inline]
            fn form(&self) -> Form<'_> {
                let $path: &Self = self;
                $form
            }
        }
    )*};
}

forms! {
    /// Not copied.
    for CStr => |path| Form::Terminated(RawPath::new(path));
    /// Not copied.
    for RawPath<'_> => |path| Form::Terminated(*path);
    /// Copied.
    for str => |path| Form::Bytes(path.as_bytes());
    /// Copied.
    for [u8] => |path| Form::Bytes(path);
    /// Copied.
    [const N: usize] for [u8; N] => |path| Form::Bytes(path);
    /// As `T`.
    [T: AsPath + ?Sized] for &T => |path| T::form(path);
    /// As `T`.
    [T: AsPath + ?Sized] for &mut T => |path| T::form(path);
}

#[cfg(feature = "alloc")]
forms! {
    /// Needs the `alloc` feature.
    for alloc::ffi::CString => |path| path.as_c_str().form();
    /// Needs the `alloc` feature.
    for alloc::string::String => |path| path.as_str().form();
    /// Needs the `alloc` feature.
    for alloc::vec::Vec<u8> => |path| Form::Bytes(path);
    /// Needs the `alloc` feature.
    [T: AsPath + ?Sized] for alloc::boxed::Box<T> => |path| T::form(path);
    /// Needs the `alloc` feature.
    [T: AsPath + ?Sized] for alloc::rc::Rc<T> => |path| T::form(path);
    /// Needs the `alloc` feature.
    [T: AsPath + ?Sized] for alloc::sync::Arc<T> => |path| T::form(path);
    /// Needs the `alloc` feature.
    [T: AsPath + alloc::borrow::ToOwned + ?Sized] for alloc::borrow::Cow<'_, T>
        => |path| T::form(path);
}

#[cfg(feature = "std")]
forms! {
    /// Needs the `std` feature.
    for std::ffi::OsStr => |path| Form::Bytes(std::os::unix::ffi::OsStrExt::as_bytes(path));
    /// Needs the `std` feature.
    for std::ffi::OsString => |path| path.as_os_str().form();
    /// Needs the `std` feature.
    for std::path::Path => |path| path.as_os_str().form();
    /// Needs the `std` feature.
    for std::path::PathBuf => |path| path.as_os_str().form();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reaches_the_kernel(bytes: &[u8]) -> Result<std::vec::Vec<u8>, Errno> {
        with(&bytes, |path| {
            // SAFETY: `with` passes a C string.
            Ok(unsafe { CStr::from_ptr(path.start) }.to_bytes().to_vec())
        })
    }

    #[test]
    fn any_bytes_but_nul_arrive_unchanged() {
        let mut random = fastrand::Rng::with_seed(0x57a7);
        for length in (0..40).chain(240..270).chain(4090..4100).cycle().take(320) {
            let bytes = std::vec::Vec::from_iter((0..length).map(|_| random.u8(1..)));
            let expected = (length < 4096).then(|| bytes.clone());
            assert_eq!(
                reaches_the_kernel(&bytes),
                expected.ok_or(Errno::ENAMETOOLONG)
            );
        }
    }

    #[test]
    fn only_a_long_path_takes_4096_bytes_of_stack() {
        let depth = |length: usize| {
            let bytes = std::vec![b'a'; length];
            // If it were inlined, its buffer could lie above `length`.
            let address: fn(&[u8]) -> usize = |it| with(&it, |path| Ok(path.start.addr())).unwrap();
            (&raw const length).addr() - core::hint::black_box(address)(&bytes)
        };
        assert!(depth(255) < 2048 && depth(256) >= 4096);
    }

    #[test]
    fn a_nul_is_found_at_every_position() {
        for length in (1..40).chain([255, 256, 257, 4095]) {
            for (position, filler) in (0..length).zip([0x01, 0x80, 0xff, b'a'].into_iter().cycle())
            {
                let mut bytes = std::vec![filler; length];
                bytes[position] = 0;
                assert_eq!(
                    reaches_the_kernel(&bytes),
                    Err(Errno::EINVAL),
                    "{position} of {length}"
                );
            }
        }
    }
}
