//! The example that serves a guest's stat calls under Unicorn, against qemu-user and the host's
//! kernel.

use std::fs::{self, File};
use std::process::Command;

use crate::support::scratch::{Scratch, YEAR_1960, set_times};
use crate::support::{succeed, target, tool};
use crate::tree::prefix;

#[test]
fn real_guest_code_gets_the_same_bytes_and_errors() {
    let Some(python) = tool("python3-unicorn") else {
        return;
    };
    let example = target::root().join("examples/unicorn");
    let scratch = Scratch::new();
    set_times(
        &scratch.file("file", "hello"),
        (YEAR_1960, 1),
        (1_000_000_000, 2),
    );
    // An access time in the future stays as it is when the link is followed.
    for (name, to) in [("link", "file"), ("loop", "loop")] {
        set_times(&scratch.link(name, to), (i32::MAX.into(), 0), (0, 0));
    }
    let guests: [(&str, &str, Option<&str>, &[&str]); 5] = [
        (
            "mips",
            "mips-linux-gnu-gcc",
            Some("qemu-mips"),
            &["-mno-abicalls"],
        ),
        ("powerpc", "powerpc-linux-gnu-gcc", Some("qemu-ppc"), &[]),
        ("arm", "arm-linux-gnueabi-gcc", Some("qemu-arm"), &[]),
        (
            "aarch64",
            "aarch64-linux-gnu-gcc",
            Some("qemu-aarch64"),
            &[],
        ),
        ("x86_64", "gcc", None, &[]),
    ];
    for (name, gcc, qemu, flags) in guests {
        let program = tempfile::NamedTempFile::new_in(env!("CARGO_TARGET_TMPDIR"))
            .unwrap()
            .into_temp_path();
        let mut gcc = Command::new(gcc);
        gcc.args([
            "-O1",
            "-Wall",
            "-Werror",
            "-static",
            "-nostdlib",
            "-fno-pic",
            "-e",
            "start",
        ])
        .args(flags);
        succeed(gcc.arg(example.join("guest.c")).arg("-o").arg(&program));

        let mut reference = Command::new(qemu.unwrap_or("env"));
        let mut unicorn = Command::new(&python);
        unicorn
            .arg(example.join("emulate.py"))
            .arg(name)
            .env("LD_LIBRARY_PATH", prefix().join("lib"));
        let [expected, served] = [&mut reference, &mut unicorn].map(|command| {
            succeed(
                command
                    .arg(&program)
                    .current_dir(scratch.root())
                    .stdin(File::open(scratch.path("file")).unwrap()),
            )
        });
        assert!(
            expected.lines().count() > 24 && expected.lines().count() == served.lines().count(),
            "{name}"
        );
        for (index, (expected, served)) in expected.lines().zip(served.lines()).enumerate() {
            assert_eq!(served, expected, "{name}, line {index}");
        }
    }
}

#[test]
fn the_manual_shows_the_examples_glue_of_at_most_15_lines() {
    let [example, manual] = ["examples/unicorn/emulate.py", "docs/layouts.md"]
        .map(|file| fs::read_to_string(target::root().join(file)).unwrap());
    let glue = example
        .split_once("# The glue starts here.\n")
        .unwrap()
        .1
        .split_once("# The glue ends")
        .unwrap()
        .0;
    assert!(glue.lines().count() <= 15 && manual.contains(&format!("```python\n{glue}```")));
}
