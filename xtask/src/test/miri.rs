//! Runs the fallback's check, the tests of the C functions and a user's program under Miri.

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use super::Results;
use crate::arch::{self, Arch};
use crate::dist;
use crate::fetch::rust;
use crate::shell::{Capture, root};

/// They have both word sizes and both byte orders.
pub const ARCHS: [&str; 3] = ["x86_64", "i386", "mips"];

pub fn run(sh: &Shell, arch: &Arch, results: &Results) -> Result<()> {
    let target: &str = if arch.name == "i386" {
        arch::I686
    } else {
        arch.target
    };
    rust::miri(sh, target)?;
    let miri = |task: &str, flags: &str| -> Cmd {
        cmd!(sh, "rustup run nightly cargo miri {task} --target {target}")
            .env(
                "CARGO_TARGET_DIR",
                dist::products(&format!("{}-miri", arch.name)),
            )
            .env("RUSTFLAGS", "--cfg=rawstat_cross -Dwarnings")
            .env("MIRIFLAGS", flags)
    };
    // The simulated kernel gets its pointers as integers, like a real one.
    let check: Cmd = miri("test", "-Zmiri-permissive-provenance")
        .args(["--test=fallback", "--", "--exact"])
        .arg(format!("{}::keeps_the_guarantees", arch.name));
    results.run(arch, "miri", "the fallback", || check.transcript());

    if arch.is_host() {
        let tests: Cmd = miri("test", "-Zmiri-disable-isolation")
            .args(["--features=std,layouts,c,c-posix", "--test=library"])
            .args(["--", "--test-threads=1", "c_native::", "c_posix::"]);
        results.run(arch, "miri", "the C functions", || tests.transcript());
    }

    let files = sh.create_temp_dir()?;
    let _inside = sh.push_dir(files.path());
    sh.write_file("file", "hello")?;
    cmd!(sh, "touch -d @1000000000 file").text()?;
    cmd!(sh, "ln -s file link").text()?;
    for features in ["--features=", "--features=std"] {
        let program: Cmd = miri("run", "-Zmiri-disable-isolation -Zmiri-strict-provenance")
            .args([features, "--manifest-path"])
            .arg(root().join("tests/programs/miri/Cargo.toml"))
            // A program from an earlier run would still have that run's directory.
            .env("CARGO_TARGET_DIR", files.path().join("target"))
            .env("FILES", files.path());
        let how: String = format!("a user's program, {features}");
        results.check(arch, "miri", &how, || program.text().map(drop));
    }
    Ok(())
}
