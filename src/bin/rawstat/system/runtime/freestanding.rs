//! Startup and failure with no libc.

use core::ffi::c_char;

use super::relocate::relocate;
use super::{ProcessString, strings};
use crate::system;

/// # Safety
///
/// It must be called once, with the initial stack pointer.
pub(super) unsafe extern "C" fn start(stack: *mut *const c_char) -> ! {
    // SAFETY: the caller guarantees it, and nothing has run yet.
    unsafe {
        relocate(stack as usize);
        run(stack)
    }
}

/// The initial stack holds the argument count, the arguments, a null, the
/// environment, a null and the auxiliary vector.
///
/// # Safety
///
/// It must be called once, with the initial stack pointer, after the program has been relocated.
#[inline(never)] // Otherwise the compiler could read a constant pointer before it is relocated.
unsafe fn run(stack: *mut *const c_char) -> ! {
    // SAFETY: the caller passes the initial stack pointer, and nothing else writes above it.
    let (arguments, environment): (&mut [ProcessString], &[ProcessString]) = unsafe {
        let environment: *mut *const c_char = stack.add(stack.read().addr() + 2);
        let variables: &[ProcessString] = strings(environment);
        rawstat::set_auxv(environment.add(variables.len() + 1).cast());
        (strings(stack.add(1)), variables)
    };
    system::exit(crate::run(arguments, environment))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    let _ = system::write_all(2, b"rawstat: out of memory, or an internal error\n");
    system::exit(1)
}

/// The precompiled `core` and `alloc` name these, but nothing unwinds.
macro_rules! never_called {
    ($($name:ident)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> ! {
            system::exit(1)
        }
    )*};
}

never_called!(_Unwind_Resume __aeabi_unwind_cpp_pr0 __aeabi_unwind_cpp_pr1);

/// One more. With the same code it would become an alias, on which LLVM for ARM crashes.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    system::exit(2)
}

// Debian builds the compiler's division routines with the stack protector. They have no buffer to
// guard.
#[unsafe(export_name = "__stack_chk_guard")]
static STACK_GUARD: usize = 0;
never_called!(__stack_chk_fail);
