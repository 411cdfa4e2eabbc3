//! A complete program with no libc. It tells whether its input is `/dev/null`:
//! the exit status is 0 if so, 1 if not, and 100 plus the errno after an error.
//!
//!     cargo run < /dev/null; echo $?

#![no_std]
#![no_main]

use core::arch::global_asm;

use rawstat::{Errno, fstat, stat};

fn input_is_null() -> Result<bool, Errno> {
    Ok(fstat(0)?.is_same_file(&stat(c"/dev/null")?))
}

extern "C" fn main() -> i32 {
    input_is_null().map_or_else(|errno| 100 + errno.raw(), |is_null| i32::from(!is_null))
}

// The entry point calls `main` and hands its result to exit_group. Keep the line for your architecture.
macro_rules! start {
    ($($arch:literal $instructions:literal)*) => {$(
        #[cfg(target_arch = $arch)]
        global_asm!(".globl entry; .type entry, %function; entry:", $instructions, sym main);
    )*};
}

start! {
    "x86_64" "call {}; mov edi, eax; mov eax, 231; syscall"
    "x86" "call {}; mov ebx, eax; mov eax, 252; int 0x80"
    "aarch64" "bl {}; mov x8, #94; svc 0"
    "arm" "bl {}; mov r7, #248; svc 0"
    "riscv64" ".option norelax; lla gp, __global_pointer$; call {}; li a7, 94; ecall"
}

// ARM's unwind tables name these two, but nothing unwinds.
#[cfg(target_arch = "arm")]
global_asm!(".globl __aeabi_unwind_cpp_pr0, __aeabi_unwind_cpp_pr1; __aeabi_unwind_cpp_pr0: __aeabi_unwind_cpp_pr1:");

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
