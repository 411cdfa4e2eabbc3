//! Inputs built from each grammar's own words, with arbitrary bytes between them.

use fastrand::Rng;

use crate::support::{pick, random};
use crate::zone::Zone;
use crate::{calendar, checks};

/// Calls `check` with many mixtures of `words`. The harness shows them if it fails.
fn soups(words: &[&'static str], check: impl Fn(&[u8], &mut Rng)) {
    let mut random = random();
    for _ in 0..500 {
        let mut soup = Vec::new();
        for _ in 0..random.usize(..16) {
            match random.u8(..10) {
                0 => soup.extend((0..random.u8(..3)).map(|_| random.u8(..))),
                _ => soup.extend(pick(&mut random, words).bytes()),
            }
        }
        println!("{}", soup.escape_ascii());
        check(&soup, &mut random);
    }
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

#[test]
fn formats() {
    let words = &[
        "%",
        "%",
        r"\",
        ".",
        "-",
        "0",
        "9",
        "99999999999999999999",
        "H",
        "L",
        "d",
        "x",
        "f",
        "7",
        "é",
        " ",
    ];
    soups(words, |text, _| checks::format(text));
}

#[test]
fn command_lines() {
    let words = &[
        " ",
        " ",
        " ",
        "-",
        "--",
        "=",
        "c",
        "L",
        "t",
        "f",
        "--f",
        "--format",
        "--json",
        "--compare",
        "--abi",
        "statx",
        "--cached",
        "a",
        "--files0-from",
    ];
    soups(words, |text, _| checks::command_line(text));
}

#[test]
fn account_files() {
    let words = &[
        ":",
        ":x:",
        "0",
        "1",
        "7:7",
        "4294967295",
        "4294967296",
        "\n",
        "\r",
        "#",
        "+",
        " ",
        "name",
    ];
    soups(words, |text, _| checks::accounts(text));
}

#[test]
fn names() {
    let words = &[
        "'", "\"", r"\", "\n", "é", "\u{85}", "😀", "a", " ", "$", "~", "’",
    ];
    soups(words, |text, _| checks::quoting(text));
}

#[test]
fn rules() {
    let words = &[
        ",", ",", "M3.5.0", "M12.", "J", "365", "60", "0", "99999999", "/", ":", ".", "-", "+",
    ];
    soups(words, |rest, random| {
        let start = pick(random, &["", "AAA", "AAA3BBB", "<-03>3<+0>"]);
        checks::zone(&[start.as_bytes(), rest].concat(), random.i64(..));
    });
}

#[test]
fn zone_files() {
    let mut random = random();
    for _ in 0..500 {
        let mut file = zone_file();
        for _ in 0..random.u8(..4) {
            let (place, edge) = (random.usize(..file.len()), random.usize(..5));
            file[place] = [[0, 1, 0x7f, 0x80, 0xff][edge], random.u8(..)][random.usize(..2)];
        }
        checks::zone(&file[..file.len() - random.usize(..3)], random.i64(..));
    }
}

#[test]
fn the_calendar_goes_both_ways() {
    let mut random = random();
    for day in (0..500).map(|_| random.i64(-1 << 43..1 << 43) >> random.u8(..43)) {
        let date = calendar::date(day);
        assert_eq!(
            calendar::first_of(date.year, date.month) + i64::from(date.day) - 1,
            day
        );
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
    assert!((0..file.len()).all(|length| offsets(length).is_none()));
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
