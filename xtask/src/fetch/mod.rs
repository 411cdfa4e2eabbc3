//! Gets what the machine lacks, without root, and keeps it in a cache that outlives a checkout.

mod debian;
pub mod rust;
pub mod tools;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};

use crate::shell::variable;

/// Where fetched tools are kept.
fn cache() -> Result<PathBuf> {
    let usual = || {
        Some(
            variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")? + "/.cache"))?
                + "/rawstat",
        )
    };
    let path = variable("RAWSTAT_CACHE")
        .or_else(usual)
        .context("set HOME or RAWSTAT_CACHE, for fetched tools")?;
    Ok(std::path::absolute(path)?)
}

/// Runs `work` while no other thread does so for `name`.
fn alone<T>(name: &str, work: impl FnOnce() -> T) -> T {
    static LOCKS: Mutex<BTreeMap<String, Arc<Mutex<()>>>> = Mutex::new(BTreeMap::new());
    let lock = LOCKS
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .entry(name.into())
        .or_default()
        .clone();
    let _held = lock.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// The cache's directory `name`, which `fill` fills the first time.
fn cached(name: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
    let path = cache()?.join(name);
    alone(name, || {
        if !path.join("complete").exists() {
            if path.exists() {
                std::fs::remove_dir_all(&path)?;
            }
            std::fs::create_dir_all(&path)?;
            fill(&path)?;
            std::fs::write(path.join("complete"), "")?;
        }
        Ok(path)
    })
}
