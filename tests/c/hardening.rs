//! CET and BTI. One unmarked object would take them from a whole program.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use crate::support::{Needed, elf, only, output, target};
use crate::{both, build};

/// The compiler's option, and how readelf shows the marking.
fn protection() -> Needed<(&'static str, &'static str)> {
    only(target::is(&["x86_64", "aarch64"]), "x86_64 and aarch64")?;
    Ok(match target::is(&["x86_64"]) {
        true => ("-fcf-protection", "x86 feature: IBT, SHSTK"),
        false => ("-mbranch-protection=standard", "AArch64 feature: BTI, PAC"),
    })
}

/// A libc's startup files may be unmarked, so the programs have none.
const FREESTANDING: [&str; 4] = [
    "-nostdlib",
    "-static",
    "-fno-stack-protector",
    "-Wl,-e,_start",
];

#[test]
fn a_program_that_links_the_whole_archives_stays_marked() {
    let (option, marking) = require!(protection());
    let options = [&FREESTANDING[..], &[option, "-Wl,--whole-archive"]].concat();
    let (program, _) = build("failing.c", both(), &options);
    let notes = elf::read("--notes", &program);
    assert!(notes.contains(marking), "{notes}");
}

#[test]
fn the_shared_libraries_are_marked() {
    let (_, marking) = require!(protection());
    for name in ["librawstat.so.1", "librawstat_preload.so"] {
        let notes = elf::read("--notes", &target::dist().join(name));
        assert!(notes.contains(marking), "{name}: {notes}");
    }
}

#[test]
fn a_program_runs_with_bti_enforced() {
    let is_enforced = target::is(&["aarch64"]) && target::is_emulated();
    require!(only(is_enforced, "qemu-aarch64, which has BTI"));
    let run = |option: &str| -> ExitStatus {
        let options = [&FREESTANDING[..], &["-mbranch-protection=standard", option]].concat();
        let (program, _) = build("bti.c", both(), &options);
        // qemu-user would leave a core file in the working directory.
        let dir = tempfile::tempdir().unwrap();
        output(target::run(&program).current_dir(&dir)).status
    };
    assert_eq!(run("-UUNPROTECTED").code(), Some(0));
    assert_eq!(run("-DUNPROTECTED").signal(), Some(libc::SIGILL));
}
