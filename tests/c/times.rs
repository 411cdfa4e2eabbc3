//! Dates that do not fit in 32 bits, with the POSIX archive and with the program's own libc.

use std::path::Path;
use std::process::Command;

use crate::hosted::{assert_same, modes};
use crate::support::scratch::{Scratch, YEAR_1960, YEAR_2040, YEARS, set_times};
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{Needed, only, succeed, target, tool};
use crate::{POSIX, build, build_by, start};

/// For each year, one file that was read then and one that was written then.
fn dated_files() -> Needed<(Scratch, Vec<String>)> {
    only(target::truncates_seconds(), "targets with 32-bit seconds")?;
    tool("strace")?;
    let (scratch, mut names) = (Scratch::new(), Vec::new());
    for (year, seconds) in YEARS {
        let (dated, ordinary) = ((seconds, 5), (6, 7));
        for (name, atime, mtime) in [("read", dated, ordinary), ("written", ordinary, dated)] {
            let name = format!("{name}-{year}");
            set_times(&scratch.file(&name, ""), atime, mtime);
            names.push(name);
        }
    }
    Ok((scratch, names))
}

/// What `program` prints for `files` where statx returns `ENOSYS`.
///
/// A seccomp filter does not do for qemu-user, which then emulates statx with `newfstatat`. So that
/// call must fail too, and the next one, for the guest's older system call, must not.
fn without_statx(program: &Path, scratch: &Scratch, files: &[String]) -> String {
    let mut strace = Command::new("strace");
    strace.current_dir(scratch.root());
    strace.args(["-o/dev/null", "-einject=statx:error=ENOSYS"]);
    if target::is_emulated() {
        strace.arg("-einject=newfstatat:error=ENOSYS:when=1+2");
    }
    strace.args(files.iter().map(|name| format!("-P{name}")));
    succeed(strace.args(target::runner()).arg(program).args(files))
}

/// Compares two builds of hosted.c. `adjust` is applied to what libc prints without statx.
fn compare(ours: &Path, libc: &Path, adjust: fn(String) -> String) {
    let (scratch, files) = require!(dated_files());
    let [ours_with, libc_with] = [ours, libc].map(|it| succeed(start(it, &scratch).args(&files)));
    let ours_without = without_statx(ours, &scratch, &files);
    let libc_without = adjust(without_statx(libc, &scratch, &files));
    // This shows that the older system call was used.
    assert!(libc_without.contains(&format!(" mtime={}.5 ", YEAR_2040 as i32)));

    for (ours, libc) in [(ours_with, libc_with), (ours_without, libc_without)] {
        assert_eq!(ours.lines().count(), libc.lines().count());
        for (ours, libc) in ours.lines().zip(libc.lines()) {
            assert_same(ours, libc);
        }
    }
}

/// On mips64, glibc reads 32-bit seconds as unsigned, so that 1960 is 2096. musl and we do not.
fn sign_extended(printed: String) -> String {
    YEARS.iter().fold(printed, |printed, &(_, seconds)| {
        let [unsigned, signed] = [i64::from(seconds as u32), i64::from(seconds as i32)];
        printed.replace(&format!("time={unsigned}."), &format!("time={signed}."))
    })
}

#[test]
fn each_date_is_the_one_that_glibc_gives() {
    require!(dated_files());
    for (mode, _) in modes() {
        let options = [mode, &["-static", "-DNO_STATX"][..]].concat();
        let [ours, glibc] = [&[POSIX][..], &[]].map(|it| build("hosted.c", it, &options).0);
        match target::is(&["mips64el"]) {
            true => compare(&ours, &glibc, sign_extended),
            false => compare(&ours, &glibc, |printed| printed),
        }
    }
}

#[test]
fn each_date_is_the_one_that_musl_gives() {
    require!(dated_files());
    let (cc, dist) = require!(target::musl());
    let [ours, musl] =
        [&[POSIX][..], &[]].map(|it| build_by(cc(), &dist, "hosted.c", it, &["-DNO_STATX"]).0);
    compare(&ours, &musl, |printed| printed);
}

#[test]
fn a_blocked_statx_returns_a_date_in_1960() {
    let scratch = Scratch::new();
    scratch.dated("early", (YEAR_1960, 6));
    let (program, _) = build("hosted.c", &[POSIX], &["-static"]);
    let mut command = start(&program, &scratch);
    let printed = succeed(on_statx(command.arg("early"), fail_with(libc::EPERM)));
    let line = printed.lines().find(|it| it.starts_with("statx")).unwrap();
    let is_filled = line.contains(&format!(" mask={} ", libc::STATX_BASIC_STATS));
    assert!(
        is_filled && line.contains(&format!(" mtime={YEAR_1960}.6 ")),
        "{line}"
    );
}
