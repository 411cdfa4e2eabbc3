//! C programs, built with the archives and run.

use crate::support::fuse::{self, Entry};
use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{elf, output, succeed, target};
use crate::{NATIVE, POSIX, build, start};

/// The three ways to compile a 32-bit program, and the symbol that `stat` becomes in each.
const MODES: [(&[&str], &str); 3] = [
    (&[], "stat"),
    (&["-D_FILE_OFFSET_BITS=64"], "stat64"),
    (&["-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64"], "__stat64_time64"),
];

fn modes() -> &'static [(&'static [&'static str], &'static str)] {
    &MODES[..if target::is_32_bit() { 3 } else { 2 }]
}

#[test]
fn a_freestanding_program() {
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    scratch.link("link", "file");
    scratch.sparse("large", 3 << 30);
    scratch.dated("late", (YEAR_2040, 0));
    let options = ["-nostdlib", "-ffreestanding", "-static", "-fno-stack-protector"];
    let (program, _) = build("freestanding.c", &[NATIVE, POSIX], &options);
    elf::assert_free_of_libc(&program);
    let status = output(start(&program, &scratch).stdin(std::fs::File::open(scratch.path("file")).unwrap())).status;
    assert_eq!(status.code(), Some(0), "the status is the line of freestanding.c that failed; {status}");
}

#[test]
fn hosted_programs_see_no_difference_from_glibc() {
    let Some(scratch) = Scratch::as_root() else { return };
    let entries = [
        Entry { name: "inode", inode: (1 << 32) + 5, ..Entry::default() },
        Entry { name: "blocks", inode: 7, blocks: 1 << 31, ..Entry::default() },
    ];
    let Some(_) = fuse::serve(&scratch, &entries) else { return };
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    // An access time that lies ahead stays where it is when the link is followed.
    set_times(&scratch.link("link", "file"), (i32::MAX.into(), 0), (0, 0));
    scratch.link("loop", "loop");
    scratch.sparse("large", 3 << 30);
    scratch.dated("late", (YEAR_2040, 0));
    scratch.node("device", libc::S_IFBLK, 4095, 1_048_575);
    scratch.owned("owned", 100_000, 4_294_967_294);
    let files = [
        "file",
        "link",
        "large",
        "late",
        "device",
        "owned",
        "fuse/inode",
        "fuse/blocks",
        "missing",
        "file/x",
        "loop/x",
        "",
    ];

    for (index, &(mode, symbol)) in modes().iter().enumerate() {
        for linking in ["-static", "-pie"] {
            let options = [mode, &[linking]].concat();
            let symbols = ["", "l", "f"].map(|prefix| symbol.replace("stat", &format!("{prefix}stat")));
            let symbols = [&symbols[..], &[symbol.replace("stat", "fstatat"), "statx".into()]].concat();
            let traces: Vec<String> = symbols.iter().map(|name| format!("-Wl,--trace-symbol={name}")).collect();
            let (ours, said) =
                build("hosted.c", &[POSIX], &[options.clone(), traces.iter().map(String::as_str).collect()].concat());
            for name in &symbols {
                let definition = said.lines().find(|line| line.ends_with(&format!(": definition of {name}")));
                assert!(definition.is_some_and(|line| line.contains(POSIX)), "{name} {options:?}\n{said}");
            }
            let (glibc, _) = build("hosted.c", &[], &options);
            let [ours, glibc] = [&ours, &glibc].map(|program| succeed(start(program, &scratch).args(files)));
            ours.lines().zip(glibc.lines()).for_each(|(ours, glibc)| assert_eq!(ours, glibc, "{options:?}"));
            assert_eq!(ours.len(), glibc.len());

            // From which mode on each value fits.
            let late = format!("mtime={YEAR_2040}.");
            let fits = [
                ("large", 1, "size=3221225472 "),
                ("fuse/inode", 1, "ino=4294967301 "),
                ("fuse/blocks", 1, "blocks=2147483648 "),
                ("late", 2, &late),
            ];
            for (file, from, value) in fits {
                let line = ours.lines().find(|line| line.starts_with(&format!("stat '{file}'"))).unwrap();
                assert!(
                    line.contains(if target::is_32_bit() && index < from { "-1 EOVERFLOW" } else { value }),
                    "{options:?}: {line}"
                );
            }
        }
    }
}

#[test]
fn a_hosted_program_survives_a_refused_statx() {
    let scratch = Scratch::new();
    scratch.dated("file", (-5, 6));
    let (program, _) = build("hosted.c", &[POSIX], &["-static"]);
    let free = succeed(start(&program, &scratch).args(["file", "missing"]));
    assert_eq!(succeed(on_statx(start(&program, &scratch).args(["file", "missing"]), fail_with(libc::EPERM))), free);
    assert!(free.lines().any(|line| line.starts_with("statx 'file' 0") && line.contains("mtime=-5.6 ")), "{free}");
}

#[test]
#[ignore = "only for i386, natively"]
fn both_ways_into_the_kernel() {
    for linking in ["-static", "-pie"] {
        let (program, _) = build("entry.c", &[NATIVE, POSIX], &[linking]);
        for (how, way) in [("alone", "int 0x80"), ("told", "vdso"), ("posix", "vdso")] {
            assert_eq!(succeed(start(&program, &Scratch::new()).arg(how)), way, "{how} {linking}");
        }
    }
}
