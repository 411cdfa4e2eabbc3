//! The cost of one call: in time and in instructions, and whether it survives a filter.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use super::{median, products, ratio};
use crate::arch::{self, Arch, HOST};
use crate::fetch::rust::Rust;
use crate::fetch::tools;

/// musl's four functions as one object, with `musl_` before every name.
fn musl_object(sh: &Shell) -> Result<PathBuf> {
    let libc: PathBuf = tools::fetch(sh, &["musl-dev"])?.join("usr/lib/x86_64-linux-musl/libc.a");
    let object: PathBuf = sh.create_dir(products())?.join("musl.o");
    cmd!(sh, "gcc -O2 -r -nostdlib -Wl,-ustat,-ulstat,-ufstat,-ufstatat xtask/peers/musl.c {libc} -o {object}")
        .quiet()
        .run()?;
    cmd!(
        sh,
        "objcopy --prefix-symbols=musl_ --remove-section=.debug* {object}"
    )
    .quiet()
    .run()?;
    Ok(object)
}

fn build(sh: &Shell, arch: &Arch, profile: &str) -> Result<PathBuf> {
    let flag: String = match arch.is_host() {
        true => format!("-Clink-arg={}", musl_object(sh)?.display()),
        // The system has no loader for it.
        false => "-Ctarget-feature=+crt-static".into(),
    };
    let target = if arch.is_host() {
        arch.target
    } else {
        arch::I686
    };
    Rust::for_arch(sh, arch, target)?
        .cargo(sh, &[])
        .args([
            "rustc",
            "--quiet",
            "--profile",
            profile,
            "--manifest-path=xtask/peers/Cargo.toml",
            "-pcalls",
            "--target",
            target,
        ])
        .env("CARGO_TARGET_DIR", products())
        .args(["--", &flag])
        .run()?;
    Ok(products().join(target).join(profile).join("calls"))
}

/// One peer's nanoseconds for a call, in each round.
struct Row<'a> {
    case: &'a str,
    peer: &'a str,
    times: Vec<f64>,
}

/// Parses the output of `calls time`.
fn rows(listing: &str) -> Result<Vec<Row<'_>>> {
    let mut rows: Vec<Row> = Vec::new();
    for line in listing.lines() {
        let (case, rest): (&str, &str) = line.split_once('\t').context("a line has no peer")?;
        let (peer, times): (&str, &str) = rest.split_once('\t').context("a line has no times")?;
        let times: Vec<f64> = times.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        rows.push(Row { case, peer, times });
    }
    Ok(rows)
}

/// On x86_64 beside the bare system call; on i386 beside rawstat.
pub fn times(sh: &Shell) -> Result<()> {
    let native = arch::ALL.iter().filter(|arch| arch.native);
    for (arch, profile) in native.flat_map(|arch| [(arch, "release"), (arch, "lto")]) {
        let listing: String = sh.cmd(build(sh, arch, profile)?).arg("time").read()?;
        let rows: Vec<Row> = rows(&listing)?;
        let target: &str = if arch.is_host() {
            "rawstat at most 1.03"
        } else {
            "no peer below 1.00"
        };
        println!(
            "\nTime per call on {} with the profile {profile}, relative to '{}' (target: {target})",
            arch.name, rows[0].peer
        );
        for case in rows.chunk_by(|one, other| one.case == other.case) {
            let first: &Row = &case[0];
            let cells: Vec<String> = case[1..]
                .iter()
                .map(|row| format!("{} {}", row.peer, ratio(&row.times, &first.times)))
                .collect();
            let nanoseconds: f64 = median(&first.times);
            println!(
                "  {:13} {nanoseconds:5.0} ns  {}",
                first.case,
                cells.join("  ")
            );
        }
    }
    Ok(())
}

/// The time of a call on i386 while statx returns `ENOSYS`, under which glibc falls back too.
pub fn blocked(sh: &Shell) -> Result<()> {
    println!("\nTime per call on i386 with statx blocked by ENOSYS, relative to glibc");
    let program: PathBuf = build(sh, arch::named("i386")?, "release")?;
    for pinned in [None, Some("pinned")] {
        let listing: String = cmd!(sh, "{program} blocked {pinned...}").read()?;
        print!("  {:9}", pinned.unwrap_or("unpinned"));
        for case in rows(&listing)?.chunk_by(|one, other| one.case == other.case) {
            let times = |peer: &str| -> Result<&[f64]> {
                let row: Option<&Row> = case.iter().find(|row| row.peer == peer);
                Ok(&row.context("a peer is missing")?.times)
            };
            print!(
                "  {} {}",
                case[0].case,
                ratio(times("rawstat")?, times("glibc")?)
            );
        }
        println!();
    }
    Ok(())
}

/// Whether each peer still works when statx returns `EPERM`.
pub fn filtered(sh: &Shell) -> Result<()> {
    println!("\nWith statx blocked by EPERM, from before the first call / from after it");
    for arch in arch::ALL.iter().filter(|arch| arch.native) {
        let program: PathBuf = build(sh, arch, "release")?;
        let musl: PathBuf = products().join("filtered");
        let gcc: PathBuf = tools::musl_gcc(sh, arch)?.context("there is no musl")?;
        cmd!(sh, "{gcc} xtask/peers/filtered.c -o {musl}")
            .quiet()
            .run()?;
        let both = |command: &dyn Fn(&str) -> xshell::Result<String>| -> Result<String> {
            Ok(format!("{}/{}", command("before")?, command("after")?))
        };
        let listing: String = cmd!(sh, "{program} list").read()?;
        for call in ["stat", "statx"] {
            print!("  {:7} {call:6}", arch.name);
            let peers = listing
                .lines()
                .filter_map(|line| line.strip_prefix(call)?.strip_prefix('\t'));
            for peer in peers.filter(|peer| !["bare", "int 0x80", "musl"].contains(peer)) {
                let run = |when: &str| cmd!(sh, "{program} filtered {peer} {call} {when}").read();
                print!("  {peer} {}", both(&run)?);
            }
            if call == "stat" {
                print!("  musl {}", both(&|when| cmd!(sh, "{musl} {when}").read())?);
            }
            println!();
        }
    }
    Ok(())
}

/// By callgrind, as the difference between two lengths of loop, less the empty loop.
pub fn instructions(sh: &Shell) -> Result<()> {
    const CALLS: u64 = 1000;
    let valgrind: PathBuf = tools::installed("valgrind", "valgrind")?;
    let program: PathBuf = build(sh, HOST, "release")?;
    let total = |peer: &str, call: &str, count: u64| -> Result<u64> {
        let count: String = count.to_string();
        let printed: String = cmd!(
            sh,
            "{valgrind} --tool=callgrind --callgrind-out-file=/dev/null {program} repeat {peer} {call} {count}"
        )
        .read_stderr()?;
        Ok(printed
            .lines()
            .find_map(|line| line.split_once("Collected : "))
            .context("callgrind gave no count")?
            .1
            .parse()?)
    };
    let each = |peer: &str, call: &str| -> Result<u64> {
        Ok((total(peer, call, 2 * CALLS)? - total(peer, call, CALLS)? + CALLS / 2) / CALLS)
    };
    let (empty, listing): (u64, String) =
        (each("nothing", "loop")?, cmd!(sh, "{program} list").read()?);
    println!("\nUser-space instructions per call on x86_64, with all fields read and without LTO");
    for call in ["stat", "stat &str", "fstat"] {
        let peers = listing
            .lines()
            .filter_map(|line| line.strip_prefix(call)?.strip_prefix('\t'));
        let cells: Vec<String> = peers
            .map(|peer| Ok(format!("{peer} {}", each(peer, call)? - empty)))
            .collect::<Result<_>>()?;
        println!("  {call:10} {}", cells.join("  "));
    }
    Ok(())
}
