//! The Makefile marks the libraries for CET, BTI and GCS. Only a compiler that rejects its flag for
//! that may leave them unmarked.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::make::{LIBDIRS, built, cross, describes_the_root, fails, make, prefix, source};
use crate::support::{elf, output, succeed, target, write_script};

const AARCH64: &str = "aarch64-unknown-linux-gnu";

fn is_marked(file: &Path) -> bool {
    let notes = elf::read("--notes", file);
    notes.contains("IBT") || notes.contains("BTI")
}

#[test]
fn a_compiler_without_the_flag_for_cet_builds_and_says_so() {
    let source = source("unmarked");
    for (variable, program, flag) in [
        ("CC", "cc", "-fcf-protection"),
        ("RUSTC", "rustc", "-Zcf-protection"),
    ] {
        let script = format!("case $* in *{flag}*) exit 1 ;; esac; exec {program} \"$@\"");
        let lacking = tempfile::tempdir().unwrap();
        let lacking = lacking.path().join(program);
        write_script(&lacking, &script);
        let ended = output(make(&source).env(variable, lacking));
        let printed = String::from_utf8_lossy(&ended.stderr);
        assert!(ended.status.success(), "{printed}");
        assert!(printed.contains(&format!("rejects {flag}")), "{printed}");
    }
}

#[test]
fn cflags_choose_whether_the_libraries_are_marked() {
    let source = source("marks");
    succeed(make(&source).arg("CFLAGS=-fcf-protection=none"));
    assert!(!is_marked(&built(&source, "librawstat.a")));

    assert!(!is_marked(&prefix().join(LIBDIRS[1]).join("librawstat.a")));
    let triple = "i686-unknown-linux-gnu";
    succeed(cross(&source, triple, "i686-linux-gnu").arg("CFLAGS=-fcf-protection"));
    assert!(is_marked(
        &source
            .join("target/dist")
            .join(triple)
            .join("librawstat.so.1")
    ));
}

#[test]
fn the_command_and_the_preload_library_run_after_force_bti() {
    let (source, triple) = (source("bti"), AARCH64);
    succeed(cross(&source, triple, "aarch64-linux-gnu").arg("LDFLAGS=-Wl,-z,force-bti"));
    let dist = source.join("target/dist").join(triple);
    let mut qemu = Command::new("qemu-aarch64");
    qemu.arg(dist.join("rawstat"));
    describes_the_root(qemu);

    assert!(is_marked(&dist.join("librawstat_preload.so")));
    let mut gcc = Command::new("aarch64-linux-gnu-gcc");
    gcc.arg(target::root().join("tests/c/gain.c"));
    succeed(gcc.arg("-o").arg(dist.join("program")));
    let mut qemu = Command::new("qemu-aarch64");
    qemu.args(["-L", &target::from_xtask("RAWSTAT_SYSROOT")]);
    qemu.args(["-E", "LD_PRELOAD=./librawstat_preload.so", "./program"]);
    let ended = output(qemu.current_dir(dist));
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
}

#[test]
fn a_failed_build_does_not_cost_the_next_one_its_marks() {
    let source = source("typo");
    let library = source.join("src/lib.rs");
    let text = fs::read_to_string(&library).unwrap();
    fs::write(&library, format!("{text} typo")).unwrap();
    fails(&mut make(&source), "typo");
    fs::write(&library, text).unwrap();
    succeed(&mut make(&source));
    assert!(is_marked(&built(&source, "librawstat.so.1")));
}

/// As after `sudo make install` with a changed source.
#[test]
fn a_build_without_cargo_does_not_cost_the_next_one_its_marks() {
    let (source, stage) = (source("no cargo"), tempfile::tempdir().unwrap());
    succeed(&mut make(&source));
    fs::write(source.join("src/make/new.sh"), "# new").unwrap();
    let mut install = make(&source);
    install
        .env("PATH", "/usr/bin:/bin")
        .env("DESTDIR", stage.path());
    // Otherwise make may stop at the command, before it reaches the libraries.
    install.arg("--keep-going");
    fails(
        install.args(["install", "CARGO=no-such-cargo"]),
        "Cargo does not run",
    );
    succeed(&mut make(&source));
    assert!(is_marked(&built(&source, "librawstat.so.1")));
}

/// As when the machine runs out of memory.
#[test]
fn a_compiler_that_fails_once_has_not_rejected_the_flag() {
    let source = source("once");
    for (variable, program) in [("CC", "cc"), ("RUSTC", "rustc")] {
        let script = format!(
            "case $* in *cf-protection*) mkdir \"$0.failed\" && exit 1 ;; esac 2>/dev/null\n\
             exec {program} \"$@\""
        );
        let tools = tempfile::tempdir().unwrap();
        write_script(&tools.path().join(program), &script);
        succeed(make(&source).env(variable, tools.path().join(program)));
        assert!(tools.path().join(format!("{program}.failed")).exists());
        assert!(is_marked(&built(&source, "librawstat.so.1")), "{variable}");
    }
}

/// With these options a C compiler fails for an empty file.
#[test]
fn strict_warnings_are_no_rejection_of_the_flag() {
    let source = source("pedantic");
    succeed(make(&source).args(["CFLAGS=-Wpedantic -Werror", "target/dist/host/librawstat.a"]));
    assert!(is_marked(&built(&source, "librawstat.a")));
}

/// Rust 1.100 does this for `-Zbranch-protection`.
#[test]
fn a_rustc_that_wants_core_to_have_the_flag_still_marks_the_libraries() {
    let source = source("mismatch");
    let script = r#"
        waiver=-Cunsafe-allow-abi-mismatch=cf-protection
        case $* in *--print=cfg* | *$waiver*) ;; *-Zcf-protection*)
            echo "error: mixing will cause an ABI mismatch; help: use $waiver" >&2
            exit 1
        esac
        for word; do shift; [ "$word" = $waiver ] || set -- "$@" "$word"; done
        exec rustc "$@""#;
    write_script(&source.join("rustc"), script);
    succeed(make(&source).env("RUSTC", source.join("rustc")));
    assert!(is_marked(&built(&source, "librawstat.so.1")));
}

/// GCC 15 defines this macro, and marks its own objects. The older compiler here does neither.
#[test]
fn the_rust_objects_follow_the_c_compiler_for_gcs() {
    let source = source("gcs");
    let name = format!("target/dist/{AARCH64}/librawstat.a");
    let with_macro = "CPPFLAGS=-D__ARM_FEATURE_GCS_DEFAULT=1";
    let oldest = format!("RUSTC={}", target::from_xtask("RAWSTAT_OLDEST_RUSTC"));
    for (settings, has_gcs) in [
        (&[][..], false),
        (&[with_macro], true),
        (&[with_macro, &oldest], false),
    ] {
        succeed(
            cross(&source, AARCH64, "aarch64-linux-gnu")
                .args(settings)
                .arg(&name),
        );
        let notes = elf::read("--notes", &source.join(&name));
        let member = notes
            .split("File: ")
            .find(|it| it.contains("(rawstat_stat.o)"))
            .unwrap();
        let features = member
            .lines()
            .find(|line| line.contains("BTI, PAC"))
            .expect(member);
        // An older readelf does not know the third bit.
        let is_gcs = features.ends_with("GCS") || features.ends_with("<unknown: 4>");
        assert_eq!(is_gcs, has_gcs, "{settings:?}: {features}");
    }
}
