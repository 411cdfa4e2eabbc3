//! Makes every stat call through every ABI, and writes the results for `tests/bare` to check.
//!
//! Each result is 17 little-endian 64-bit words: an errno or 0, and then the fields.

#![no_std]
#![no_main]

#[path = "../../names.rs"]
mod names;

use names::{FIRST_FD, NAMES};
use rawstat::layout::Layout;
use rawstat::{
    __syscall, Abi, AtFlags, Errno, Stat, StatxMask, fstat, fstatat, lstat, stat, statx,
};

/// The numbers of `write` and `exit_group`.
const NUMBERS: [usize; 2] = if cfg!(any(target_arch = "mips", target_arch = "mips32r6")) {
    [4004, 4246]
} else if cfg!(any(target_arch = "mips64", target_arch = "mips64r6")) {
    [5001, 5205]
} else if cfg!(target_arch = "x86_64") {
    [0x4000_0001, 0x4000_00e7]
} else if cfg!(target_arch = "arm") {
    [4, 248]
} else if cfg!(target_arch = "sparc64") {
    [4, 188]
} else {
    [64, 94]
};

#[inline(never)]
fn word(value: u64) {
    let bytes = value.to_le_bytes();
    // SAFETY: the kernel only reads the bytes.
    if unsafe { __syscall(NUMBERS[0], [1, bytes.as_ptr().expose_provenance(), 8]) } != 8 {
        exit(2);
    }
}

fn exit(status: usize) -> ! {
    loop {
        // SAFETY: it takes a number and does not return.
        unsafe { __syscall(NUMBERS[1], [status]) };
    }
}

#[inline(never)]
fn report(result: Result<Stat, Errno>) {
    word(result.err().map_or(0, |errno| errno.raw() as u64));
    let it = result.unwrap_or_default();
    [
        it.st_dev,
        it.st_ino,
        it.st_mode.into(),
        it.st_nlink,
        it.st_uid.into(),
        it.st_gid.into(),
    ]
    .into_iter()
    .for_each(word);
    [it.st_rdev, it.st_size, it.st_blksize, it.st_blocks]
        .into_iter()
        .for_each(word);
    for time in [it.st_atim, it.st_mtim, it.st_ctim] {
        word(time.tv_sec as u64);
        word(time.tv_nsec.into());
    }
}

fn describe_all() {
    for (name, fd) in NAMES.into_iter().zip(FIRST_FD..) {
        report(stat(name));
        report(lstat(name.to_bytes()));
        report(fstat(fd));
        report(fstatat(fd, c"", AtFlags::EMPTY_PATH));
        report(fstatat(0, name, AtFlags::SYMLINK_NOFOLLOW));
        report(
            statx(rawstat::AT_FDCWD, name, AtFlags::empty(), StatxMask::ALL)
                .and_then(Stat::try_from),
        );
    }
    report(stat([b'x'; 300]));
}

extern "C" fn main() -> ! {
    [
        Errno::ELOOP,
        Errno::ENAMETOOLONG,
        Errno::EOVERFLOW,
        Errno::ENOSYS,
    ]
    .iter()
    .for_each(|it| word(it.raw() as u64));
    word(Abi::current() as u64);
    word(Abi::ALL.len() as u64);
    rawstat::layout::Architecture::NATIVE
        .name()
        .bytes()
        .for_each(|byte| word(byte.into()));
    // A round trip through the layouts, in both byte orders.
    for guest in ["s390x", "x86_64"] {
        let Some(layout) = guest
            .parse()
            .ok()
            .and_then(|guest| Layout::new(guest, Abi::Newstat))
        else {
            exit(3)
        };
        let mut bytes = [0; Layout::MAX_SIZE];
        report(
            stat(c"late")
                .and_then(|status| layout.encode(&status, &mut bytes))
                .and_then(|_| layout.decode(&bytes)),
        );
    }
    describe_all();
    for abi in Abi::ALL {
        if abi.pin().is_err() {
            exit(4);
        }
        describe_all();
    }
    exit(0)
}

// On x86_64 a function expects a return address on the stack.
#[cfg(target_arch = "x86_64")]
core::arch::global_asm!(".globl entry; entry: call {}", sym main);

#[cfg(not(target_arch = "x86_64"))]
#[unsafe(no_mangle)]
extern "C" fn entry() -> ! {
    main()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit(101)
}

/// The unwind tables of `core` name these, but nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    exit(102)
}

#[unsafe(no_mangle)]
extern "C" fn __aeabi_unwind_cpp_pr0() -> ! {
    exit(103)
}

#[unsafe(no_mangle)]
extern "C" fn __aeabi_unwind_cpp_pr1() -> ! {
    exit(104)
}
