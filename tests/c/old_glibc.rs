//! The POSIX archive with glibc 2.17, as in manylinux2014. Its `stat` is an inline function that
//! calls `__xstat`.

use std::path::PathBuf;
use std::process::Command;

use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::{succeed, target};
use crate::{POSIX, build_by};

#[test]
#[ignore = "natively"]
fn a_program_links_and_sees_no_difference_on_x86_64() {
    let sysroot = std::env::var_os("RAWSTAT_OLD_GLIBC").map(PathBuf::from);
    let sysroot = require!(sysroot.ok_or("it needs micromamba, to fetch glibc 2.17"));
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (-1, 1), (YEAR_2040, 2));
    set_times(&scratch.link("link", "file"), (YEAR_2040, 0), (0, 0));
    // A newer libgcc needs this in a static program.
    let stub = scratch.file("stub.c", "int _dl_find_object(void) { return -1; }");
    let cc = || {
        let mut cc = target::cc();
        for (option, dir) in [("--sysroot=", ""), ("-B", "usr/lib64"), ("-L", "usr/lib64")] {
            cc.arg(format!("{option}{}", sysroot.join(dir).display()));
        }
        cc
    };
    let header = target::dist().join("rawstat_posix.h");
    succeed(
        cc().args(["-fsyntax-only", "-D_GNU_SOURCE", "-xc"])
            .arg(header),
    );

    for linking in ["-static", "-no-pie"] {
        let run = |archives: &[&str], options: &[&str]| {
            let trace = "-Wl,--trace-symbol=__xstat,--trace-symbol=__fxstat";
            let options = [
                &[linking, trace, "-DNO_STATX", stub.to_str().unwrap()],
                options,
            ]
            .concat();
            let (program, printed) =
                build_by(cc(), &target::dist(), "hosted.c", archives, &options);
            let is_ours = |line: &&str| line.contains(POSIX) && line.contains("definition of");
            assert_eq!(
                printed.lines().filter(is_ours).count(),
                2 * archives.len(),
                "{printed}"
            );
            let mut command = Command::new(&program);
            if linking != "-static" {
                command = Command::new(sysroot.join("lib64/ld-linux-x86-64.so.2"));
                command
                    .arg("--library-path")
                    .arg(sysroot.join("lib64"))
                    .arg(&program);
            }
            succeed(
                command
                    .current_dir(scratch.root())
                    .args(["file", "link", "missing"]),
            )
        };
        // Without large files, it calls `__xstat` while libc itself calls `__xstat64`.
        for options in [&["-DNO_STAT64"][..], &[]] {
            let ours = run(&[POSIX], options);
            assert_eq!(ours, run(&[], options));
            assert!(ours.contains(&format!(" mtime={YEAR_2040}.2 ")), "{ours}");
        }
    }
}
