//! What libc and the loader would do before `main`.

use core::fmt::Write;

use crate::machine::{Stream, exit};

const WORD: usize = size_of::<usize>();

/// The word at an address. Until the program is relocated it cannot call other functions, and this
/// calls none.
macro_rules! word {
    ($address:expr) => {
        *($address as *mut usize)
    };
}

/// The stack holds the argument count, the arguments, a null, the environment, a null and the
/// auxiliary vector.
///
/// # Safety
///
/// It must be called once, with the initial stack pointer.
pub unsafe extern "C" fn start(stack: usize) -> ! {
    // SAFETY: the entry point passes the initial stack pointer, and the kernel's lists end as
    // described.
    let arguments = unsafe {
        let count: usize = word!(stack);
        let mut auxv: usize = stack + (count + 2) * WORD;
        while word!(auxv) != 0 {
            auxv += WORD;
        }
        auxv += WORD;
        relocate(auxv);
        // On i386 this makes every call faster; elsewhere it does nothing.
        rawstat::set_auxv(auxv as *const usize);
        core::slice::from_raw_parts((stack + WORD) as *const _, count)
    };
    exit(crate::main(arguments).into())
}

/// The value of `key` among pairs of words that end with the key 0; or 0.
///
/// # Safety
///
/// `pair` must be the address of such pairs.
#[inline(always)]
unsafe fn find(mut pair: usize, key: usize) -> usize {
    // SAFETY: the caller guarantees that it points to such pairs.
    unsafe {
        while word!(pair) != key && word!(pair) != 0 {
            pair += 2 * WORD;
        }
        if word!(pair) == key {
            word!(pair + WORD)
        } else {
            0
        }
    }
}

/// A static PIE is loaded at a random address, and must add that to the pointers in its own data.
///
/// # Safety
///
/// It must be called once, before those are used, with the address of the auxiliary vector.
#[inline(never)]
unsafe fn relocate(auxv: usize) {
    const AT_PHDR: usize = 3;
    const AT_PHENT: usize = 4;
    const AT_PHNUM: usize = 5;
    const PT_DYNAMIC: u32 = 2;
    const DT_RELA: usize = 7;
    const DT_REL: usize = 17;
    // SAFETY: these are the program's own ELF tables, and each relocation names a writable word of
    // it.
    unsafe {
        let mut header: usize = find(auxv, AT_PHDR);
        let end: usize = header + find(auxv, AT_PHNUM) * find(auxv, AT_PHENT);
        // The program headers are in the first page.
        let base: usize = header & !0xfff;
        while header < end && *(header as *const u32) != PT_DYNAMIC {
            header += find(auxv, AT_PHENT);
        }
        if header == end {
            return;
        }
        let dynamic: usize = base + word!(header + 2 * WORD);
        // `DT_RELA` and `DT_REL` differ in where the addend is. The next two tags are the table's
        // size and its entry size.
        let table: usize = if find(dynamic, DT_RELA) != 0 {
            DT_RELA
        } else {
            DT_REL
        };
        let mut entry: usize = base + find(dynamic, table);
        let end: usize = entry + find(dynamic, table + 1);
        while entry < end {
            // With no libraries, each is relative to the base or empty.
            if word!(entry + WORD) != 0 {
                let place: usize = base + word!(entry);
                word!(place) = base
                    + if table == DT_RELA {
                        word!(entry + 2 * WORD)
                    } else {
                        word!(place)
                    };
            }
            entry += find(dynamic, table + 2);
        }
    }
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

/// One more. With the same code it would become an alias, on which LLVM for ARM crashes.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    exit(102)
}
