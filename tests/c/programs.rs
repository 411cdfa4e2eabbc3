//! C programs that call the archives by name.

use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::seccomp::{KILL, fail_with, on_statx};
use crate::support::{elf, only, output, succeed, target, valgrind};
use crate::{NATIVE, POSIX, both, build, start};

#[test]
fn a_freestanding_program() {
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    scratch.link("link", "file");
    scratch.sparse("large", 3 << 30);
    scratch.dated("late", (YEAR_2040, 0));
    let older = if target::has_fallback() {
        format!("RAWSTAT_ABI_{}", target::abis()[1].to_uppercase())
    } else {
        "0".into()
    };
    let facts = [
        format!("-DHAS_POSIX={}", both().len() - 1),
        format!(
            "-DFIRST={}",
            if target::statx_comes_first() {
                "RAWSTAT_ABI_STATX"
            } else {
                &older
            }
        ),
        format!("-DOLDER={older}"),
    ];
    let options = [
        "-nostdlib",
        "-ffreestanding",
        "-static",
        "-fno-stack-protector",
        "-Wl,-e,_start",
        &facts[0],
        &facts[1],
        &facts[2],
    ];
    let (program, _) = build("freestanding.c", both(), &options);
    elf::assert_free_of_libc(&program);
    let status =
        output(start(&program, &scratch).stdin(std::fs::File::open(scratch.path("file")).unwrap()))
            .status;
    assert_eq!(
        status.code(),
        Some(0),
        "the status is the line of freestanding.c that failed; {status}"
    );
}

#[test]
#[ignore = "natively"]
fn int_0x80_and_kernel_vsyscall_on_i386() {
    for linking in ["-static", "-pie"] {
        let (program, _) = build("entry.c", &[NATIVE, POSIX], &[linking]);
        for (how, way) in [("alone", "int 0x80"), ("told", "vdso"), ("posix", "vdso")] {
            assert_eq!(
                succeed(start(&program, &Scratch::new()).arg(how)),
                way,
                "{how} {linking}"
            );
        }
    }
}

#[test]
fn valgrind_reports_nothing() {
    let valgrind = require!(valgrind());
    let options = [
        "-nostdlib",
        "-static",
        "-fno-stack-protector",
        "-Wl,-e,_start",
    ];
    let (program, _) = build("failing.c", both(), &options);
    let mut commands = [valgrind(), valgrind()];
    on_statx(&mut commands[1], fail_with(libc::ENOSYS));
    for mut command in commands {
        succeed(command.arg(&program));
    }
}

/// On i386, Valgrind needs debugging symbols for the dynamic loader.
#[test]
#[ignore = "natively"]
fn valgrind_reports_nothing_with_the_preload_library_on_x86_64() {
    let mut command = require!(valgrind())();
    command.env("LD_PRELOAD", target::dist().join("librawstat_preload.so"));
    let ended = output(command.args(["ls", "/no/such/file"]));
    assert_eq!(ended.status.code(), Some(2), "{ended:?}");
}

/// The first library has `statx` and `rawstat_statx`, but not `rawstat_abi_pin`.
#[test]
fn a_shared_library_keeps_its_pin_beside_another_that_links_the_archives() {
    require!(only(target::has_libc(), "targets with a libc"));
    let older = format!("-DOLDER=RAWSTAT_ABI_{}", target::abis()[1].to_uppercase());
    let first = ["-shared", "-Wl,-u,statx,-u,rawstat_statx"];
    let second = ["-shared", "-fPIC", "-DLIBRARY=second", &older];
    let (first, _) = build("own.c", both(), &first);
    let (second, _) = build("own_pin.c", both(), &second);
    let libraries = [&first, &second].map(|it| it.to_str().unwrap());
    let options = ["-Wl,--no-as-needed", libraries[0], libraries[1]];
    let (program, _) = build("own_pin.c", &[], &options);
    let scratch = Scratch::new();
    succeed(&mut start(&program, &scratch));
    // A 32-bit loader calls statx itself.
    if !target::statx_comes_first() && !target::is_emulated() {
        succeed(on_statx(&mut start(&program, &scratch), KILL));
    }
}

/// A linker could refuse this for a function with protected visibility.
#[test]
fn a_program_that_is_not_position_independent_can_take_a_functions_address() {
    require!(only(target::has_libc(), "targets with a libc"));
    let search = format!("-Wl,-rpath,{}", target::dist().display());
    let options = ["-fno-pic", "-no-pie", &search];
    let (program, _) = build("pointer.c", &["librawstat.so.1"], &options);
    succeed(&mut start(&program, &Scratch::new()));
}

#[test]
#[ignore = "natively"]
fn another_libcs_getauxval_is_not_called_on_i386() {
    let foreign = "-Wl,--defsym=getauxval=abort,-u,abort";
    let (program, _) = build("gain.c", &[POSIX], &["-static", foreign]);
    succeed(&mut start(&program, &Scratch::new()));
}
