//! The command, built by Cargo with unusual linkers, flags and targets.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::make::describes_the_root;
use crate::support::{elf, output, succeed, target};
use crate::{cargo, products};

const HOST: &str = "x86_64-unknown-linux-gnu";

/// Builds the command for `target` with `flags`.
fn build(target: &str, flags: &str) -> Command {
    let mut build = cargo(target::root());
    build.env("RUSTFLAGS", flags).env("RUSTC_BOOTSTRAP", "1");
    build.env("CARGO_TARGET_DIR", products().join("command"));
    build.args(["build", "--features=cli", "--target", target]);
    build
}

fn built(name: &str) -> PathBuf {
    products().join("command").join(name).join("debug/rawstat")
}

fn rust_lld() -> PathBuf {
    let sysroot = succeed(Command::new("rustc").args(["--print", "sysroot"]));
    Path::new(sysroot.trim()).join(format!("lib/rustlib/{HOST}/bin/rust-lld"))
}

#[test]
fn it_links_with_any_linker_and_flags() {
    let versioned = tempfile::tempdir().unwrap();
    let versioned = versioned.path().join("ld.lld-14");
    std::os::unix::fs::symlink(rust_lld(), &versioned).unwrap();
    for flags in [
        // With this rustc requests a static PIE, as it does on musl targets.
        "-Ctarget-feature=+crt-static",
        "-Clinker-flavor=ld",
        "-Clinker=clang-14",
        "-Clinker=gcc",
        &format!("-Clinker={}", versioned.display()),
        "-Clink-arg=-Wl,-z,pack-relative-relocs",
        "-Clink-arg=-Wl,--image-base=0x200000",
        "-Clink-arg=-Wl,--image-base=0x7ffffff00000,-z,pack-relative-relocs",
        "-Crelocation-model=static",
    ] {
        succeed(&mut build(HOST, flags));
        elf::assert_free_of_libc(&built(HOST));
        let is_pie = elf::read("--file-header", &built(HOST)).contains("DYN");
        assert_eq!(is_pie, !flags.contains("relocation-model"), "{flags}");
        // This needs the tables of options and of file systems, which hold pointers.
        let mut command = Command::new(built(HOST));
        assert_eq!(
            succeed(command.args(["--file-system", "-c%T", "/proc"])),
            "proc\n"
        );
    }
}

#[test]
fn a_flag_with_which_it_would_crash_is_an_error() {
    for (target, flags, name) in [
        (HOST, "-Zstack-protector=strong", "-Zstack-protector"),
        (HOST, "-Z stack-protector=all", "-Zstack-protector"),
        (
            "aarch64-unknown-linux-gnu",
            "-Clink-arg=-Wl,-z,force-bti",
            "force-bti",
        ),
    ] {
        let ended = output(build(target, flags).arg("--color=never"));
        let printed = String::from_utf8_lossy(&ended.stderr);
        let error = printed.lines().find(|line| line.starts_with("error"));
        assert!(error.is_some_and(|line| line.contains(name)), "{printed}");
    }
}

/// Rust 1.95 lacks this target, so the test derives it from the one with the older ABI.
#[test]
fn it_runs_with_the_newer_elf_abi_on_big_endian_powerpc64() {
    let mut rustc = Command::new("rustc");
    rustc.env("RUSTC_BOOTSTRAP", "1");
    rustc.args(["-Zunstable-options", "--print=target-spec-json"]);
    let json = succeed(rustc.arg("--target=powerpc64-unknown-linux-gnu"));
    // That ABI has no function descriptors, which changes the alignment of function pointers.
    let json = json.replace("elfv1", "elfv2").replace("Fi64", "Fn32");
    let file = products().join("powerpc64-elfv2-linux-gnu.json");
    std::fs::create_dir_all(products()).unwrap();
    std::fs::write(&file, json).unwrap();

    let flags = format!("-Clinker={} -Clinker-flavor=ld.lld", rust_lld().display());
    let mut build = build(file.to_str().unwrap(), &flags);
    succeed(build.args(["-Zbuild-std=core,alloc", "-Zjson-target-spec"]));
    let mut qemu = Command::new("qemu-ppc64");
    qemu.arg(built("powerpc64-elfv2-linux-gnu"));
    describes_the_root(qemu);
}
