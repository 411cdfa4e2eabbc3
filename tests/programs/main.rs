//! Rust programs that use the library, built for the architecture under test.

#[path = "../support/mod.rs"]
mod support;

use std::fs::File;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use support::{elf, note, output, succeed, target};

/// Builds the package in `folder`, and gives the folder of its products.
fn build(folder: &str, options: &[&str], name: &str) -> PathBuf {
    let products = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut cargo = Command::new("cargo");
    cargo.current_dir(target::root().join(folder)).args(["build", "--target", &target::triple()]).args(options);
    succeed(cargo.arg("--target-dir").arg(&products));
    products.join(target::triple()).join(if options.contains(&"--release") { "release" } else { "debug" })
}

#[test]
fn the_freestanding_example() {
    for options in [&[][..], &["--release"]] {
        let program = build("examples/freestanding", options, "example").join("freestanding");
        elf::assert_free_of_libc(&program);
        let status = |input: &str| output(target::run(&program).stdin(File::open(input).unwrap())).status.code();
        assert_eq!((status("/dev/null"), status("/dev/zero")), (Some(0), Some(1)));
        let mut closed = target::run(&program);
        // SAFETY: it only makes a system call.
        unsafe { closed.pre_exec(|| Ok(_ = libc::close(0))) };
        assert_eq!(output(&mut closed).status.code(), Some(100 + libc::EBADF));
    }
}

/// It needs more from its runtime than the one in `target/dist` does.
#[test]
fn the_unoptimised_command() {
    let program = build(".", &["--features=cli"], "command").join("rawstat");
    elf::assert_free_of_libc(&program);
    assert_eq!(
        succeed(target::run(program).args(["-c%F %Hr:%Lr %B", "/dev/null"])),
        "character special file 1:3 512\n"
    );
}

/// Links stack.c with the probe, built with `features`.
fn link_probe(features: &str, name: &str) -> (PathBuf, Output) {
    let products = build("tests/programs/probe", &["--release", "--features", features], name);
    let (mut cc, program) = (target::cc(), products.join("stack"));
    cc.args(["-O2", "-Wall", "-Werror", "-static", "-Wl,--gc-sections"])
        .arg(target::root().join("tests/programs/stack.c"));
    let linked = output(cc.arg(products.join("libprobe.a")).arg("-o").arg(&program));
    (program, linked)
}

#[test]
fn no_path_leads_to_a_panic() {
    let (_, linked) = link_probe("", "probe");
    assert!(linked.status.success(), "{}", String::from_utf8_lossy(&linked.stderr));
    let (_, linked) = link_probe("panics", "probe");
    assert!(
        String::from_utf8_lossy(&linked.stderr).contains("undefined reference to `a_panic_is_reachable'"),
        "{linked:?}"
    );
}

#[test]
fn a_call_takes_under_512_bytes_of_stack() {
    let (program, _) = link_probe("", "stack");
    let depths: Vec<usize> = succeed(&mut target::run(program)).lines().map(|line| line.parse().unwrap()).collect();
    note(&format!(
        "{}: {} bytes; with {} pinned: {:?}",
        target::name(),
        depths[0],
        target::generations().join(", "),
        &depths[1..]
    ));
    // The kernel's struct alone has 96 bytes or more.
    assert!(depths.len() == 1 + target::generations().len() && depths.iter().all(|depth| (96..512).contains(depth)));
}
