//! The probe, linked into C programs that measure it. xtask runs these where there is a libc.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Output;

use crate::cargo;
use crate::support::{only, output, succeed, target};

/// Builds the probe with `features` and further compiler `flags`, and returns its directory.
fn probe(features: &str, flags: &str) -> PathBuf {
    let name = format!("probe{features}{}", flags.replace([' ', '='], ""));
    let (mut cargo, products) = cargo("build", "tests/programs/probe", &name);
    let flags = format!("{} {flags}", env::var("RUSTFLAGS").unwrap_or_default());
    succeed(
        cargo
            .env("RUSTFLAGS", flags)
            .args(["--release", "--features", features]),
    );
    products.join(target::triple()).join("release")
}

/// Links the C file `source` with the probe in `products`.
fn link(source: &str, options: &[&str], products: &Path) -> (tempfile::TempPath, Output) {
    let (mut cc, program) = (target::cc(), crate::support::temporary_program());
    cc.args(["-O2", "-Wall", "-Werror", "-static", "-Wl,--gc-sections"])
        .args(options)
        .arg(target::root().join(source));
    let linked = output(cc.arg(products.join("libprobe.a")).arg("-o").arg(&program));
    (program, linked)
}

#[test]
fn no_path_leads_to_a_panic() {
    let (_, linked) = link("tests/programs/stack.c", &[], &probe("", ""));
    assert!(
        linked.status.success(),
        "{}",
        String::from_utf8_lossy(&linked.stderr)
    );
    let (_, linked) = link("tests/programs/stack.c", &[], &probe("panics", ""));
    assert!(
        String::from_utf8_lossy(&linked.stderr)
            .contains("undefined reference to `a_panic_is_reachable'"),
        "{linked:?}"
    );
}

/// Rust promises this to no code, but on these architectures programs count on it.
#[test]
fn an_optimised_call_needs_no_memset_or_memcpy() {
    let promised = ["x86_64", "i386", "aarch64", "armv7", "riscv64"];
    require!(only(target::is(&promised), "the common architectures"));
    let products = probe("", "");
    let program = crate::support::temporary_program();
    let mut cc = target::cc();
    // ARM's unwind tables name two functions that are never called.
    cc.args(["0", "1"].map(|number| format!("-Wl,--defsym=__aeabi_unwind_cpp_pr{number}=0")));
    cc.args([
        "-nostdlib",
        "-static",
        "-Wl,--gc-sections,-e,probe_bare,-u,probe_bare",
    ]);
    succeed(cc.arg(products.join("libprobe.a")).arg("-o").arg(&program));
}

#[test]
fn a_call_takes_under_1024_bytes_of_stack() {
    let (program, linked) = link("tests/programs/stack.c", &[], &probe("", ""));
    assert!(linked.status.success(), "{linked:?}");
    let depths: Vec<usize> = succeed(&mut target::run(&program))
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    println!(
        "\nfigures: {} bytes; with {} pinned: {:?}",
        depths[0],
        target::abis().join(", "),
        &depths[1..]
    );
    assert_eq!(depths.len(), 1 + target::abis().len());
    // A pin adds up to three frames.
    let pinned = 1536;
    // The kernel's struct alone has 96 bytes or more.
    assert!(
        depths[0] < 1024 && depths.iter().all(|depth| (96..pinned).contains(depth)),
        "{depths:?}"
    );
}

#[test]
fn a_backtrace_from_inside_a_rust_call_reaches_main() {
    require!(only(
        target::unwinds_from_signals(),
        "emulators that can unwind from a signal"
    ));
    let is_arm = target::is(&["armv7", "armv5"]);
    // In Thumb code the frame pointer is `r7`, which holds the number of the system call.
    let frame_pointers = match is_arm {
        true => "-Cforce-frame-pointers=yes -Ctarget-feature=+thumb-mode",
        false => "-Cforce-frame-pointers=yes",
    };
    for products in [probe("", ""), probe("", frame_pointers)] {
        for entry in ["-USET_AUXV", "-DSET_AUXV=probe_set_auxv"] {
            let options = [
                "-fasynchronous-unwind-tables",
                "-Wl,--eh-frame-hdr",
                "-DCALL=probe_stat(status)",
                // The division routines that Thumb-1 code needs name it, but nothing unwinds.
                "-Wl,--defsym=rust_eh_personality=0",
                entry,
            ];
            let (program, linked) = link("tests/c/unwind.c", &options, &products);
            assert!(linked.status.success(), "{linked:?}");
            let reached: u32 = succeed(&mut target::run(&program)).parse().unwrap();
            let least = if is_arm { 100 } else { 50 };
            assert!(
                reached >= least,
                "{reached} of 100 with {entry}, {products:?}"
            );
        }
    }
}

/// Eyra's does.
#[test]
#[ignore = "natively"]
fn a_getauxval_that_aborts_is_not_called_on_i386() {
    let (mut cargo, _) = cargo("run", "tests/programs/foreign", "foreign");
    // Such a libc is static.
    let flags = env::var("RUSTFLAGS").unwrap_or_default() + " -Ctarget-feature=+crt-static";
    succeed(cargo.env("RUSTFLAGS", flags));
}
