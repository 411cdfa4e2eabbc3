//! Local time, against GNU stat's.

use std::fs;
use std::path::Path;

use crate::reference::{like_gnu_with, with_gnu};
use crate::run::{ZONES, ended, printed, prints, rawstat, with_zones};
use crate::support::scratch::{Scratch, YEAR_2040, YEAR_2200, mount};
use crate::support::{Needed, needs};

/// Files from the year 1 to 30000, dense around changes of the clocks.
fn set_up() -> Needed<(Scratch, Vec<String>)> {
    let scratch = with_gnu().and(with_zones())?;
    let changes = [
        1_711_846_800,
        1_729_990_800,
        1_710_054_000,
        1_730_613_600,
        4_109_878_800,
        1_483_228_826,
        0,
        1 << 31,
        -(1 << 31),
    ];
    let times = changes
        .into_iter()
        .flat_map(|time: i64| [time - 1, time, time + 1]);
    let times = times
        .chain((0..150).map(|step| -4_000_000_000 + step * 77_777_777))
        .chain((0..30).map(|week| YEAR_2040 + week * 1_100_000));
    let times = times.chain([
        -62_135_596_800,
        -62_200_000_000,
        YEAR_2200,
        253_402_300_800,
        884_541_340_800,
    ]);
    let names: Vec<String> = times
        .map(|time| {
            scratch
                .dated(&format!("at{time}"), (time, 42))
                .to_str()
                .unwrap()
                .into()
        })
        .collect();
    Ok((scratch, names))
}

#[test]
fn names_paths_and_rules() {
    let (scratch, files) = require!(set_up());
    let zones = [
        "Europe/London",
        "Europe/Dublin",
        "America/New_York",
        "America/St_Johns",
        "America/Nuuk",
        "America/Sao_Paulo",
        "Africa/Casablanca",
        "Africa/Monrovia",
        "Asia/Kolkata",
        "Asia/Kathmandu",
        "Asia/Gaza",
        "Asia/Jerusalem",
        "Australia/Lord_Howe",
        "Pacific/Apia",
        "Pacific/Kiritimati",
        "Antarctica/Troll",
        "Factory",
        "right/UTC",
        "right/Europe/Berlin",
        "Etc/GMT+12",
        "EST5EDT",
        ":Europe/Paris",
        "/usr/share/zoneinfo/Asia/Tokyo",
        ":/usr/share/zoneinfo/Chile/Continental",
        "",
        ":",
        "No/Such",
        "Europe",
        "X",
        "UTC0",
        "JST-9",
        "<+0545>-5:45",
        "AAA+3:25:45",
        "CET-1CEST,M3.5.0,M10.5.0/3",
        "AEST-10AEDT,M10.1.0,M4.1.0/3",
        "AAA3BBB1,J60/0,J300/25",
        "AAA-2BBB,59,299/-1:30",
        "<-03>3<-02>,M3.5.0/-2,M10.5.0/-1",
        "IST-1GMT0,M10.5.0,M3.5.0/1",
    ];
    // Without its file, which some distributions package apart, glibc takes the dates of EST5EDT
    // from `posixrules`. The command does not.
    let differs = |zone: &str| zone == "EST5EDT" && !Path::new(ZONES).join(zone).exists();
    for zone in zones.into_iter().filter(|zone| !differs(zone)) {
        like_gnu_with(&scratch, |command| {
            command.env("TZ", zone).args(["-c", "%Y %y"]).args(&files)
        });
    }
}

#[test]
fn tzdir() {
    let (scratch, files) = require!(set_up());
    let tokyo = fs::read(Path::new(ZONES).join("Asia/Tokyo")).unwrap();
    scratch.file("Mine", &tokyo);
    let [ours, _] = like_gnu_with(&scratch, |command| {
        command
            .env("TZDIR", scratch.root())
            .env("TZ", "Mine")
            .arg("-c%y")
            .args(&files)
    });
    assert!(ours.stdout.ends_with(b" +0900\n"));
}

#[test]
fn the_systems_zone() {
    let (scratch, files) = require!(set_up());
    require!(needs(
        scratch.private && Path::new("/etc/localtime").exists(),
        "root, to replace /etc/localtime"
    ));
    scratch.cover(
        "/etc/localtime",
        fs::read(Path::new(ZONES).join("Asia/Tokyo")).unwrap(),
    );
    let [ours, _] = like_gnu_with(&scratch, |it| it.env_remove("TZ").arg("-c%y").args(&files));
    assert!(ours.stdout.ends_with(b" +0900\n"));
}

#[test]
fn a_time_too_large_for_a_calendar_prints_as_seconds() {
    let scratch = Scratch::new();
    for seconds in [i64::MAX, i64::MIN, 1 << 56, -(1 << 56)] {
        scratch.dated("f", (seconds, 0));
        prints(
            &scratch,
            &["-c%y %Y", "f"],
            &format!("{seconds}.000000000 {seconds}\n"),
        );
        assert!(
            printed(rawstat(&scratch).args(["--report", "f"])).ends_with(&format!(" {seconds}\n"))
        );
    }
}

#[test]
fn a_damaged_or_endless_zone_file_gives_a_warning_and_utc() {
    let scratch = require!(with_zones());
    scratch.dated("f", (0, 0));
    let huge_counts = [&b"TZif2"[..], &[0; 15], &[0xff; 24]].concat();
    let london = fs::read(Path::new(ZONES).join("Europe/London")).unwrap();
    let without_end = &london[..london.len() - 3];
    let zones = [
        scratch.file("footer", without_end),
        scratch.file("rule", [without_end, b"\n"].concat()),
        scratch.file("short", "TZif2"),
        scratch.file("counts", huge_counts),
        scratch.node("pipe", libc::S_IFIFO, 0, 0),
        "/dev/zero".into(),
    ];
    for zone in zones {
        let (stdout, stderr, code) =
            ended(rawstat(&scratch).env("TZ", &zone).args(["-c%y", "f", "f"]));
        assert_eq!(
            (stdout, code),
            ("1970-01-01 00:00:00.000000000 +0000\n".repeat(2), 0)
        );
        assert!(
            stderr.lines().count() == 1
                && stderr.contains("warning")
                && stderr.contains(zone.to_str().unwrap()),
            "{stderr}"
        );
    }
}

#[test]
fn a_zone_is_found_where_alpine_keeps_it() {
    let scratch = require!(with_zones().and_then(|_| Scratch::as_root()));
    scratch.dated("f", (0, 0));
    let tokyo = fs::read(Path::new(ZONES).join("Asia/Tokyo")).unwrap();
    assert!(mount("none", "/etc", "tmpfs", 0, ""));
    fs::create_dir_all("/etc/zoneinfo/Area").unwrap();
    fs::write("/etc/zoneinfo/Area/City", tokyo).unwrap();
    assert_eq!(
        printed(rawstat(&scratch).env("TZ", "Area/City").args(["-c%y", "f"])),
        "1970-01-01 09:00:00.000000000 +0900\n"
    );
}

#[test]
fn a_tz_that_cannot_be_used_in_full_gives_a_warning() {
    let scratch = Scratch::new();
    scratch.dated("f", (0, 0));
    // The scratch directory has no zone files.
    let run = |tz: &str| {
        let mut command = rawstat(&scratch);
        command.env("TZ", tz).env("TZDIR", scratch.root());
        ended(command.args(["-c%y", "f"]))
    };
    for (tz, offset) in [
        ("Europe/Pariss", "+0000"),
        ("/no/such/zone", "+0000"),
        ("CET-1CEST,M3.5", "+0100"),
        ("CET-1CEST,M3.5.0,M10.5.0/3x", "+0100"),
    ] {
        let (stdout, stderr, code) = run(tz);
        assert!(stdout.trim_end().ends_with(offset) && code == 0, "{stdout}");
        assert!(
            stderr.contains("warning") && stderr.contains(tz),
            "{stderr}"
        );
    }
    for tz in ["", ":", "UTC", "Etc/UTC", "GMT", "JST-9", "JST-9\r"] {
        assert_eq!(run(tz).1, "", "{tz:?}");
    }
}
