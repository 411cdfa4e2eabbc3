//! The layouts that GNU stat lacks: `--report`, `--json` and `--compare`.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::fixtures;
use crate::reference::{found, gnu, with_gnu};
use crate::run::{bare, built_with_the_tests, ended, fails, printed, prints, rawstat, with_zones};
use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::{Needed, needs, only, succeed, target};

#[test]
fn the_report() {
    let scratch = require!(with_zones());
    set_times(
        &scratch.file("f", "hello"),
        (0, 0),
        (YEAR_2040 + 200 * 86400, 0),
    );
    let truth = fs::metadata(scratch.path("f")).unwrap();
    let mut date = bare(Command::new("date"), &scratch);
    let changed = succeed(
        date.env("TZ", "Europe/London")
            .arg(format!("-d@{}", truth.ctime()))
            .arg("+%a %b %e %T %Y"),
    );
    let expected = format!(
        "ID of containing device:  [{:x},{:x}]\n\
         File type:                regular file\n\
         I-node number:            {}\n\
         Mode:                     100644 (octal)\n\
         Link count:               1\n\
         Ownership:                UID={}   GID={}\n\
         Preferred I/O block size: {} bytes\n\
         File size:                5 bytes\n\
         Blocks allocated:         {}\n\
         Last status change:       {changed}\
         Last file access:         Thu Jan  1 01:00:00 1970\n\
         Last file modification:   Thu Jul 19 01:00:00 2040\n",
        libc::major(truth.dev()),
        libc::minor(truth.dev()),
        truth.ino(),
        truth.uid(),
        truth.gid(),
        truth.blksize(),
        truth.blocks(),
    );
    scratch.link("l", "f");
    let report = |arguments: &[&str]| {
        ended(
            rawstat(&scratch)
                .env("TZ", "Europe/London")
                .arg("--report")
                .args(arguments),
        )
    };
    assert_eq!(report(&["-L", "l"]), (expected.clone(), String::new(), 0));
    assert!(
        report(&["l"])
            .0
            .contains("File type:                symlink\n")
    );
    let complaint = "rawstat: cannot stat '-L': No such file or directory\n";
    assert_eq!(
        report(&["--", "-L", "f"]),
        (
            format!("File:                     f\n{expected}\n"),
            complaint.into(),
            1
        )
    );
}

fn parsed(lines: &str) -> Vec<Value> {
    lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

test_with_files!(with_gnu(); json_has_exact_values);
test_with_files!(Needed::Ok(Scratch::new()); the_output_is_that_of_the_debug_command_for_the_host);

fn json_has_exact_values(scratch: &Scratch, files: &[String]) {
    let objects = parsed(&printed(rawstat(scratch).arg("--json").args(files)));
    assert_eq!(objects.len(), files.len());
    let time = |seconds: i64, nanos: i64| json!({"tv_sec": seconds, "tv_nsec": nanos});
    for (name, object) in files.iter().zip(objects) {
        let it = fs::symlink_metadata(scratch.path(name)).unwrap();
        let kinds = [
            (1, "fifo"),
            (2, "char_device"),
            (4, "directory"),
            (6, "block_device"),
            (8, "regular_file"),
            (10, "symlink"),
            (12, "socket"),
        ];
        // With musl, std has no birth times, and its seconds may have 32 bits.
        let times = succeed(gnu(scratch).args(["-c%.9X %.9Y %.9Z %.9W", name]));
        let times = times
            .split_whitespace()
            .map(|it| it.split_once('.').unwrap());
        let times =
            Vec::from_iter(times.map(|it| time(it.0.parse().unwrap(), it.1.parse().unwrap())));
        let born = Some(&times[3]).filter(|it| it["tv_sec"] != 0);
        let expected = json!({
            "path": name, "type": kinds.iter().find(|kind| kind.0 == it.mode() >> 12).unwrap().1,
            "st_dev": it.dev(),
            "st_ino": it.ino(),
            "st_mode": it.mode(),
            "st_nlink": it.nlink(),
            "st_uid": it.uid(),
            "st_gid": it.gid(),
            "st_rdev": it.rdev(),
            "st_size": it.size(),
            "st_blksize": it.blksize(),
            "st_blocks": it.blocks(),
            "st_atim": times[0], "st_mtim": times[1], "st_ctim": times[2],
            "st_btim": if found().has_statx { born } else { object.get("st_btim") },
        });
        expected
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(object.get(key), Some(value), "{key}"));
        let link = fs::read_link(scratch.path(name)).ok();
        assert_eq!(
            object["target"],
            json!(link.as_ref().map(|target| target.to_str().unwrap()))
        );
        let names = succeed(gnu(scratch).args(["--printf=%U %G", name]));
        assert_eq!(
            ["user", "group"]
                .map(|key| object[key].as_str().unwrap_or("UNKNOWN"))
                .join(" "),
            names
        );
    }
    let unborn = parsed(&printed(rawstat(scratch).args(["--json", "/proc/version"])));
    assert_eq!(unborn[0].get("st_btim"), Some(&Value::Null));
}

#[test]
fn json_for_a_file_system() {
    json_for_the_file_system_of(&require!(with_gnu()), "/proc");
}

/// Only a private mount has counts that are not 0 and do not change.
#[test]
fn json_for_a_private_file_system() {
    json_for_the_file_system_of(&require!(with_gnu().and_then(|_| Scratch::as_root())), ".");
}

fn json_for_the_file_system_of(scratch: &Scratch, path: &str) {
    let keys = [
        "f_type",
        "f_fsid",
        "f_namelen",
        "f_bsize",
        "f_frsize",
        "f_blocks",
        "f_bfree",
        "f_bavail",
        "f_files",
        "f_ffree",
    ];
    let object = parsed(&printed(rawstat(scratch).args(["-f", "--json", path]))).remove(0);
    let ours = keys.map(|key| object[key].as_u64().unwrap());
    let ours = format!(
        "{} {:x} {:x} {:?}",
        object["type"],
        ours[0],
        ours[1],
        &ours[2..]
    );
    let format = r#"--printf="%T" %t %i [%l, %s, %S, %b, %f, %a, %c, %d]"#;
    assert_eq!(ours, succeed(gnu(scratch).args(["-f", format, path])));
}

#[test]
fn json_keeps_any_name() {
    let (scratch, names) = (Scratch::new(), fixtures::awkward_names());
    names
        .iter()
        .for_each(|name| drop(scratch.file(name.as_bytes(), "")));
    let output = crate::support::output(rawstat(&scratch).args(["--json", "--"]).args(&names));
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        text.chars()
            .all(|character| character == '\n' || !character.is_control())
    );
    assert_eq!(parsed(&text).len(), names.len());
    for (name, object) in names.iter().zip(parsed(&text)) {
        let hex: String = name
            .as_bytes()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        match name.to_str() {
            Some(name) => assert_eq!(
                (&object["path"], object.get("path_hex")),
                (&json!(name), None)
            ),
            None => {
                assert!(
                    object["path_hex"] == hex
                        && object["path"].as_str().unwrap().contains('\u{fffd}'),
                    "{object}"
                )
            }
        }
    }
}

fn the_output_is_that_of_the_debug_command_for_the_host(scratch: &Scratch, files: &[String]) {
    for layout in ["--json", "--report", "--terse", "--cached=default"] {
        let run = |mut command: Command| -> Vec<String> {
            let text = printed(
                command
                    .env("TZ", "America/St_Johns")
                    .arg(layout)
                    .args(files),
            );
            // qemu-user drops the fields from the mount ID on.
            text.lines()
                .map(|line| line.split(",\"mount_id").next().unwrap().into())
                .collect()
        };
        assert_eq!(
            run(rawstat(scratch)),
            run(bare(built_with_the_tests(), scratch))
        );
    }
}

/// The cells of one row of `--compare`, and the exit status.
fn compared(scratch: &Scratch, file: &str, label: &str) -> (Vec<String>, i32) {
    let (table, stderr, code) = ended(rawstat(scratch).args(["--compare", file]));
    let row = table
        .lines()
        .find(|line| line.split(' ').next() == Some(label))
        .unwrap_or_else(|| panic!("{table}{stderr}"));
    (
        row.split_whitespace().skip(1).map(String::from).collect(),
        code,
    )
}

#[test]
fn compare_with_an_ordinary_file_agrees() {
    let scratch = Scratch::new();
    scratch.dated("f", (5, 6));
    let (names, code) = compared(&scratch, "f", "field");
    assert_eq!(
        (names, code),
        (
            target::abis().iter().map(|name| name.to_string()).collect(),
            0
        )
    );
    let nanoseconds = target::abis()
        .iter()
        .map(|&name| if name == "oldstat" { "-" } else { "6" });
    assert_eq!(
        compared(&scratch, "f", "st_mtim.tv_nsec").0,
        nanoseconds.collect::<Vec<_>>()
    );
    let message = "cannot stat 'missing': No such file or directory";
    fails(
        rawstat(&scratch).args(["--compare", "missing"]),
        "",
        message,
    );
}

#[test]
fn compare_shows_stat64_wrapping_2040() {
    require!(only(target::has_fallback(), "targets with an older ABI"));
    let scratch = Scratch::new();
    scratch.dated("f", (YEAR_2040, 0));
    let (wrapped, mark, status) = if target::truncates_seconds() {
        (YEAR_2040 - (1 << 32), "*", 3)
    } else {
        (YEAR_2040, "", 0)
    };
    let (row, code) = compared(&scratch, "f", "st_mtim.tv_sec");
    assert_eq!(
        (&row[..2], code),
        (
            &[YEAR_2040.to_string(), format!("{wrapped}{mark}")][..],
            status
        )
    );
    prints(
        &scratch,
        &["--abi=statx", "-c%Y", "f"],
        &format!("{YEAR_2040}\n"),
    );
    prints(&scratch, &["--abi", target::abis()[1], "-c%w", "f"], "-\n");
}

#[test]
fn compare_tells_the_emulators_faults_from_the_kernels_limits() {
    let scratch = require!(Scratch::as_root());
    scratch.sparse("large", 5 << 30);
    scratch.owned("owned", 100_000, 0);
    scratch.node("device", libc::S_IFCHR, 179, 256);
    let rows = [
        ("large", "result"),
        ("large", "st_size"),
        ("owned", "st_uid"),
        ("device", "st_rdev"),
    ];
    let version = || succeed(&mut target::run("--version"));
    if target::is_emulated() && target::is(&["i386", "mips", "mipsel", "powerpc"]) {
        let is_known = !target::runner().is_empty() && version().contains("version 7.2");
        require!(needs(is_known, "qemu 7.2, whose faults it knows"));
    }
    let expected = match (target::name().as_str(), target::is_emulated()) {
        ("i386", true) => {
            // qemu-user claims the mount ID, but leaves it zero.
            assert_eq!(compared(&scratch, "large", "mnt_id").0[0], "-");
            [
                "ok ok ok ENOSYS; 3",
                "5368709120 5368709120 1073741824* -; 3",
                "100000 100000 34464* -; 3",
                "1094400 45824* 45824* -; 3",
            ]
        }
        ("i386", false) => [
            "ok ok EOVERFLOW ok; 3",
            "5368709120 5368709120 - 1073741824*; 3",
            "100000 100000 65534* 65534*; 3",
            "1094400 1094400 1094400 45824*; 3",
        ],
        ("riscv32", _) => ["ok; 0", "5368709120; 0", "100000; 0", "1094400; 0"],
        ("mips" | "mipsel" | "powerpc", true) => [
            "ok ok ok; 3",
            "5368709120 5368709120 1073741824*; 3",
            "100000 100000 100000; 0",
            "1094400 1094400 1094400; 0",
        ],
        _ => [
            "ok ok; 0",
            "5368709120 5368709120; 0",
            "100000 100000; 0",
            "1094400 1094400; 0",
        ],
    };
    assert_eq!(
        rows.map(|(file, label)| compared(&scratch, file, label))
            .map(|(row, code)| format!("{}; {code}", row.join(" "))),
        expected
    );
}
