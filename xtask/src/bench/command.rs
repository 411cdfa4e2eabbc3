//! Compares the command with GNU stat, BusyBox, toybox, uutils and a baseline that only makes the
//! system calls.

use std::fs::{self, File, FileTimes};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant, UNIX_EPOCH};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use super::{interleaved, median, products, ratio};
use crate::arch::HOST;
use crate::dist;
use crate::fetch::tools;
use crate::shell::Capture;

const FILES: usize = 20_000;

pub fn run(sh: &Shell) -> Result<()> {
    let ours = dist::build(sh, HOST)?.join("rawstat");
    let gnu = tools::installed("stat", "coreutils")?;
    let baseline = sh.create_dir(products())?.join("baseline");
    cmd!(
        sh,
        "gcc -O2 -static -nostdlib -fno-stack-protector -s xtask/peers/baseline.c -o {baseline}"
    )
    .text()?;
    let root = tools::fetch(sh, &["busybox-static", "toybox", "rust-coreutils"])?;
    let program = |name: &str| {
        ["bin", "usr/bin"]
            .map(|dir| root.join(dir).join(name))
            .into_iter()
            .find(|path| path.exists())
    };
    let mut peers: Vec<(&str, PathBuf, Option<&str>)> = vec![
        ("baseline", baseline, None),
        ("rawstat", ours.clone(), None),
        ("GNU", gnu.clone(), None),
    ];
    for (name, file) in [
        ("BusyBox", "busybox"),
        ("toybox", "toybox"),
        ("uutils", "coreutils"),
    ] {
        peers.push((
            name,
            program(file).with_context(|| format!("{file} was not in its package"))?,
            Some("stat"),
        ));
    }

    let dir = sh.create_temp_dir()?;
    let names: Vec<String> = (0..FILES).map(|index| format!("file{index:05}")).collect();
    for (index, name) in names.iter().enumerate() {
        // Times that all differ, as they do on a system in use.
        let timestamp = |nanoseconds: u32| {
            UNIX_EPOCH + Duration::new(1_700_000_000 + index as u64 * 997, nanoseconds)
        };
        let mut file: File = File::create(dir.path().join(name))?;
        file.write_all(name.as_bytes())?;
        file.set_times(
            FileTimes::new()
                .set_accessed(timestamp(1))
                .set_modified(timestamp(2)),
        )?;
    }
    println!("\nSpeed of the command, relative to the baseline and to GNU stat");
    let cases: [(&str, &[&str], usize, usize); 3] = [
        ("one file (target: 0.85)", &[], 1, 1001),
        ("20,000 files (target: 0.80)", &[], FILES, 41),
        (
            "20,000 files, -c %n,%s,%Y (target: 1.00)",
            &["-c", "%n,%s,%Y"],
            FILES,
            41,
        ),
    ];
    // A child that must change its directory starts more slowly.
    std::env::set_current_dir(dir.path())?;
    for (title, options, count, rounds) in cases {
        let mut commands: Vec<Command> = Vec::new();
        for (_, program, applet) in &peers {
            let mut command: Command = Command::new(program);
            command
                .args(applet)
                .args(options)
                .args(&names[..count])
                .env_clear()
                .env("LC_ALL", "C.UTF-8");
            command.stdout(File::create("/dev/null")?);
            commands.push(command);
        }
        let times: Vec<Vec<f64>> = interleaved(peers.len(), rounds, |index| {
            let start: Instant = Instant::now();
            ensure!(
                commands[index].status()?.success(),
                "{} failed",
                peers[index].0
            );
            Ok(start.elapsed().as_secs_f64())
        })?;
        println!("  {title}: baseline {:.2} ms", median(&times[0]) * 1e3);
        (1..peers.len()).for_each(|index| {
            println!(
                "    {:8} {}  {}",
                peers[index].0,
                ratio(&times[0], &times[index]),
                ratio(&times[2], &times[index])
            )
        });
    }
    let kib = |path: &Path| fs::metadata(path).map(|status| status.len() as f64 / 1024.0);
    println!(
        "\nSize, stripped (target: at most 100 KiB)\n  rawstat {:.1} KiB, static; GNU {:.1} KiB, and libc",
        kib(&ours)?,
        kib(&gnu)?
    );
    lists(&ours, &names)?;
    Ok(std::env::set_current_dir(crate::shell::root())?)
}

fn lists(program: &Path, names: &[String]) -> Result<()> {
    const COUNTS: [usize; 2] = [100_000, 1_000_000];
    let mut peaks: [String; 2] = Default::default();
    let times: Vec<Vec<f64>> = interleaved(COUNTS.len(), 15, |index| {
        let seconds: f64;
        (seconds, peaks[index]) = list(program, names, COUNTS[index])?;
        Ok(seconds / COUNTS[index] as f64)
    })?;
    println!(
        "\n--files0-from with 1,000,000 names beside 100,000 (target: linear time, the same peak memory, under 4 MiB)"
    );
    println!(
        "  time a name {}; peak memory {} and {}",
        ratio(&times[1], &times[0]),
        peaks[1],
        peaks[0]
    );
    Ok(())
}

/// The seconds that `count` names take, and the peak resident memory.
fn list(program: &Path, names: &[String], count: usize) -> Result<(f64, String)> {
    let input: String = names
        .iter()
        .cycle()
        .take(count)
        .flat_map(|name| [name.as_str(), "\0"])
        .collect();
    let start: Instant = Instant::now();
    let mut command: Command = Command::new(program);
    let mut child: Child = command
        .args(["--files0-from=-", "-c%n"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut to, from): (ChildStdin, ChildStdout) = child
        .stdin
        .take()
        .zip(child.stdout.take())
        .context("no pipes")?;
    let echoed: u64 = std::thread::scope(|scope| {
        scope.spawn(|| to.write_all(input.as_bytes()));
        std::io::copy(&mut from.take(input.len() as u64), &mut std::io::sink())
    })?;
    let seconds: f64 = start.elapsed().as_secs_f64();
    // Its input is still open, so it is still there.
    let status: String = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
    drop(to);
    ensure!(
        child.wait()?.success() && echoed == input.len() as u64,
        "the command failed"
    );
    Ok((
        seconds,
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))
            .context("no VmHWM")?
            .trim()
            .to_owned(),
    ))
}
