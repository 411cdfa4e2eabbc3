//! Prints the KiB that a directory tree takes, as `du -sk` does.
//!
//!     cargo run --example du --features std -- /usr/share/doc

use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rawstat::{AtFlags, Stat, fstatat, lstat};

#[derive(Default)]
struct Walk {
    blocks: u64,
    /// Files with several names count once.
    seen: HashSet<(u64, u64)>,
    failed: bool,
}

impl Walk {
    fn add(&mut self, path: &Path, status: io::Result<Stat>) {
        if let Err(error) = status.and_then(|status| self.count(path, &status)) {
            eprintln!("du: {}: {error}", path.display());
            self.failed = true;
        }
    }

    fn count(&mut self, path: &Path, status: &Stat) -> io::Result<()> {
        if status.st_nlink == 1 || self.seen.insert((status.st_dev, status.st_ino)) {
            self.blocks += status.st_blocks;
        }
        if status.is_dir() {
            let directory = File::open(path)?;
            for entry in fs::read_dir(path)? {
                // From the open directory, the kernel looks up one name instead of the whole path.
                let name = entry?.file_name();
                self.add(
                    &path.join(&name),
                    fstatat(&directory, &name, AtFlags::SYMLINK_NOFOLLOW).map_err(Into::into),
                );
            }
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    let top: PathBuf = std::env::args_os().nth(1).unwrap_or(".".into()).into();
    let mut walk = Walk::default();
    walk.add(&top, lstat(&top).map_err(Into::into));
    println!("{}\t{}", walk.blocks.div_ceil(2), top.display());
    if walk.failed {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}
