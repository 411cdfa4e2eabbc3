//! A `no_std`, `no_main` program for x86, for measuring how much code calls of `stat` add.
//!
//! The cfg `sites` gives the number of call sites, `peer` their crate, and `path` the type of their
//! argument. With `abi` they call that ABI's `method`. With `uses_rustix` the program also makes
//! other calls through rustix.

#![no_std]
#![no_main]

// The linker keeps only those of these functions that are used.
#[path = "../../../../examples/freestanding/src/memory.rs"]
mod memory;
#[cfg(not(sites = "0"))]
mod sites;

/// Returns the exit status, which is 0 if every call succeeded.
extern "C" fn main() -> u32 {
    #[cfg(uses_rustix)]
    {
        use rustix::fs::{Mode, OFlags, open};
        let file = open(c"/dev/null", OFlags::RDONLY, Mode::empty());
        if file.and_then(|file| rustix::io::read(file, &mut [0; 1])) != Ok(0) {
            return 1;
        }
    }
    #[cfg(not(sites = "0"))]
    return sites::call_all();
    #[cfg(sites = "0")]
    0
}

#[cfg(target_arch = "x86_64")]
core::arch::global_asm!(".globl _start; _start: call {}; mov edi, eax; mov eax, 231; syscall", sym main);
#[cfg(target_arch = "x86")]
core::arch::global_asm!(".globl _start; _start: call {}; mov ebx, eax; mov eax, 252; int 0x80", sym main);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

/// Some of the builds refer to the precompiled `core`, which refers to this.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
