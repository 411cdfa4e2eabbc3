//! The one way to skip a test. src/header_tests includes this too.

use std::collections::BTreeSet;
use std::format;
use std::io::Write;
use std::string::String;
use std::sync::Mutex;

/// What a test needs, or why it cannot run.
pub type Needed<T = ()> = Result<T, String>;

/// Unwraps a [`Needed`], or else prints the reason and returns from the test.
macro_rules! require {
    ($needed:expr) => {
        match $needed {
            Ok(value) => value,
            Err(reason) => return crate::skip::report(&reason),
        }
    };
}

/// For what this machine may lack. With `RAWSTAT_NO_SKIP=1` the test then fails.
pub fn needs(is_there: bool, what: &str) -> Needed {
    is_there.then_some(()).ok_or(format!("it needs {what}"))
}

/// For a test that makes no sense on some targets.
pub fn only(applies: bool, what: &str) -> Needed {
    applies
        .then_some(())
        .ok_or(format!("it is only for {what}"))
}

/// For `require!`. The harness says "ok" all the same, so xtask counts these lines.
pub fn report(reason: &str) {
    let may_skip = std::env::var_os("RAWSTAT_NO_SKIP").is_none_or(|value| value != "1");
    assert!(
        may_skip || !reason.starts_with("it needs"),
        "cannot run: {reason}"
    );
    note(&format!("SKIPPED: {reason}"));
}

/// Writes a line that the test harness does not hide, once.
pub fn note(text: &str) {
    static WRITTEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let thread = std::thread::current();
    let line = format!("note: {}: {text}\n", thread.name().unwrap_or("a test"));
    if WRITTEN.lock().unwrap().insert(line.clone()) {
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
}
