//! Inputs built from each grammar's own words, with arbitrary bytes between them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::seeded;
use crate::zone::Zone;
use crate::{calendar, checks};

fn soup(words: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let word = select(words.split('|').collect::<Vec<_>>()).prop_map(Vec::from);
    vec(prop_oneof![9 => word, 1 => vec(any::<u8>(), 0..3)], 0..16).prop_map(|words| words.concat())
}

/// A zone file of version 2 with two transitions, two types, a leap second and a rule.
fn zone_file() -> Vec<u8> {
    let header = |counts: [u32; 6]| {
        [
            &b"TZif2"[..],
            &[0; 15],
            &counts.map(u32::to_be_bytes).concat(),
        ]
        .concat()
    };
    let types = [
        &3600i32.to_be_bytes()[..],
        &[0, 0],
        &7200i32.to_be_bytes(),
        &[1, 0],
    ]
    .concat();
    let leap = [&500i64.to_be_bytes()[..], &1i32.to_be_bytes()].concat();
    let body = [
        &[-1000i64, 1000].map(i64::to_be_bytes).concat()[..],
        &[1, 0],
        &types,
        b"AAA\0",
        &leap,
    ]
    .concat();
    [
        &header([0; 6])[..],
        &header([0, 0, 1, 2, 2, 4]),
        &body,
        b"\nAAA-1BBB,M3.5.0,J300/3\n",
    ]
    .concat()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn formats(text in soup(r"%|%|\|.|-|0|9|99999999999999999999|H|L|d|x|f|7|é| ")) {
        checks::format(&text);
    }

    #[test]
    fn command_lines(text in soup(" | | |-|--|=|c|L|t|f|--f|--format|--json|--compare|--abi|statx|--cached|a|--files0-from")) {
        checks::command_line(&text);
    }

    #[test]
    fn account_files(text in soup(":|:x:|0|1|7:7|4294967295|4294967296|\n|\r|#|+| |name")) {
        checks::accounts(&text);
    }

    #[test]
    fn names(text in soup("'|\"|\\|\n|é|\u{85}|😀|a| |$|~|’")) {
        checks::quoting(&text);
    }

    #[test]
    fn rules(start in select(vec!["", "AAA", "AAA3BBB", "<-03>3<+0>"]), rest in soup(",|,|M3.5.0|M12.|J|365|60|0|99999999|/|:|.|-|+"), time: i64) {
        checks::zone(&[start.as_bytes(), &rest].concat(), time);
    }

    #[test]
    fn zone_files(damage in vec((any::<Index>(), prop_oneof![select(vec![0, 1, 0x7f, 0x80, 0xff]), any::<u8>()]), 0..4), truncation in 0..3usize, time: i64) {
        let mut file = zone_file();
        for (place, byte) in damage {
            *place.get_mut(&mut file) = byte;
        }
        checks::zone(&file[..file.len() - truncation], time);
    }

    #[test]
    fn the_calendar_goes_both_ways(day in -(1i64 << 43)..1 << 43, shift in 0..43) {
        let date = calendar::date(day >> shift);
        prop_assert_eq!(calendar::first_of(date.year, date.month) + i64::from(date.day) - 1, day >> shift);
    }
}

#[test]
fn a_zone_file_is_read_and_no_truncated_one_is_misread() {
    let file = zone_file();
    let offsets = |length: usize| {
        Zone::from_file(&file[..length])
            .map(|zone| [-1001, 0, 1000].map(|time| zone.local(time).unwrap().offset.seconds))
    };
    assert_eq!(offsets(file.len()), Some([3600, 7200, 3600]));
    assert!((0..file.len() - 24).all(|length| offsets(length).is_none()));
}

#[cfg(target_env = "gnu")]
#[test]
fn printable_characters_are_glibcs() {
    use crate::{printable, support::needs};

    unsafe extern "C" {
        fn iswprint_l(character: u32, locale: libc::locale_t) -> i32;
    }
    // SAFETY: they take and return C strings.
    let (version, locale) = unsafe {
        (
            std::ffi::CStr::from_ptr(libc::gnu_get_libc_version()),
            libc::newlocale(
                libc::LC_CTYPE_MASK,
                c"C.UTF-8".as_ptr(),
                std::ptr::null_mut(),
            ),
        )
    };
    // A later glibc has a later Unicode, in which more characters are printable.
    let mut numbers = version
        .to_str()
        .unwrap()
        .split('.')
        .map(|it| it.parse::<u32>().unwrap());
    let version = (numbers.next().unwrap(), numbers.next().unwrap());
    require!(needs(
        version >= (2, 36) && !locale.is_null(),
        "glibc 2.36 or later and its C.UTF-8 locale"
    ));
    // Every character would take a minute under an emulator.
    let step = if crate::support::target::is_emulated() {
        499
    } else {
        1
    };
    for character in ('\0'..'\u{32000}')
        .chain(('\u{32000}'..=char::MAX).step_by(61))
        .step_by(step)
    {
        // SAFETY: the locale is valid.
        let glibc = unsafe { iswprint_l(character.into(), locale) } != 0;
        let ours = printable::is_printable(character);
        assert!(
            ours == glibc || (glibc && version > (2, 36)),
            "{character:?}"
        );
    }
}
