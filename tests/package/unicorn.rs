//! The example that serves a guest's stat calls under Unicorn, with Debian's Unicorn 2.0 and with
//! the current release.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use libc::{EBADF, ELOOP, ENAMETOOLONG, ENOENT, ENOTDIR};

use crate::make::prefix;
use crate::support::scratch::{Scratch, YEAR_1960, set_times};
use crate::support::seccomp::{fail_with, on_call};
use crate::support::{output, succeed, target};

const PYTHONS: [&str; 2] = ["python3-unicorn", "python3-unicorn-pypi"];

/// Makes `command`, which runs Python, run the example.
fn example(command: &mut Command) -> &mut Command {
    command
        .arg(target::root().join("examples/unicorn/emulate.py"))
        .env("LD_LIBRARY_PATH", prefix().join("lib64"))
}

fn guest(gcc: &str, flags: &[&str], source: &str) -> tempfile::TempPath {
    let program = crate::support::temporary_program();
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
    ]);
    succeed(
        gcc.args(flags)
            .arg(target::root().join(source))
            .arg("-o")
            .arg(&program),
    );
    program
}

#[test]
fn real_guest_code_gets_the_same_bytes_and_errors_as_under_qemu() {
    let scratch = Scratch::new();
    set_times(
        &scratch.file("file", "hello"),
        (YEAR_1960, 1),
        (1_000_000_000, 2),
    );
    for (name, to) in [("link", "file"), ("loop", "loop")] {
        scratch.steady_link(name, to);
    }
    let guests: [(&str, &str, &str, &[&str]); 5] = [
        (
            "mips",
            "mips-linux-gnu-gcc",
            "qemu-mips",
            &["-mno-abicalls"],
        ),
        ("powerpc", "powerpc-linux-gnu-gcc", "qemu-ppc", &[]),
        ("arm", "arm-linux-gnueabi-gcc", "qemu-arm", &[]),
        ("aarch64", "aarch64-linux-gnu-gcc", "qemu-aarch64", &[]),
        ("x86_64", "gcc", "env", &[]),
    ];
    for (name, gcc, reference, flags) in guests {
        let program = guest(gcc, flags, "examples/unicorn/guest.c");
        let run = |command: &mut Command| {
            let stdin = File::open(scratch.path("file")).unwrap();
            succeed(
                command
                    .arg(&program)
                    .current_dir(scratch.root())
                    .stdin(stdin),
            )
        };
        let expected = run(&mut Command::new(reference));
        for python in PYTHONS {
            let served = run(example(&mut Command::new(python)).args(["--root=.", name]));
            let counts = [&expected, &served].map(|text| text.lines().count());
            assert!(
                counts[0] > 24 && counts[0] == counts[1],
                "{name} {python:?}"
            );
            for (index, (expected, served)) in expected.lines().zip(served.lines()).enumerate() {
                assert_eq!(served, expected, "{name} {python:?}, line {index}");
            }
        }
    }
}

/// Checks the size or the errno that a guest gets for each of `paths` under `root`.
fn check_paths(scratch: &Scratch, root: &Path, paths: &[(&str, Result<i64, i32>)]) {
    let list = String::from_iter(paths.iter().map(|(path, _)| format!("{path:?},")));
    let program = guest(
        "gcc",
        &[&format!("-DPATHS={list}")],
        "tests/package/confined.c",
    );
    let others = [
        Err(ENOTDIR),
        Err(EBADF),
        Err(EBADF),
        Err(EBADF),
        Err(EBADF),
        Ok(7),
        Err(ENAMETOOLONG),
    ];
    let expected = Vec::from_iter(paths.iter().map(|it| it.1).chain(others));
    let errors = scratch.file("errors", "7 bytes");
    for python in PYTHONS {
        let mut command = Command::new("sh");
        command
            .args(["-c", "exec \"$@\" 9>/dev/null", "-"])
            .arg(python);
        example(&mut command)
            .current_dir(scratch.root())
            .arg(format!("--root={}", root.display()))
            .arg("x86_64")
            .arg(&program);
        let ended = output(command.stderr(File::options().append(true).open(&errors).unwrap()));
        assert!(ended.status.success(), "{:?}", fs::read_to_string(errors));
        let word = |bytes: &[u8]| i64::from_ne_bytes(bytes.try_into().unwrap());
        let results = ended.stdout.chunks(16).map(|it| match word(&it[..8]) {
            0 => Ok(word(&it[8..])),
            errno => Err(errno as i32),
        });
        assert_eq!(Vec::from_iter(results), expected);
    }
}

#[test]
fn nothing_leads_out_of_the_root() {
    let scratch = Scratch::new();
    scratch.dir("root/etc");
    scratch.file("root/etc/passwd", "123");
    scratch.file("secret", "12345");
    scratch.link("root/absolute", "/etc/passwd");
    scratch.link("root/etc/relative", "../../../../../etc/passwd");
    scratch.link("root/up", "..");
    scratch.link("root/host", scratch.path("secret").to_str().unwrap());
    let long = "./".repeat(2042) + "etc/passwd";
    let paths = [
        (&*long, Ok(3)),
        ("etc/passwd", Ok(3)),
        ("/etc/passwd", Ok(3)),
        ("../../../etc/passwd", Ok(3)),
        ("absolute", Ok(3)),
        ("etc/relative", Ok(3)),
        ("up/up/etc/passwd", Ok(3)),
        ("../secret", Err(ENOENT)),
        ("up/secret", Err(ENOENT)),
        ("host", Err(ENOENT)),
        ("/proc/self/root/etc/passwd", Err(ENOENT)),
        ("/virtual", Ok(42)),
        ("etc/../up/virtual", Ok(42)),
        ("etc/virtual", Err(ENOENT)),
    ];
    check_paths(&scratch, &scratch.path("root"), &paths);
    let links = [
        "self/root/etc/passwd",
        "self/cwd",
        "self/fd/0/etc/passwd",
        "self/exe",
    ];
    check_paths(
        &scratch,
        Path::new("/proc"),
        &links.map(|path| (path, Err(ELOOP))),
    );
}

#[test]
fn no_guest_runs_without_a_root() {
    let program = guest("gcc", &[], "examples/unicorn/guest.c");
    let ended = output(
        example(&mut Command::new(PYTHONS[0]))
            .arg("x86_64")
            .arg(&program),
    );
    let printed = String::from_utf8_lossy(&ended.stderr);
    assert!(
        !ended.status.success() && ended.stdout.is_empty(),
        "{ended:?}"
    );
    assert!(printed.contains("required: --root"), "{printed}");
}

#[test]
fn an_error_names_its_cause() {
    let program = guest("gcc", &[], "examples/unicorn/guest.c");
    let (scratch, whole) = (Scratch::new(), fs::read(&program).unwrap());
    // `p_memsz` of the first segment.
    let huge = scratch.file("huge", [&whole[..104], &[0x7f; 8], &whole[112..]].concat());
    let (short, whole) = (scratch.file("short", &whole[..100]), program.to_path_buf());
    for python in PYTHONS {
        for (arguments, program, lacks_openat2, cause) in [
            (
                &["x68_64"][..],
                &whole,
                false,
                "unknown architecture 'x68_64'",
            ),
            (&["s390x"], &whole, false, "cannot run 's390x'"),
            (
                &["--root=/no/such/root", "x86_64"],
                &whole,
                false,
                "/no/such/root",
            ),
            (&["x86_64"], &whole, true, "openat2"),
            (&["aarch64"], &whole, false, "another architecture"),
            (&["x86_64"], &huge, false, "bytes of memory"),
            (&["x86_64"], &short, false, "cut off"),
        ] {
            let mut command = Command::new(python);
            if lacks_openat2 {
                on_call(&mut command, libc::SYS_openat2, fail_with(libc::ENOSYS));
            }
            // A later `--root` overrides this one.
            example(&mut command).arg("--root=/");
            let ended = output(command.args(arguments).arg(program));
            let printed = String::from_utf8_lossy(&ended.stderr);
            assert!(
                ended.status.code() == Some(1) && ended.stdout.is_empty(),
                "{ended:?}"
            );
            assert!(
                printed.lines().count() == 1 && printed.contains(cause),
                "{printed}"
            );
        }
    }
}
