//! `cargo xtask bench`: rawstat beside its peers, in one run. docs/performance.md has the method.

mod calls;
mod command;
mod footprint;
mod size;

use std::path::PathBuf;

use anyhow::{Result, bail};
use xshell::Shell;

use crate::arch;
use crate::shell::{self, root};

type Part = fn(&Shell) -> Result<()>;

const PARTS: [(&str, Part); 7] = [
    ("seccomp", calls::filtered),
    ("calls", calls::times),
    ("blocked", calls::blocked),
    ("instructions", calls::instructions),
    ("size", size::run),
    ("footprint", footprint::run),
    ("command", command::run),
];

/// Runs the parts called `names`, or all of them.
pub fn run(names: &[String]) -> Result<()> {
    arch::select(&[])?;
    let sh = &shell::new()?;
    if let Some(wrong) = names
        .iter()
        .find(|name| PARTS.iter().all(|part| part.0 != *name))
    {
        bail!(
            "no part is called '{wrong}'; choose from {}",
            PARTS.map(|part| part.0).join(", ")
        );
    }
    let cpu: String = sh.read_file("/proc/cpuinfo")?;
    let model: &str = cpu
        .lines()
        .find_map(|line| line.strip_prefix("model name\t: "))
        .unwrap_or("an unknown processor");
    let kernel = sh.read_file("/proc/sys/kernel/osrelease")?;
    let rustc = sh.cmd("rustc").arg("--version").read()?;
    println!("{model}, Linux {}, {rustc}", kernel.trim());
    println!(
        "Each ratio is the median of the rounds' ratios, with the quartiles. '=' marks a tie: they include 1."
    );
    PARTS
        .iter()
        .filter(|part| names.is_empty() || names.iter().any(|name| name == part.0))
        .try_for_each(|part| part.1(sh))
}

/// Where the peers are built.
fn products() -> PathBuf {
    root().join("target/peers")
}

/// The lower quartile, the median and the upper quartile.
fn quartiles(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[(values.len() - 1) * quarter / 4])
}

fn median(values: &[f64]) -> f64 {
    quartiles(values.to_vec())[1]
}

/// `above` divided by `below`, round by round.
fn ratio(above: &[f64], below: &[f64]) -> String {
    let [low, median, high]: [f64; 3] = quartiles(
        above
            .iter()
            .zip(below)
            .map(|(above, below)| above / below)
            .collect(),
    );
    format!(
        "{median:.3} ({low:.2}-{high:.2}){}",
        if (low..=high).contains(&1.0) {
            "="
        } else {
            " "
        }
    )
}

/// Lets `measure` time each of `count` contestants once a round, each round starting with another.
fn interleaved(
    count: usize,
    rounds: usize,
    mut measure: impl FnMut(usize) -> Result<f64>,
) -> Result<Vec<Vec<f64>>> {
    let mut times: Vec<Vec<f64>> = vec![Vec::new(); count];
    for index in (0..rounds).flat_map(|round| (round..round + count).map(|place| place % count)) {
        times[index].push(measure(index)?);
    }
    Ok(times)
}
