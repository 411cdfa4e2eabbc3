//! What libc would do before `main`.

use core::ffi::c_char;
use core::fmt::Write;

use crate::machine::{Stream, exit};

/// The stack holds the argument count, the arguments, a null, the environment, a null and the
/// auxiliary vector.
///
/// # Safety
///
/// `stack` must be the initial stack pointer.
pub unsafe extern "C" fn start(stack: *const *const c_char) -> ! {
    // SAFETY: the caller guarantees it, and the kernel's lists end as described.
    let arguments: &[*const c_char] = unsafe {
        let count: usize = stack.read().addr();
        let mut variable: *const *const c_char = stack.add(count + 2);
        while !variable.read().is_null() {
            variable = variable.add(1);
        }
        // On i386 this makes every call faster; elsewhere it does nothing.
        rawstat::set_auxv(variable.add(1).cast());
        core::slice::from_raw_parts(stack.add(1), count)
    };
    exit(crate::main(arguments).into())
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Stream(2), "{info}");
    exit(101)
}

/// The precompiled `core` names these, but nothing unwinds.
macro_rules! never_called {
    ($($name:ident)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> ! {
            exit(101)
        }
    )*};
}

never_called!(_Unwind_Resume __aeabi_unwind_cpp_pr0 __aeabi_unwind_cpp_pr1);

/// `core` names this too. Its exit status differs from theirs, because the compiler would otherwise
/// make it an alias of one of them, and LLVM for ARM crashes on that.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    exit(102)
}
