//! Reports tests that cannot run. tests/headers includes this too.

use std::collections::BTreeSet;
use std::format;
use std::io::Write;
use std::string::String;
use std::sync::Mutex;

/// Writes a line that the test harness does not hide, once.
pub fn note(text: &str) {
    static WRITTEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let line = format!(
        "note: {}: {text}\n",
        std::thread::current().name().unwrap_or("a test")
    );
    if WRITTEN.lock().unwrap().insert(line.clone()) {
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
}

/// Returns `condition`. If that is false, it reports that the current test cannot run, and why.
/// With `RAWSTAT_NO_SKIP=1` that fails the test.
pub fn require(condition: bool, reason: &str) -> bool {
    if !condition {
        let may_skip = std::env::var_os("RAWSTAT_NO_SKIP").is_none_or(|value| value != "1");
        assert!(may_skip, "cannot run: {reason}");
        note(&format!("SKIPPED: {reason}"));
    }
    condition
}
