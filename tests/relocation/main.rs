//! The command's startup code, on an image whose tables the test has written as a linker would.

#[path = "../../src/bin/rawstat/system/runtime/relocate.rs"]
mod relocate;

use libc::{AT_PHDR, AT_PHENT, AT_PHNUM};

const WORD: usize = size_of::<usize>();
const BITS: usize = usize::BITS as usize;

// These are from the System V ABI.
const DT_RELA: [usize; 2] = [7, 8];
const DT_REL: [usize; 2] = [17, 18];
const DT_RELR: [usize; 2] = [36, 35];

/// Where the parts of the image start, in words.
const HEADERS: usize = 8;
const DYNAMIC: usize = 40;
const TABLE: usize = 60;
const DATA: usize = 100;
const END: usize = 400;

/// The addresses at which it is linked. From the last one it is loaded downwards.
const LINKED: [usize; 3] = [0, 0x20_0000, usize::MAX - 0xffff];

#[repr(align(4096))]
struct Image([usize; END]);

/// Relocates an image that was linked at `linked`. `tags` are those of the address and the size of
/// its `table`. Each word of its data points to itself, so this returns the words that now do so.
fn relocated(linked: usize, tags: [usize; 2], table: &[usize]) -> Vec<usize> {
    let address = |index: usize| linked + index * WORD;
    let mut image = Box::new(Image([0; END]));
    let headers = [
        (libc::PT_NOTE, 20),
        (libc::PT_LOAD, 0),
        (libc::PT_LOAD, DATA),
        (libc::PT_DYNAMIC, DYNAMIC),
    ];
    for (number, (kind, index)) in headers.into_iter().enumerate() {
        let header = &mut image.0[HEADERS + 8 * number..];
        let mut first_word = [0; WORD];
        first_word[..4].copy_from_slice(&kind.to_ne_bytes());
        header[..3].copy_from_slice(&[
            usize::from_ne_bytes(first_word),
            index * WORD,
            address(index),
        ]);
    }
    image.0[DYNAMIC..][..4].copy_from_slice(&[
        tags[0],
        address(TABLE),
        tags[1],
        size_of_val(table),
    ]);
    image.0[TABLE..][..table.len()].copy_from_slice(table);
    // With addends, the linker need not write the data.
    let before = |index: usize| {
        if tags == DT_RELA {
            index
        } else {
            address(index)
        }
    };
    (DATA..END).for_each(|index| image.0[index] = before(index));

    let start = image.0.as_mut_ptr().expose_provenance();
    let [place, size, count] = [AT_PHDR, AT_PHENT, AT_PHNUM].map(|key| key as usize);
    let auxv = [
        place,
        start + HEADERS * WORD,
        size,
        8 * WORD,
        count,
        headers.len(),
        0,
        0,
    ];
    // One argument and two variables.
    let stack = [&[1, 9, 0, 9, 9, 0][..], &auxv].concat();
    // SAFETY: the stack and the tables are complete, and name only words of the image.
    let found = unsafe { relocate::relocate(stack.as_ptr().expose_provenance()) };
    assert_eq!(found, stack[6..].as_ptr().addr());

    let changed = Vec::from_iter((DATA..END).filter(|&index| image.0[index] != before(index)));
    for &index in &changed {
        assert_eq!(
            image.0[index],
            start + index * WORD,
            "word {index}, linked at {linked:#x}"
        );
    }
    changed
}

#[test]
fn each_entry_with_a_type_is_applied() {
    for linked in LINKED {
        let [a, b, c] = [DATA, DATA + 2, DATA + 5].map(|index| linked + index * WORD);
        assert_eq!(
            relocated(linked, DT_REL, &[a, 8, b, 0, c, 8]),
            [DATA, DATA + 5]
        );
        assert_eq!(
            relocated(linked, DT_RELA, &[a, 8, a, b, 0, b, c, 8, c]),
            [DATA, DATA + 5]
        );
    }
}

#[test]
fn a_packed_table_names_a_word_and_then_those_that_follow_it() {
    for linked in LINKED {
        let [first, second] = [DATA, DATA + 200].map(|index| linked + index * WORD);
        let table = [
            first,
            1 | (1 << 2) | (1 << (BITS - 1)),
            0b11,
            second,
            0b1011,
        ];
        let expected = [0, 2, BITS - 1, BITS, 200, 201, 203].map(|index| DATA + index);
        assert_eq!(relocated(linked, DT_RELR, &table), expected);
    }
}
