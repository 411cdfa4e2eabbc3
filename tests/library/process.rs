//! Runs part of a test in its own process, since pinning and the fallback's state are process-wide.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::{env, panic, thread};

use crate::support::{ok, output, seccomp, target};

const CASE: &str = "RAWSTAT_CASE";

/// Runs `body` on each of `cases`, each in a fresh process.
pub fn each<T: std::fmt::Debug>(cases: &[T], body: impl Fn(&T)) {
    if let Ok(index) = env::var(CASE) {
        return body(&cases[index.parse::<usize>().unwrap()]);
    }
    let test = thread::current().name().unwrap().to_owned();
    for (index, case) in cases.iter().enumerate() {
        let mut command = target::run(env::current_exe().unwrap());
        command.args(["--exact", "--include-ignored", "--nocapture", &test]);
        let output = output(command.env(CASE, index.to_string()));
        let stdout = String::from_utf8_lossy(&output.stdout);
        let stderr = String::from_utf8_lossy(&output.stderr);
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
    require!(seccomp::filters());
    each(cases, body);
}

/// Runs `body` in a copy of this process, which must be one of those that [`each`] starts.
pub fn forked(body: impl FnOnce()) -> ExitStatus {
    let mut status = 0;
    // SAFETY: the only other thread is waiting for this one, and holds no lock.
    unsafe {
        if ok(libc::fork()) == 0 {
            // An expected death leaves no core file.
            libc::prctl(libc::PR_SET_DUMPABLE, 0 as libc::c_ulong);
            libc::_exit(
                panic::catch_unwind(panic::AssertUnwindSafe(body))
                    .is_err()
                    .into(),
            );
        }
        ok(libc::wait(&mut status));
    }
    ExitStatus::from_raw(status)
}
