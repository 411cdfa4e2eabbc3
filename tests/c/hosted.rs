//! Unchanged programs, with the POSIX archive and with their own libc. xtask runs these where there
//! is a libc.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use crate::support::fuse::{self, entry};
use crate::support::scratch::{Scratch, YEAR_2040, set_times};
use crate::support::seccomp::{fail_with, on_statx};
use crate::support::{elf, only, output, statx_arguments, succeed, target, tool};
use crate::{NATIVE, POSIX, build, build_by, start};

/// The three ways to compile a 32-bit program, and the symbol that `stat` becomes in each.
const MODES: [(&[&str], &str); 3] = [
    (&[], "stat"),
    (&["-D_FILE_OFFSET_BITS=64"], "stat64"),
    (
        &["-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64"],
        "__stat64_time64",
    ),
];

pub fn modes() -> &'static [(&'static [&'static str], &'static str)] {
    &MODES[..if target::is_32_bit() { 3 } else { 2 }]
}

/// A line from hosted.c. If it begins with one of `starts`, the fields that the emulator loses are
/// removed.
fn comparable(line: &str, starts: &[&str]) -> String {
    if !(starts.iter().any(|start| line.starts_with(start)) && target::fstat_drops_nanoseconds()) {
        return line.into();
    }
    line.split(' ')
        .map(|word| word.split('.').next().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Compares two lines from hosted.c. musl may drop an unknown flag, which the kernel rejects.
#[track_caller]
pub fn assert_same(ours: &str, libc: &str) {
    match ours.contains("unknown flag") {
        true => assert!(
            ours.ends_with(&format!(" -1 errno={} ", libc::EINVAL)),
            "{ours}"
        ),
        false => assert_eq!(ours, libc),
    }
}

#[test]
fn hosted_programs_see_no_difference_from_glibc() {
    let scratch = require!(Scratch::as_root());
    let entries = [
        entry("inode", (1 << 32) + 5, 0, 0),
        entry("blocks", 7, 1 << 31, 0),
    ];
    require!(fuse::serve(&scratch, 0, &entries));
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    scratch.steady_link("link", "file");
    scratch.link("loop", "loop");
    scratch.sparse("large", 3 << 30);
    scratch.dated("late", (YEAR_2040, 0));
    scratch.dated("early", (-YEAR_2040, 0));
    scratch.node("device", libc::S_IFBLK, 4095, 1_048_575);
    scratch.owned("owned", 100_000, 4_294_967_294);
    let files = [
        "file",
        "link",
        "large",
        "late",
        "early",
        "device",
        "owned",
        "fuse/inode",
        "fuse/blocks",
        "missing",
        "file/x",
        "loop/x",
        "",
    ];

    for (index, &(mode, symbol)) in modes().iter().enumerate() {
        for linking in ["-static", "-pie"] {
            let options = [mode, &[linking]].concat();
            let symbols =
                ["", "l", "f"].map(|prefix| symbol.replace("stat", &format!("{prefix}stat")));
            let symbols = [
                &symbols[..],
                &[symbol.replace("stat", "fstatat"), "statx".into()],
            ]
            .concat();
            let traces: Vec<String> = symbols
                .iter()
                .map(|name| format!("-Wl,--trace-symbol={name}"))
                .collect();
            let (ours, printed) = build(
                "hosted.c",
                &[POSIX],
                &[options.clone(), traces.iter().map(String::as_str).collect()].concat(),
            );
            for name in &symbols {
                let definition = printed
                    .lines()
                    .find(|line| line.ends_with(&format!(": definition of {name}")));
                assert!(
                    definition.is_some_and(|line| line.contains(POSIX)),
                    "{name} {options:?}\n{printed}"
                );
            }
            let (glibc, _) = build("hosted.c", &[], &options);
            let [ours, glibc] =
                [&ours, &glibc].map(|program| succeed(start(program, &scratch).args(files)));
            ours.lines().zip(glibc.lines()).for_each(|(ours, glibc)| {
                let [ours, glibc] =
                    [ours, glibc].map(|line| comparable(line, &["fstat '", "fstat64 '"]));
                assert_eq!(ours, glibc, "{options:?}");
            });
            assert_eq!(ours.lines().count(), glibc.lines().count());

            // From which mode on each value fits.
            let late = format!("mtime={YEAR_2040}.");
            let overflow = &format!("-1 errno={} ", overflow());
            let fits = [
                ("large", 1, "size=3221225472 "),
                ("fuse/inode", 1, "ino=4294967301 "),
                ("fuse/blocks", 1, "blocks=2147483648 "),
                ("late", 2, &late),
                ("early", 2, "mtime=-2208988800."),
            ];
            for (file, from, value) in fits {
                let line = ours
                    .lines()
                    .find(|line| line.starts_with(&format!("stat '{file}'")))
                    .unwrap();
                assert!(
                    line.contains(if target::is_32_bit() && index < from {
                        overflow
                    } else {
                        value
                    }),
                    "{options:?}: {line}"
                );
            }
        }
    }
}

#[test]
fn a_hosted_program_survives_a_blocked_statx() {
    let scratch = Scratch::new();
    scratch.dated("file", (5, 6));
    let (program, _) = build("hosted.c", &[POSIX], &["-static"]);
    let free = succeed(start(&program, &scratch).args(["file", "missing"]));
    assert_eq!(
        succeed(on_statx(
            start(&program, &scratch).args(["file", "missing"]),
            fail_with(libc::EPERM)
        )),
        free
    );
    assert!(
        free.lines()
            .any(|line| line.starts_with("statx 'file' 0") && line.contains("mtime=5.6 ")),
        "{free}"
    );
}

fn overflow() -> i32 {
    crate::support::abis::errnos()[2]
}

#[test]
fn a_grid_of_descriptors_paths_and_flags_gives_what_glibc_gives() {
    let scratch = Scratch::new();
    scratch.file("file", "");
    [("link", "file"), ("dangling", "nowhere"), ("loop", "loop")]
        .iter()
        .for_each(|(name, to)| _ = scratch.link(name, to));
    let [ours, glibc] = [&[POSIX][..], &[]]
        .map(|archives| build("grid.c", archives, &["-static", "-D_FILE_OFFSET_BITS=64"]).0);
    let ours = succeed(&mut start(&ours, &scratch));
    assert_eq!(ours.lines().count(), 1 + 2 * (9 + 6 * (1 + 9 * 64)));
    // Where glibc converts the result itself, it crashes on a null pointer, in the middle of a
    // line.
    let glibc = String::from_utf8(output(&mut start(&glibc, &scratch)).stdout).unwrap();
    let compared = ours
        .lines()
        .zip(glibc.rsplit_once('\n').unwrap().0.lines())
        .inspect(|(ours, glibc)| assert_eq!(ours, glibc))
        .count();
    assert!(compared >= ours.lines().count() / 2, "{compared}");
}

#[test]
fn xstat_treats_every_version_as_glibc_does() {
    require!(only(
        !target::is(&["loongarch64"]),
        "a glibc that has __xstat"
    ));
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (1, 2), (1_000_000_000, 3));
    scratch.steady_link("link", "file");
    scratch.sparse("large", 3 << 30);
    scratch.dated("late", (YEAR_2040, 4));
    scratch.dated("early", (-YEAR_2040, 4));
    let [ours, glibc] = [&[POSIX][..], &[]].map(|archives| {
        let (program, printed) = build(
            "xstat.c",
            archives,
            &["-static", "-Wl,--trace-symbol=__fxstatat64"],
        );
        assert_eq!(printed.contains(POSIX), !archives.is_empty(), "{printed}");
        succeed(
            start(&program, &scratch).args(["file", "link", "large", "late", "early", "missing"]),
        )
    });
    assert_eq!(
        [ours.lines().count(), glibc.lines().count()],
        [6 * 6 * 11; 2]
    );
    assert!(ours.contains(" file: 0 ") && ours.contains(" file: 22\n"));
    for (ours, glibc) in ours.lines().zip(glibc.lines()) {
        let (call, result) = ours.split_once(": ").unwrap();
        let is_overflow = result == overflow().to_string();
        // On mips64, glibc reads the low 32 bits as unsigned, even into a struct that holds more.
        let low_bits = format!("{:x}", -YEAR_2040 as u32);
        let whole = |word: &str| match target::is(&["mips64el"]) && word == low_bits {
            true => format!("{:x}", -YEAR_2040),
            false => word.into(),
        };
        let glibc = &Vec::from_iter(glibc.split(' ').map(whole)).join(" ");
        // Where glibc uses the 32-bit newstat, qemu-user truncates the size instead of failing.
        if target::is_emulated() && target::is_32_bit() && call.ends_with(" large") && is_overflow {
            continue;
        }
        // Under qemu-s390x, the `stat` and `lstat` calls that glibc makes here lose the
        // nanoseconds.
        let length = if target::fstat_drops_nanoseconds() {
            ours.find(": ").unwrap() + 3
        } else {
            usize::MAX
        };
        assert_eq!(
            ours.get(..length).unwrap_or(ours),
            glibc.get(..length).unwrap_or(glibc)
        );
    }
}

#[test]
fn statx_gets_the_flags_of_each_function() {
    require!(only(target::statx_comes_first(), "targets that prefer statx").and(tool("strace")));
    let scratch = Scratch::new();
    let (program, _) = build("flags.c", &[NATIVE, POSIX], &["-static"]);
    scratch.file("f", "");
    let flags = statx_arguments(&start(&program, &scratch), 2);
    assert_eq!(
        flags,
        ["800", "900", "4800", "2800", "4000", "2000", "900", "4100"]
    );
}

#[test]
fn a_dynamic_program_gains_little() {
    let pc = std::fs::read_to_string(target::dist().join("package/rawstat-posix.pc")).unwrap();
    let from_pc = pc
        .split(' ')
        .find(|word| word.starts_with("-Wl"))
        .unwrap_or("-UFOUR");
    let size =
        |archives: &[&str], option: &str| elf::loaded_size(&build("gain.c", archives, &[option]).0);
    let sizes = [
        size(&[POSIX], "-UFOUR") - size(&[], "-UFOUR"),
        size(&[POSIX], "-DFOUR") - size(&[], "-DFOUR"),
        size(&[POSIX], from_pc) - size(&[], "-UFOUR"),
        size(&[NATIVE, POSIX], "-Wl,-u,rawstat_stat") - size(&[], "-UFOUR"),
        target::dist()
            .join("librawstat_preload.so")
            .metadata()
            .unwrap()
            .size(),
    ];
    println!("\nfigures: {sizes:?}");
    let limits = match target::name().as_str() {
        "x86_64" => [500, 1500, 500, 1000, 40_000],
        "i386" => [6000, 6500, 9000, 9000, 40_000],
        "armv7" => [6500, 6500, 6500, 8000, 40_000],
        _ => [11_000, 11_000, 11_000, 13_000, 140_000],
    };
    assert!(
        sizes.iter().zip(limits).all(|(&size, limit)| size <= limit),
        "{sizes:?}"
    );
}

/// The check that docs/c.md recommends.
#[test]
fn the_link_map_lists_the_members_that_were_linked() {
    let scratch = Scratch::new();
    let check = include_str!("../../docs/c.md")
        .lines()
        .find(|line| line.ends_with("program.map | sort -u"))
        .unwrap();
    for (mode, _) in modes() {
        for (archives, count) in [(&[POSIX][..], 5..=9), (&[], 0..=0)] {
            let map = format!("-Wl,-Map={}", scratch.path("program.map").display());
            build("hosted.c", archives, &[mode, &[&*map][..]].concat());
            let members = succeed(
                Command::new("sh")
                    .args(["-c", check])
                    .current_dir(scratch.root()),
            );
            assert!(count.contains(&members.lines().count()), "{members}");
        }
    }
}

#[test]
fn a_musl_program_gets_our_result_in_its_own_struct() {
    let (cc, dist) = require!(target::musl());
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    scratch.sparse("large", 5 << 30);
    scratch.dated("late", (YEAR_2040, 3));
    let symbol = if target::is_32_bit() {
        "__fstatat_time64"
    } else {
        "fstatat"
    };
    let [(ours, printed), (musl, _)] = [&[POSIX][..], &[]].map(|archives| {
        let options = ["-DNO_STATX", &format!("-Wl,--trace-symbol={symbol}")];
        build_by(cc(), &dist, "hosted.c", archives, &options)
    });
    assert!(
        printed
            .lines()
            .any(|line| line.contains(POSIX) && line.contains("definition")),
        "{printed}"
    );
    let files = ["file", "large", "/dev/null", "missing"];
    let free = succeed(start(&musl, &scratch).args(files));
    // Where it can, musl implements any of them with stat, lstat or fstat, which the emulator
    // treats alike.
    let all = ["stat", "lstat", "fstat"];
    let same = |ours: String| {
        for (ours, musl) in ours.lines().zip(free.lines()) {
            assert_same(&comparable(ours, &all), &comparable(musl, &all));
        }
    };
    same(succeed(start(&ours, &scratch).args(files)));
    same(succeed(on_statx(
        start(&ours, &scratch).args(files),
        fail_with(libc::EPERM),
    )));
    assert!(
        succeed(start(&ours, &scratch).arg("late")).contains(&format!(" mtime={YEAR_2040}.3 "))
    );
}

#[test]
fn an_object_for_32_bit_time_t_gets_its_times_from_musl() {
    require!(only(target::is_32_bit(), "32-bit targets"));
    let (cc, for_musl) = require!(target::musl());
    let scratch = Scratch::new();
    let path = scratch.sparse("file", 5 << 30);
    // musl keeps the low 32 bits of this date.
    set_times(&path, (-1, 1), (YEAR_2040, 2));
    let truth = std::fs::metadata(path).unwrap();
    let expected = format!(
        "{} 5368709120 -1.1 -2085978496.2 {}.{}\n",
        truth.ino(),
        truth.ctime(),
        truth.ctime_nsec()
    );
    // The archive built for glibc also defines `stat`.
    for dist in [for_musl, target::dist()] {
        let (program, _) = build_by(cc(), &dist, "time32.c", &[POSIX], &[]);
        assert_eq!(
            succeed(start(&program, &scratch).arg("file")),
            expected.repeat(3),
            "{dist:?}"
        );
    }
}

#[test]
fn an_archive_built_for_the_other_libc_gives_the_same_values() {
    let (musl, for_musl) = require!(target::musl());
    let scratch = Scratch::new();
    set_times(&scratch.file("file", "hello"), (-1, 1), (1_000_000_000, 2));
    let compilers: [&dyn Fn() -> Command; 2] = [&target::cc, &musl];
    for cc in compilers {
        let [one, other] = [&target::dist(), &for_musl].map(|dist| {
            let (program, _) =
                build_by(cc(), dist, "hosted.c", &[POSIX], &["-DNO_STATX", "-static"]);
            succeed(start(&program, &scratch).arg("file"))
        });
        assert!(one == other && one.contains(" size=5 "), "{one}\n{other}");
    }
}

#[test]
fn a_backtrace_from_inside_a_call_reaches_main() {
    let scratch = Scratch::new();
    let start_from = if target::unwinds_from_signals() {
        "-UNO_SIGNALS"
    } else {
        "-DNO_SIGNALS"
    };
    let reached = |archives: &[&str], macros: &[&str]| -> u32 {
        let options = [
            &[
                "-static",
                "-fasynchronous-unwind-tables",
                "-Wl,--eh-frame-hdr",
                start_from,
            ],
            macros,
        ]
        .concat();
        succeed(&mut start(
            &build("unwind.c", archives, &options).0,
            &scratch,
        ))
        .parse()
        .unwrap()
    };
    let posix = r#"-DCALL=stat("/", (void *)status)"#;
    let native = r#"-DCALL=rawstat_stat("/", status)"#;
    let ours = [
        reached(&[POSIX], &[posix]),
        reached(&[NATIVE], &[native]),
        reached(&[NATIVE], &[native, "-DSET_AUXV=rawstat_set_auxv"]),
    ];
    // With no tables a few get there. With them all do, but for some in a prologue.
    assert!(ours.iter().all(|&count| count >= 50), "{ours:?} of 100");
}
