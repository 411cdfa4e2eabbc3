//! Gets `AT_SYSINFO` from libc.

use core::ffi::c_int;

use crate::arch::libc::__errno_location;

/// The value of `key`, which is `AT_SYSINFO`, or 0.
#[cold]
pub(super) fn sysinfo(key: usize) -> usize {
    // SAFETY: errno is this thread's. It is put back because a missing key sets it.
    unsafe {
        let errno: *mut c_int = __errno_location();
        let (before, value): (c_int, usize) = (errno.read(), getauxval_or_zero(key));
        errno.write(before);
        value
    }
}

#[cfg(all(feature = "std", not(target_env = "gnu")))]
fn getauxval_or_zero(key: usize) -> usize {
    unsafe extern "C" {
        safe fn getauxval(key: usize) -> usize;
    }
    getauxval(key)
}

/// Uses weak references, because the POSIX archive must also link with no libc. A weak one does not
/// pull the function out of a static glibc, but there `_dl_sysinfo` always holds the address.
#[cfg(any(not(feature = "std"), target_env = "gnu"))]
fn getauxval_or_zero(key: usize) -> usize {
    /// Another libc may stand in for glibc, as Eyra does, whose `getauxval` aborts for a key that
    /// it does not know. Only glibc's own has this second name.
    #[cfg(target_env = "gnu")]
    macro_rules! function {
        () => {
            "__getauxval"
        };
    }
    #[cfg(not(target_env = "gnu"))]
    macro_rules! function {
        () => {
            "getauxval"
        };
    }
    let getauxval: Option<extern "C" fn(usize) -> usize>;
    let dl_sysinfo: Option<&usize>;
    // SAFETY: this reads two slots of the global offset table. Each holds the symbol's address or
    // 0, which are the two forms of its `Option`. Stable Rust has no other way to declare a weak
    // reference.
    unsafe {
        let (function, variable): (*const (), *const usize);
        core::arch::asm!(
            concat!(".weak _dl_sysinfo, ", function!()),
            "call 2f",
            "2: popl {0}",
            "3: addl $_GLOBAL_OFFSET_TABLE_+(3b-2b), {0}",
            "movl _dl_sysinfo@GOT({0}), {1}",
            concat!("movl ", function!(), "@GOT({0}), {0}"),
            out(reg) function,
            out(reg) variable,
            options(att_syntax),
        );
        getauxval =
            core::mem::transmute::<*const (), Option<extern "C" fn(usize) -> usize>>(function);
        dl_sysinfo = variable.as_ref();
    }
    getauxval
        .map(|getauxval| getauxval(key))
        .or(dl_sysinfo.copied())
        .unwrap_or(0)
}
