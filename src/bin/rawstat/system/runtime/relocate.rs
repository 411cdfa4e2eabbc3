//! Relocates a static PIE, which has no dynamic loader to do that.
//!
//! Until this has finished, no pointer in the program's data is valid, and that includes the table
//! through which it calls other crates. So this code uses only operators, casts and wrapping
//! arithmetic, which call nothing even without optimisation.

const WORD: usize = size_of::<usize>();

const AT_PHDR: usize = 3;
const AT_PHENT: usize = 4;
const AT_PHNUM: usize = 5;

const PT_LOAD: u32 = 1;
const PT_DYNAMIC: u32 = 2;

const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_REL: usize = 17;
const DT_RELSZ: usize = 18;
const DT_RELRSZ: usize = 35;
const DT_RELR: usize = 36;

/// The word at an address.
macro_rules! word {
    ($address:expr) => {
        *($address as *mut usize)
    };
}

/// Corrects each pointer in the program's data for the address at which the program was loaded, and
/// returns the address of the auxiliary vector. A program at a fixed address needs no correction.
///
/// # Safety
///
/// It must be called once, before any such pointer is used, with the initial stack pointer.
#[inline(never)]
pub(super) unsafe fn relocate(stack: usize) -> usize {
    // SAFETY: the kernel laid out the stack, and its auxiliary vector leads to the program's own
    // ELF tables. The linker wrote those, with the sizes that the dynamic section gives.
    unsafe {
        let auxv: usize = auxiliary_vector(stack);
        let linked_dynamic: usize = segment(auxv, PT_DYNAMIC);
        if linked_dynamic == 0 {
            return auxv;
        }
        // The program headers are in the first page of the first segment. The base is how far that
        // has moved from where it was linked, which may be downwards.
        let first_page: usize = find(auxv, AT_PHDR) & !0xfff;
        let base: usize = first_page.wrapping_sub(segment(auxv, PT_LOAD));
        let dynamic: usize = base.wrapping_add(linked_dynamic);
        apply(base, find(dynamic, DT_REL), find(dynamic, DT_RELSZ), false);
        apply(base, find(dynamic, DT_RELA), find(dynamic, DT_RELASZ), true);
        apply_packed(base, find(dynamic, DT_RELR), find(dynamic, DT_RELRSZ));
        auxv
    }
}

/// The address of the auxiliary vector. Before it come the argument count, the arguments, a null,
/// the environment and another null.
///
/// # Safety
///
/// `stack` must be the initial stack pointer.
unsafe fn auxiliary_vector(stack: usize) -> usize {
    // SAFETY: the caller guarantees that layout, and nothing after the second null is read.
    unsafe {
        let mut variable: usize = stack + (word!(stack) + 2) * WORD;
        while word!(variable) != 0 {
            variable += WORD;
        }
        variable + WORD
    }
}

/// The value of `key` in the auxiliary vector or the dynamic section, or 0.
///
/// # Safety
///
/// `pair` must be the address of pairs of words, of which the last has the key 0.
unsafe fn find(mut pair: usize, key: usize) -> usize {
    // SAFETY: the caller guarantees each pair up to that one.
    unsafe {
        while word!(pair) != 0 {
            if word!(pair) == key {
                return word!(pair + WORD);
            }
            pair += 2 * WORD;
        }
    }
    0
}

/// The address at which the first segment of that `kind` was linked, or 0 if there is none.
///
/// # Safety
///
/// `auxv` must be the address of the auxiliary vector.
unsafe fn segment(auxv: usize, kind: u32) -> usize {
    // SAFETY: the vector gives the address, size and number of the program headers. With either
    // word size, a header starts with its 32-bit type, and its third word is its address.
    unsafe {
        let size: usize = find(auxv, AT_PHENT);
        let mut header: usize = find(auxv, AT_PHDR);
        let end: usize = header + find(auxv, AT_PHNUM) * size;
        while header < end {
            if *(header as *const u32) == kind {
                return word!(header + 2 * WORD);
            }
            header += size;
        }
    }
    0
}

/// Applies a table whose entries each have an offset, a type and perhaps an addend.
///
/// # Safety
///
/// `base` must be the distance that the program has moved. The program must have such a table of
/// `size` bytes, which was linked at `offset` and has not been applied.
unsafe fn apply(base: usize, offset: usize, size: usize, has_addends: bool) {
    let mut entry: usize = base.wrapping_add(offset);
    let end: usize = entry + size;
    while entry < end {
        // SAFETY: the entry is in the table. `-z text` ensures that it names writable memory.
        unsafe {
            // With no shared libraries, the type is either the relative one or 0, which is none.
            if word!(entry + WORD) != 0 {
                let place: usize = base.wrapping_add(word!(entry));
                let addend: usize = if has_addends { entry + 2 * WORD } else { place };
                word!(place) = base.wrapping_add(word!(addend));
            }
        }
        entry += if has_addends { 3 * WORD } else { 2 * WORD };
    }
}

/// Applies the table that `-z pack-relative-relocs` makes. An even entry is the offset of a word.
/// In an odd one, each bit after the lowest stands for one of the words that follow.
///
/// # Safety
///
/// As for [`apply`].
unsafe fn apply_packed(base: usize, offset: usize, size: usize) {
    let mut entry: usize = base.wrapping_add(offset);
    let end: usize = entry + size;
    let mut next: usize = 0;
    while entry < end {
        // SAFETY: as in `apply`.
        unsafe {
            let value: usize = word!(entry);
            if value & 1 == 0 {
                next = base.wrapping_add(value);
                word!(next) = base.wrapping_add(word!(next));
                next += WORD;
            } else {
                let mut bit: u32 = 1;
                while bit < usize::BITS {
                    if (value >> bit) & 1 != 0 {
                        word!(next) = base.wrapping_add(word!(next));
                    }
                    next += WORD;
                    bit += 1;
                }
            }
        }
        entry += WORD;
    }
}
