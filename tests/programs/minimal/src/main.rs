//! A program with no runtime at all. It is only linked, never run.

#![no_std]
#![no_main]

use core::hint::black_box;

use rawstat::{AT_FDCWD, AtFlags, fstat, fstatat, lstat, stat};

#[unsafe(no_mangle)]
extern "C" fn entry() -> u64 {
    stat(black_box(c"/")).map_or(0, |status| status.st_size)
        ^ lstat(black_box("/")).map_or(0, |status| status.st_ino)
        ^ fstat(black_box(0)).map_or(0, |status| status.st_blocks)
        ^ fstatat(AT_FDCWD, c"/", black_box(AtFlags::empty())).map_or(0, |status| status.st_dev)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
