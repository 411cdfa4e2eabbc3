//! Runs part of a test in its own process, since pinning and the fallback's state are process-wide.

use std::process::Output;
use std::{env, thread};

use crate::support::{output, seccomp, target};

const CASE: &str = "RAWSTAT_CASE";

/// In the parent, how the child for each of `cases` ended. In a child, runs `body` on its case and
/// returns nothing.
pub fn spawn_each<T>(cases: &[T], body: impl Fn(&T)) -> Vec<Output> {
    if let Ok(index) = env::var(CASE) {
        body(&cases[index.parse::<usize>().unwrap()]);
        return Vec::new();
    }
    let test = thread::current().name().unwrap().to_owned();
    let child = |index: usize| {
        let mut command = target::run(env::current_exe().unwrap());
        output(
            command
                .args(["--exact", "--include-ignored", &test])
                .env(CASE, index.to_string()),
        )
    };
    (0..cases.len()).map(child).collect()
}

/// Runs `body` on each of `cases`, each in a fresh process.
pub fn each<T: std::fmt::Debug>(cases: &[T], body: impl Fn(&T)) {
    for (case, output) in cases.iter().zip(spawn_each(cases, body)) {
        let (stdout, stderr) = (
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr),
        );
        assert!(
            output.status.success() && stdout.contains(" 1 passed"),
            "{case:?}: {}\n{stdout}{stderr}",
            output.status
        );
        // The child's notes, such as why it was skipped.
        std::io::Write::write_all(&mut std::io::stderr(), &output.stderr).unwrap();
    }
}

/// Runs `body` in a fresh process.
pub fn alone(body: impl Fn()) {
    if cfg!(miri) {
        return body();
    }
    each(&[()], |()| body());
}

/// [`each`], for a `body` that installs seccomp filters.
pub fn filtered<T: std::fmt::Debug>(cases: &[T], body: impl Fn(&T)) {
    if seccomp::is_available() {
        each(cases, body);
    }
}
