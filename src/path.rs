//! The forms in which a path can be given, and how each becomes a C string.

use core::ffi::CStr;
use core::mem::MaybeUninit;

use crate::Errno;
use crate::request::RawPath;
use sealed::{Form, Path};

/// A path of this many bytes or more is `ENAMETOOLONG`.
///
/// ```
/// assert_eq!(rawstat::stat(&[b'/'; rawstat::PATH_MAX]), Err(rawstat::Errno::ENAMETOOLONG));
/// ```
pub const PATH_MAX: usize = 4096;

/// Paths shorter than this do not pay for a buffer of [`PATH_MAX`].
const SHORT: usize = 256;

/// A path: `&CStr`, `&str`, `&[u8]` or `&[u8; N]`, and with the `std` feature
/// `&Path`, `&OsStr`, their owned forms and `Cow`s. The trait is sealed.
///
/// A C string goes to the kernel as it is. The others are copied to the
/// stack, to end them with a NUL: into 256 bytes if they fit, else into 4096.
/// Any byte but NUL may be in a name.
///
/// ```
/// use rawstat::{Errno, stat};
///
/// assert!(stat(c"/")?.is_same_file(&stat(b"/")?));
/// assert_eq!(stat("/\0etc"), Err(Errno::EINVAL));
/// # Ok::<(), Errno>(())
/// ```
pub trait AsPath: Path {}

impl<T: Path + ?Sized> AsPath for T {}

mod sealed {
    pub enum Form<'a> {
        Terminated(&'a core::ffi::CStr),
        Bytes(&'a [u8]),
    }

    pub trait Path {
        fn form(&self) -> Form<'_>;
    }
}

/// Calls `then` with `path` as a C string.
#[inline(always)]
pub(crate) fn with<T>(path: &impl AsPath, then: impl FnOnce(RawPath) -> Result<T, Errno>) -> Result<T, Errno> {
    match path.form() {
        Form::Terminated(path) => then(RawPath::new(path)),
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

#[inline(always)]
fn copied<const N: usize, T>(bytes: &[u8], then: impl FnOnce(RawPath) -> Result<T, Errno>) -> Result<T, Errno> {
    if bytes.len() >= N {
        return Err(Errno::ENAMETOOLONG);
    }
    let mut buffer: MaybeUninit<[u8; N]> = MaybeUninit::uninit();
    let start: *mut u8 = buffer.as_mut_ptr().cast();
    // SAFETY: the bytes and a NUL after them fit the buffer, and if
    // `copy_without_nul` succeeds they are all written and that NUL is the only one.
    let path: &CStr = unsafe {
        copy_without_nul(bytes, start)?;
        start.add(bytes.len()).write(0);
        CStr::from_bytes_with_nul_unchecked(core::slice::from_raw_parts(start, bytes.len() + 1))
    };
    then(RawPath::new(path))
}

/// Copies and looks for a NUL in one pass, a word at a time, without calling
/// `memcpy` or `memchr`.
///
/// # Safety
///
/// `to` must have room for `bytes`.
#[inline(always)]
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
        // SAFETY: `at` is at most `last`, so a whole word is left on both sides.
        let word: usize = unsafe {
            let word: usize = bytes.as_ptr().add(at).cast::<usize>().read_unaligned();
            to.add(at).cast::<usize>().write_unaligned(word);
            word
        };
        // Taking 1 from each byte sets a top bit that was clear only if some byte is 0.
        if word.wrapping_sub(ONES) & !word & (ONES << 7) == 0 { Ok(()) } else { Err(Errno::EINVAL) }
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
    ($($type:ty => |$path:ident| $form:expr;)*) => {$(
        impl Path for $type {
            #[inline]
            fn form(&self) -> Form<'_> {
                let $path: &Self = self;
                $form
            }
        }
    )*};
}

forms! {
    CStr => |path| Form::Terminated(path);
    str => |path| Form::Bytes(path.as_bytes());
    [u8] => |path| Form::Bytes(path);
}

#[cfg(feature = "std")]
forms! {
    std::ffi::CString => |path| Form::Terminated(path);
    std::string::String => |path| Form::Bytes(path.as_bytes());
    std::vec::Vec<u8> => |path| Form::Bytes(path);
    std::ffi::OsStr => |path| Form::Bytes(std::os::unix::ffi::OsStrExt::as_bytes(path));
    std::ffi::OsString => |path| path.as_os_str().form();
    std::path::Path => |path| path.as_os_str().form();
    std::path::PathBuf => |path| path.as_os_str().form();
}

#[cfg(feature = "std")]
impl<T: Path + std::borrow::ToOwned + ?Sized> Path for std::borrow::Cow<'_, T> {
    #[inline]
    fn form(&self) -> Form<'_> {
        T::form(self)
    }
}

impl<const N: usize> Path for [u8; N] {
    #[inline]
    fn form(&self) -> Form<'_> {
        Form::Bytes(self)
    }
}

impl<T: Path + ?Sized> Path for &T {
    #[inline]
    fn form(&self) -> Form<'_> {
        T::form(self)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn reaches_the_kernel(bytes: &[u8]) -> Result<std::vec::Vec<u8>, Errno> {
        // SAFETY: `with` hands out a C string.
        with(&bytes, |path| Ok(unsafe { CStr::from_ptr(path.start) }.to_bytes().to_vec()))
    }

    proptest! {
        #![proptest_config(crate::arch::tests::seeded())]

        #[test]
        fn any_bytes_but_nul_arrive_whole(bytes in prop_oneof![vec(1..=255u8, 0..40), vec(1..=255u8, 240..270), vec(1..=255u8, 4090..4100)]) {
            let expected = if bytes.len() < 4096 { Ok(bytes.clone()) } else { Err(Errno::ENAMETOOLONG) };
            prop_assert_eq!(reaches_the_kernel(&bytes), expected);
        }
    }

    #[test]
    fn a_nul_is_found_at_every_position() {
        for length in (1..40).chain([255, 256, 257, 4095]) {
            for (position, filler) in (0..length).zip([0x01, 0x80, 0xff, b'a'].into_iter().cycle()) {
                let mut bytes = std::vec![filler; length];
                bytes[position] = 0;
                assert_eq!(reaches_the_kernel(&bytes), Err(Errno::EINVAL), "{position} of {length}");
            }
        }
    }
}
