//! C programs that call the archives by name.

use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{elf, output, succeed, target, valgrind};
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
