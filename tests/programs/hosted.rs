//! The probe, linked into C programs that measure it. xtask runs these where there is a libc.

use std::path::PathBuf;
use std::process::Output;

use crate::build;
use crate::support::{note, output, succeed, target};

/// Links the C file `source` with the probe, built with `features`.
fn link(source: &str, options: &[&str], features: &str) -> (tempfile::TempPath, Output) {
    let products: PathBuf = build(
        "tests/programs/probe",
        &["--release", "--features", features],
        &format!("probe{features}"),
    );
    let (mut cc, program) = (
        target::cc(),
        tempfile::NamedTempFile::new_in(&products)
            .unwrap()
            .into_temp_path(),
    );
    cc.args(["-O2", "-Wall", "-Werror", "-static", "-Wl,--gc-sections"])
        .args(options)
        .arg(target::root().join(source));
    let linked = output(cc.arg(products.join("libprobe.a")).arg("-o").arg(&program));
    (program, linked)
}

#[test]
fn no_path_leads_to_a_panic() {
    let (_, linked) = link("tests/programs/stack.c", &[], "");
    assert!(
        linked.status.success(),
        "{}",
        String::from_utf8_lossy(&linked.stderr)
    );
    let (_, linked) = link("tests/programs/stack.c", &[], "panics");
    assert!(
        String::from_utf8_lossy(&linked.stderr)
            .contains("undefined reference to `a_panic_is_reachable'"),
        "{linked:?}"
    );
}

/// Rust promises this to no code, but on these architectures programs count on it.
#[test]
fn an_optimised_call_needs_no_memset_or_memcpy() {
    if !target::is(&["x86_64", "i386", "aarch64", "armv7", "riscv64"]) {
        return note("an optimised call may need memset or memcpy");
    }
    let products = build("tests/programs/probe", &["--release"], "probe");
    let program = tempfile::NamedTempFile::new_in(&products)
        .unwrap()
        .into_temp_path();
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
fn a_call_takes_under_768_bytes_of_stack() {
    let (program, _) = link("tests/programs/stack.c", &[], "");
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
    // A pin adds up to three frames, and these ABIs make each large.
    let pinned = if target::is(&["s390x", "powerpc64", "powerpc64le"]) {
        1536
    } else {
        1024
    };
    // The kernel's struct alone has 96 bytes or more.
    assert!(
        depths[0] < 768 && depths.iter().all(|depth| (96..pinned).contains(depth)),
        "{depths:?}"
    );
}

#[test]
fn a_backtrace_from_inside_a_call_reaches_main() {
    if !target::unwinds_from_signals() {
        return;
    }
    for entry in ["-USET_AUXV", "-DSET_AUXV=probe_set_auxv"] {
        let options = [
            "-fasynchronous-unwind-tables",
            "-Wl,--eh-frame-hdr",
            "-DCALL=probe_stat(status)",
            entry,
        ];
        let (program, _) = link("tests/c/unwind.c", &options, "");
        let reached: u32 = succeed(&mut target::run(&program)).parse().unwrap();
        assert!(reached >= 50, "{reached} of 100 with {entry}");
    }
}
