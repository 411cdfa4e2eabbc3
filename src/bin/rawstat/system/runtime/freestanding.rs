//! Startup and failure with no libc.

use core::ffi::c_char;
use core::slice;

use super::ProcessString;
use super::relocate::relocate;
use crate::system;

/// # Safety
///
/// It must be called once, with the initial stack pointer.
pub(super) unsafe extern "C" fn start(stack: *mut *const c_char) -> ! {
    // SAFETY: the caller guarantees it, and nothing has run yet.
    unsafe {
        let auxv: usize = relocate(stack as usize);
        run(stack, auxv)
    }
}

/// The initial stack holds the argument count, the arguments, a null, the
/// environment, a null and the auxiliary vector.
///
/// # Safety
///
/// It must be called once, after the program has been relocated, with the initial stack pointer and
/// the address of that vector.
#[inline(never)] // Otherwise the compiler could read a constant pointer before it is relocated.
unsafe fn run(stack: *mut *const c_char, auxv: usize) -> ! {
    let auxv: *mut *const c_char = stack.with_addr(auxv);
    // SAFETY: the caller guarantees that layout, and nothing else writes above the stack pointer.
    let (arguments, environment): (&mut [ProcessString], &[ProcessString]) = unsafe {
        rawstat::set_auxv(auxv.cast());
        let argument_count: usize = stack.read().addr();
        let variables: *mut *const c_char = stack.add(argument_count + 2);
        let variable_count: usize = auxv.offset_from(variables) as usize - 1;
        (
            slice::from_raw_parts_mut(stack.add(1).cast(), argument_count),
            slice::from_raw_parts(variables.cast(), variable_count),
        )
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

/// `core` names this too. Its exit status differs from theirs, because the compiler would otherwise
/// make it an alias of one of them, and LLVM for ARM crashes on that.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    system::exit(2)
}

// Debian builds the compiler's division routines with the stack protector. They have no buffer to
// guard.
#[unsafe(export_name = "__stack_chk_guard")]
static STACK_GUARD: usize = 0;
never_called!(__stack_chk_fail);
