//! The least program for x86_64 that calls `stat`: it exits with the file's size, or 1.

#![no_std]
#![no_main]

#[cfg(feature = "rawstat")]
use rawstat::stat;
#[cfg(feature = "rustix")]
use rustix::fs::stat;

extern "C" fn main() -> u32 {
    stat(c"/dev/null").map_or(1, |status| status.st_size as u32)
}

core::arch::global_asm!(".globl _start; _start: call {}; mov edi, eax; mov eax, 231; syscall", sym main);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
