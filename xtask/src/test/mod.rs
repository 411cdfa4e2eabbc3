//! `cargo xtask test`: every suite, in every place where it can run.

mod bare;
mod flags;
mod guest;
mod harness;
mod library;
mod miri;
mod package;
mod products;
mod register_sets;
mod registers;
mod release;
mod results;
#[cfg(test)]
mod targets;
mod user;

use std::thread;

use anyhow::{Result, ensure};
use xshell::Shell;

pub use products::figures;
use results::Results;

use crate::arch::{Arch, HOST};
use crate::fetch::rust::Rust;
use crate::fetch::tools;
use crate::shell;

/// What one processor takes on at a time.
enum Job<'a> {
    /// The library's suite, built for the architecture.
    Library(&'a Arch),
    /// Optimised builds on a real kernel.
    Release(&'a Arch),
    /// The suites that run on the host and start the architecture's programs.
    Products(&'a Arch),
    /// Builds with unusual compiler flags.
    Flags(&'a Arch),
    /// What runs under Miri for the architecture.
    Miri(&'a Arch),
    /// `cargo test --target`, as a user runs it.
    Cross(&'a Arch),
    /// The suites that no architecture changes.
    Package,
}

/// Set to 1, this variable makes a test fail if it cannot run.
const NO_SKIP: &str = "RAWSTAT_NO_SKIP";

fn is_strict() -> bool {
    shell::variable(NO_SKIP).is_none_or(|value| value == "1")
}

/// The names that `--only` takes.
const GROUPS: [&str; 6] = ["library", "release", "products", "flags", "miri", "package"];

impl Job<'_> {
    fn group(&self) -> &'static str {
        match self {
            Job::Library(_) | Job::Cross(_) => "library",
            Job::Release(_) => "release",
            Job::Products(_) => "products",
            Job::Flags(_) => "flags",
            Job::Miri(_) => "miri",
            Job::Package => "package",
        }
    }
}

/// Runs the suites for `archs`, and those for the package if the host is among them. `only` selects
/// one group of suites.
pub fn run(archs: &[&Arch], only: Option<&str>) -> Result<()> {
    ensure!(
        only.is_none_or(|group| GROUPS.contains(&group)),
        "--only takes one of {}",
        GROUPS.join(", ")
    );
    tools::installed("readelf", "binutils")?;
    tools::installed("g++", "g++")?;
    tools::installed("valgrind", "valgrind")?;
    let has_host = archs.iter().any(|arch| arch.is_host());
    let mut jobs: Vec<Job> = archs
        .iter()
        .flat_map(|arch| {
            [
                Job::Products(arch),
                Job::Library(arch),
                Job::Release(arch),
                Job::Flags(arch),
            ]
        })
        .collect();
    let under_miri = archs.iter().filter(|arch| miri::ARCHS.contains(&arch.name));
    jobs.extend(under_miri.map(|arch| Job::Miri(arch)));
    // It has 32 bits and is big-endian.
    let powerpc = archs.iter().find(|arch| arch.name == "powerpc");
    jobs.splice(0..0, powerpc.map(|arch| Job::Cross(arch)));
    if has_host {
        // It is long, so it must not come last; and it needs tools that are fetched late.
        jobs.insert(jobs.len() / 2, Job::Package);
    }
    jobs.retain(|job| only.is_none_or(|group| job.group() == group));
    ensure!(
        !jobs.is_empty(),
        "that group has no suite for these architectures"
    );
    let results = Results::default();
    let outcome = thread::scope(|scope| {
        // A job that needs what could not be fetched tries again, and reports why.
        scope.spawn(|| shell::new().map(|sh| jobs.iter().for_each(|job| _ = fetch_for(&sh, job))));
        shell::in_parallel(&jobs, |sh, job| {
            sh.set_var(NO_SKIP, shell::variable(NO_SKIP).unwrap_or("1".into()));
            match job {
                Job::Library(arch) => library::run(sh, arch, &results),
                Job::Release(arch) => release::run(sh, arch, &results),
                Job::Products(arch) => products::run(sh, arch, &results),
                Job::Flags(arch) => flags::run(sh, arch, &results),
                Job::Miri(arch) => miri::run(sh, arch, &results),
                Job::Cross(arch) => user::cross(sh, arch, &results),
                Job::Package => package::run(sh, HOST, &results),
            }
        })
    });
    results.print(archs);
    let is_whole_run: bool = only.is_none() && archs.len() == crate::arch::ALL.len();
    outcome.and(results.verdict(is_whole_run && is_strict()))
}

/// Fetches what `job` will need, while the jobs before it build and run.
fn fetch_for(sh: &Shell, job: &Job) -> Result<()> {
    match job {
        Job::Products(arch) => {
            products::tools_for(sh, arch)?;
            tools::gcc(sh, arch)?;
            tools::runners(sh, arch)?;
            tools::musl_gcc(sh, arch).map(drop)
        }
        Job::Library(arch) | Job::Release(arch) => arch
            .kernel()
            .iter()
            .try_for_each(|(owner, guest)| tools::machine(sh, owner, guest).map(drop)),
        Job::Flags(_) | Job::Miri(_) | Job::Cross(_) => Ok(()),
        Job::Package => {
            package::fetch_tools(sh)?;
            tools::newer_gnu_stat(sh)?;
            Rust::oldest(sh).map(drop)
        }
    }
}
