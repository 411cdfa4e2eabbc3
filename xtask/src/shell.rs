//! Runs programs and jobs. What a program prints is shown only if it fails.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Output;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

/// The top of the checkout. It is found at run time, because Cargo does not compile xtask again in
/// a checkout that has been moved or copied.
pub fn root() -> &'static Path {
    static XTASK: LazyLock<PathBuf> = LazyLock::new(|| {
        env::var_os("CARGO_MANIFEST_DIR").map_or(env!("CARGO_MANIFEST_DIR").into(), PathBuf::from)
    });
    XTASK.parent().unwrap_or(&XTASK)
}

/// A shell in the checkout. Each thread needs its own.
pub fn new() -> Result<Shell> {
    let sh = Shell::new()?;
    sh.change_dir(root());
    // The tasks look for what cargo writes, so they must know where that is.
    sh.set_var("CARGO_TARGET_DIR", root().join("target"));
    Ok(sh)
}

/// A variable of the environment, unless it is empty.
pub fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Where `program` is on `PATH`.
pub fn on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .map(|dir| dir.join(program))
        .find(|path| path.is_file())
}

/// `path` as one word of a script.
pub fn quoted(path: &Path) -> String {
    format!("'{}'", path.display().to_string().replace('\'', r"'\''"))
}

/// Writes a script that appends its arguments to the end of `lines`.
pub fn script(sh: &Shell, path: &Path, lines: &str) -> Result<PathBuf> {
    let text = format!("#!/bin/sh\n{lines} \"$@\"\n");
    if sh.read_file(path).ok().as_ref() != Some(&text) {
        // A program cannot run while a child of another thread still has it open, so a child writes
        // it.
        let draft = path.with_extension(format!("{:?}", thread::current().id()));
        let write: &str = r#"mkdir -p "${1%/*}" && cat >"$1" && chmod 755 "$1""#;
        cmd!(sh, "sh -c {write} - {draft}").stdin(text).text()?;
        std::fs::rename(draft, path)?;
    }
    Ok(path.into())
}

/// Ways to run a command without letting it print.
pub trait Capture {
    /// Its output, if it succeeds. The error contains everything that it printed.
    fn capture(self) -> Result<Output>;

    /// Its standard output, followed by its standard error.
    fn transcript(self) -> Result<String>
    where
        Self: Sized,
    {
        let output: Output = self.capture()?;
        Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
    }

    /// Its standard output.
    fn text(self) -> Result<String>
    where
        Self: Sized,
    {
        Ok(String::from_utf8_lossy(&self.capture()?.stdout)
            .trim_end()
            .into())
    }
}

impl Capture for Cmd<'_> {
    fn capture(self) -> Result<Output> {
        let line = self.to_string();
        let output = self.quiet().ignore_status().output()?;
        let printed = [output.stdout.as_slice(), &output.stderr].concat();
        ensure!(
            output.status.success(),
            "`{line}` ended with {}:\n{}",
            output.status,
            String::from_utf8_lossy(&printed)
        );
        Ok(output)
    }
}

/// Does `work`, and prints a line about it.
pub fn step<T>(what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let before = START.elapsed();
    let result = work();
    let now = START.elapsed();
    let verdict = if result.is_ok() { "ok" } else { "FAILED" };
    let seconds = (now - before).as_secs();
    eprintln!(
        "[{:2}:{:02}] {verdict:6} {what} ({seconds} s)",
        now.as_secs() / 60,
        now.as_secs() % 60
    );
    result.with_context(|| what.to_owned())
}

/// Does `work` on each of `jobs`, on all processors. After a failure it goes on with the others.
pub fn in_parallel<T: Sync>(
    jobs: &[T],
    work: impl Fn(&Shell, &T) -> Result<()> + Sync,
) -> Result<()> {
    let next = AtomicUsize::new(0);
    let failures = AtomicUsize::new(0);
    let worker = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
            if let Err(error) = new().and_then(|sh| work(&sh, job)) {
                eprintln!("{error:#}");
                failures.fetch_add(1, Ordering::Relaxed);
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(worker);
        }
    });
    let failures = failures.into_inner();
    ensure!(
        failures == 0,
        "{failures} of {} jobs failed; their output is above",
        jobs.len()
    );
    Ok(())
}
