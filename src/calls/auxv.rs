//! Reads the auxiliary vector.

/// Passes the library the process's auxiliary vector: the pairs of words after the environment on
/// the initial stack.
///
/// **On i386 this makes the calls faster**: the library then makes system calls through
/// `__kernel_vsyscall` instead of `int 0x80`. With the `std` feature it gets the address from libc
/// by itself. Other architectures ignore the vector, so portable startup code can always call this.
/// The pointer is not kept, and a null one is ignored.
///
/// # Safety
///
/// `auxv` must be null or point to aligned pairs that end with `AT_NULL` (0), and an `AT_SYSINFO`
/// among them must be the one that the kernel passed to this process.
///
/// # Examples
///
/// ```
/// let bytes = std::fs::read("/proc/self/auxv")?;
/// let words = bytes.chunks_exact(size_of::<usize>());
/// let words = words.map(|word| usize::from_ne_bytes(word.try_into().unwrap()));
/// let auxv: Vec<usize> = words.collect();
/// // SAFETY: it is the kernel's own copy of this process's vector.
/// unsafe { rawstat::set_auxv(auxv.as_ptr()) };
/// assert!(rawstat::stat(c"/").is_ok());
/// # Ok::<(), std::io::Error>(())
/// ```
#[inline]
#[cfg_attr(not(target_arch = "x86"), allow(unused_variables))]
pub unsafe fn set_auxv(auxv: *const usize) {
    let lookup = |wanted: usize| -> usize {
        let mut pair: *const [usize; 2] = auxv.cast();
        loop {
            // SAFETY: the caller guarantees pairs up to AT_NULL, where this stops.
            match unsafe { pair.read() } {
                [0, _] => return 0,
                [key, value] if key == wanted => return value,
                _ => pair = pair.wrapping_add(1),
            }
        }
    };
    #[cfg(target_arch = "x86")]
    if !auxv.is_null() {
        // SAFETY: the caller guarantees that the values are the kernel's.
        unsafe { crate::arch::native::vsyscall::init(lookup) };
    }
}
