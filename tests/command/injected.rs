//! Results that no available file system returns, injected by strace. Under qemu-user they go to
//! the emulator, which passes them on.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use crate::reference::{Case, differs, found, gnu, with_gnu};
use crate::run::{self, ended, fails, printed, program, with_strace};
use crate::support::scratch::{Scratch, YEAR_2110};
use crate::support::{only, succeed, target};

/// strace with `options`, logging into `scratch`.
fn strace(scratch: &Scratch, options: &[&str]) -> Command {
    let mut strace = run::strace(scratch);
    strace
        .args(["-o", "log", "--quiet=path-resolution"])
        .args(options);
    strace
}

fn ours(mut strace: Command) -> Command {
    strace.args(target::runner()).arg(program());
    strace
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn interrupted_calls_are_made_again() {
    let scratch = require!(with_strace());
    scratch.file("list", "list\0");
    let interrupt = "-einject=write,read,openat,statx,newfstatat:error=EINTR:when=1..2";
    let strace = strace(&scratch, &["-P", "list", "-P", "out", interrupt]);
    printed(
        ours(strace)
            .args(["-c%s", "--files0-from=list"])
            .stdout(fs::File::create(scratch.path("out")).unwrap()),
    );
    let [out, log] = ["out", "log"].map(|name| fs::read_to_string(scratch.path(name)).unwrap());
    assert_eq!(
        (out.as_str(), log.matches("(INJECTED)").count()),
        ("5\n", 8),
        "{log}"
    );
}

#[test]
fn endless_interruptions_end_in_an_error() {
    let scratch = require!(with_strace());
    scratch.file("list", "list\0");
    let cases = [
        (
            "statx,newfstatat:error=EINTR",
            "list",
            "cannot stat 'list': Interrupted system call",
        ),
        (
            "read:error=EINTR",
            "--files0-from=list",
            "cannot read 'list': Interrupted system call",
        ),
        (
            "read:error=EAGAIN",
            "--files0-from=list",
            "cannot read 'list': Resource temporarily unavailable",
        ),
    ];
    for (injection, argument, message) in cases {
        let strace = strace(&scratch, &["-P", "list", &format!("-einject={injection}")]);
        fails(ours(strace).args(["-c%s", argument]), "", message);
    }
}

/// NFS may report a full disk only then.
#[test]
fn an_error_from_closing_the_output_is_reported() {
    let scratch = require!(with_strace());
    for (errno, message) in [
        ("EDQUOT", "Disk quota exceeded"),
        ("EINTR", "Interrupted system call"),
    ] {
        let out = fs::File::create(scratch.path("out")).unwrap();
        let injection = format!("-einject=close:error={errno}:when=1");
        let mut command = ours(strace(&scratch, &["-P", "out", &injection]));
        fails(
            command.arg(".").stdout(out),
            "",
            &format!("write error: {message}"),
        );
    }
}

#[test]
fn a_transient_error_never_truncates_a_time() {
    let scratch = require!(with_strace());
    scratch.dated("late", (YEAR_2110, 0));
    let strace = strace(
        &scratch,
        &["-P", "late", "-einject=statx:error=ENOMEM:when=1..2"],
    );
    let (stdout, stderr, _) = ended(ours(strace).args(["-c%y %w", "late", "late", "late"]));
    assert_eq!(
        stderr,
        "rawstat: cannot stat 'late': Cannot allocate memory\n".repeat(2)
    );
    assert!(stdout.starts_with("2110-01-01 "), "{stdout}");
}

#[test]
fn surplus_nanoseconds_carry_into_the_seconds() {
    let scratch = require!(with_strace());
    for (seconds, expected) in [
        (0, "1970-01-01 00:00:04.294967295 +0000 4.294\n"),
        (
            i64::MAX,
            "9223372036854775807.294967295 9223372036854775807.294\n",
        ),
    ] {
        // A struct statx up to its four times, with every field filled.
        let time = [&seconds.to_le_bytes()[..], &u32::MAX.to_le_bytes(), &[0; 4]].concat();
        let poke = format!(
            "-einject=statx:poke_exit=@arg5={}",
            hex(&[&[0xff, 0x0f][..], &[0; 62], &time.repeat(4)].concat())
        );
        let run = |layout: &str| {
            printed(ours(strace(&scratch, &[&poke])).args(["--abi=statx", layout, "."]))
        };
        assert_eq!(run("-c%y %.3W"), expected);
        assert!(run("--json").contains("\"tv_nsec\":4294967295}"));
        assert_eq!(run("--report").lines().count(), 12);
    }
}

/// Each type that GNU stat has a name for. Its machine code contains each number, or its difference
/// from another. All of those are tried, through a `statfs` that takes the type from the path.
fn gnus_types(scratch: &Scratch) -> BTreeMap<u32, String> {
    let source = "#include <stdlib.h>
        int statfs(char *path, long *type) { *type = strtoul(path, 0, 16); return 0; }
        int statfs64(char *path, long *type) { return statfs(path, type); }
        /* coreutils 9.7 calls this one, whose f_type is the twelfth word. */
        int statvfs(char *path, long *words) { return statfs(path, words + 11); }";
    let library = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("statfs{}.so", std::process::id()));
    succeed(
        Command::new("cc")
            .args(["-shared", "-fPIC", "-o"])
            .arg(&library)
            .arg(scratch.file("statfs.c", source)),
    );
    let code = succeed(Command::new("objdump").arg("-d").arg(&found().program));
    let numbers = code
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter_map(|word| word.strip_prefix("0x"));
    let numbers: BTreeSet<u32> = numbers
        .map(|digits| u64::from_str_radix(digits, 16).unwrap() as u32)
        .collect();
    let (mut types, mut bases) = (BTreeMap::new(), vec![0u32]);
    while let Some(base) = bases.pop() {
        let candidates = numbers
            .iter()
            .flat_map(|&it| [base.wrapping_add(it), base.wrapping_sub(it)])
            .map(|it| format!("{it:x}"));
        let listing = printed(
            gnu(scratch)
                .env("LD_PRELOAD", &library)
                .arg("-fc%t %T")
                .args(candidates),
        );
        for (magic, name) in listing
            .lines()
            .filter_map(|line| line.split_once(' '))
            .filter(|it| !it.1.starts_with("UNKNOWN"))
        {
            let magic = u32::from_str_radix(magic, 16).unwrap();
            bases.extend(
                types
                    .insert(magic, name.to_owned())
                    .is_none()
                    .then_some(magic),
            );
        }
    }
    fs::remove_file(library).unwrap();
    types
}

#[test]
fn file_system_types_have_gnus_names() {
    require!(only(
        cfg!(target_arch = "x86_64"),
        "an x86_64 host, whose code it reads"
    ));
    let scratch = require!(with_strace().and(with_gnu()));
    let mut types = gnus_types(&scratch);
    assert!(
        types.len() > 130 && types[&0xa501fcf5] == "vxfs",
        "{types:?}"
    );
    types.retain(|_, name| !differs(Case::FileSystem(name)));
    // Those of newer kernels, from their linux/magic.h, and three of none.
    use linux_raw_sys::general::{BCACHEFS_SUPER_MAGIC, PID_FS_MAGIC};
    types.extend(
        [
            (BCACHEFS_SUPER_MAGIC, "bcachefs"),
            (PID_FS_MAGIC, "pidfs"),
            (0x474d_454d, "guest-memfd"),
            (0x4e55_4c4c, "nullfs"),
        ]
        .map(|it| (it.0, it.1.into())),
    );
    types.extend([0, 0x1234, u32::MAX].map(|magic| (magic, format!("UNKNOWN (0x{magic:x})"))));
    for (magic, name) in types
        .iter()
        .step_by(if target::is_emulated() { 10 } else { 1 })
    {
        let pokes = [("statfs", 2), ("statfs64", 3)].map(|(call, place)| {
            format!(
                "-einject={call}:poke_exit=@arg{place}={}",
                hex(&magic.to_le_bytes())
            )
        });
        let ours =
            printed(ours(strace(&scratch, &[&pokes[0], &pokes[1]])).args(["-fc%t %T", "/proc"]));
        assert_eq!(ours, format!("{magic:x} {name}\n"));
    }
}

#[test]
fn json_has_the_newest_fields_of_statx() {
    let scratch = require!(with_strace());
    require!(only(
        !target::is_emulated(),
        "native programs; qemu-user drops these fields"
    ));
    let mut bytes = [0u8; 0xbc];
    let words = [
        (0, 0x3bfff),
        (0x08, 0x10),
        (0x38, 0x30),
        (0x90, 1),
        (0x98, 2),
        (0x9c, 3),
        (0xa0, 4),
        (0xa8, 5),
        (0xac, 6),
        (0xb0, 7),
        (0xb4, 8),
        (0xb8, 9u32),
    ];
    words
        .iter()
        .for_each(|(at, word)| bytes[*at..][..4].copy_from_slice(&word.to_le_bytes()));
    let text = printed(
        ours(strace(
            &scratch,
            &[&format!("-einject=statx:poke_exit=@arg5={}", hex(&bytes))],
        ))
        .args(["--json", "."]),
    );
    for part in [
        r#""attributes":{"compressed":null,"immutable":true,"append":false,"nodump":null,"#,
        r#""mount_id":1,"subvolume":4,"direct_io":{"memory_align":2,"offset_align":3,"read_offset_align":8},"#,
        r#""atomic_write":{"unit_min":5,"unit_max":6,"unit_max_opt":9,"segments_max":7}}"#,
    ] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn a_birth_time_or_mount_id_of_zero_is_unknown() {
    let scratch = require!(with_strace());
    // A struct statx that claims every field, and has only zeros after the mode.
    let mut bytes = [0u8; 0xbc];
    bytes[..4].copy_from_slice(&0x3bfffu32.to_le_bytes());
    let poke = format!("-einject=statx:poke_exit=@arg5={}", hex(&bytes));
    let run = |layout: &str| ended(ours(strace(&scratch, &[&poke])).args([layout, "."])).0;
    assert_eq!(run("-c%w %W"), "- 0\n");
    let json: serde_json::Value = serde_json::from_str(&run("--json")).unwrap();
    for key in [
        "st_btim",
        "mount_id",
        "subvolume",
        "direct_io",
        "atomic_write",
    ] {
        assert_eq!(json.get(key), Some(&serde_json::Value::Null), "{key}");
    }
    let table = run("--compare");
    for label in ["st_btim.tv_sec", "mnt_id"] {
        let row = table.lines().find(|row| row.starts_with(label)).unwrap();
        assert_eq!(row.split_whitespace().nth(1), Some("-"), "{table}");
    }
}
