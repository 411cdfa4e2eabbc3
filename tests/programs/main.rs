//! Rust programs that use the library, built for the architecture under test.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;
use support::skip;

mod hosted;

use std::path::{Path, PathBuf};
use std::process::Command;

use support::scratch::Scratch;
use support::{elf, output, succeed, target};

/// cargo's `task` for the package in `dir`, and where it writes.
fn cargo(task: &str, dir: &str, name: &str) -> (Command, PathBuf) {
    let products = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(target::name())
        .join(name);
    let mut cargo = Command::new("cargo");
    cargo
        .current_dir(target::root().join(dir))
        .args([task, "--target", &target::triple()]);
    cargo.arg("--target-dir").arg(&products);
    (cargo, products)
}

/// Builds the package in `dir`, and returns the directory of its products.
fn build(dir: &str, options: &[&str], name: &str) -> PathBuf {
    let (mut cargo, products) = cargo("build", dir, name);
    succeed(cargo.args(options));
    products
        .join(target::triple())
        .join(if options.contains(&"--release") {
            "release"
        } else {
            "debug"
        })
}

#[test]
fn the_freestanding_example() {
    let scratch = Scratch::new();
    let file = scratch.chmod(scratch.sparse("large", 5 << 30), 0o640);
    for options in [&[][..], &["--release"]] {
        let program = build("examples/freestanding", options, "example").join("freestanding");
        elf::assert_free_of_libc(&program);
        assert_eq!(
            succeed(target::run(&program).arg(&file)),
            "-rw-r----- 5368709120 bytes\n"
        );
        let failed = output(target::run(&program).arg(file.join("x")));
        assert_eq!(
            (failed.status.code(), &failed.stderr[..]),
            (Some(1), &b"freestanding: Not a directory\n"[..])
        );
        assert_eq!(output(&mut target::run(&program)).status.code(), Some(2));
    }
}

#[test]
fn the_freestanding_example_runs_at_any_link_address() {
    let mut cases = vec!["-Clink-arg=-fuse-ld=bfd -Clink-arg=-Wl,-Ttext-segment=0x600000"];
    if target::is(&["x86_64"]) {
        // rustc makes `cc` use its own lld.
        cases.extend([
            "-Clinker=cc -Clink-arg=-Wl,--image-base=0x200000",
            "-Clinker=cc -Clink-arg=-Wl,-z,pack-relative-relocs",
        ]);
    }
    for flags in cases {
        let (mut cargo, products) = cargo("rustc", "examples/freestanding", "example");
        // The other test is running the programs of the usual profiles.
        cargo.args([
            "--profile=moved",
            "--config=profile.moved.inherits='dev'",
            "--",
        ]);
        succeed(cargo.args(flags.split(' ')));
        let program = products.join(target::triple()).join("moved/freestanding");
        assert_eq!(
            succeed(target::run(program).arg("/dev/null")),
            "crw-rw-rw- 0 bytes\n",
            "{flags}"
        );
    }
}

/// With Cargo's default release profile, a program that referred to the precompiled `core` would
/// need `rust_eh_personality`.
#[test]
fn a_minimal_program_links_without_a_personality_function() {
    let (mut cargo, _) = cargo("rustc", "tests/programs/minimal", "minimal");
    cargo.args([
        "--release",
        "--",
        "-Clink-args=-nostdlib -static -no-pie -Wl,-e,entry",
    ]);
    if target::name().starts_with("arm") {
        // ARM's unwind tables name these, in every Rust program.
        cargo.args(
            ["0", "1"]
                .map(|number| format!("-Clink-arg=-Wl,--defsym=__aeabi_unwind_cpp_pr{number}=0")),
        );
    }
    succeed(&mut cargo);
}

#[test]
fn only_mips_needs_an_unstable_compiler_and_says_so() {
    // A nightly compiler that is told to behave like a stable one.
    let dir = tempfile::tempdir().unwrap();
    let rustc = std::env::var("RUSTC").unwrap_or("rustc".into());
    let nightly = dir.path().join("rustc");
    let script =
        format!("[ \"$*\" = --version ] && exec echo rustc 1.95.0-nightly\nexec '{rustc}' \"$@\"");
    support::write_script(&nightly, &script);
    let is_mips = target::name().starts_with("mips");
    for (compiler, bootstrap) in [(Path::new(&rustc), ""), (&nightly, "-1")]
        .into_iter()
        .take(1 + usize::from(is_mips))
    {
        let (mut cargo, _) = cargo("check", ".", "stable");
        let ended = output(
            cargo
                .env("RUSTC", compiler)
                .env("RUSTC_BOOTSTRAP", bootstrap)
                .arg("--color=never"),
        );
        let printed = String::from_utf8_lossy(&ended.stderr);
        let is_clear = printed.contains("error: rawstat needs a nightly")
            && printed.ends_with("due to 1 previous error\n");
        assert!(
            if is_mips {
                is_clear
            } else {
                ended.status.success()
            },
            "{printed}"
        );
    }
}
