//! Cuts the compiled library into a C archive with one member for each
//! function. A Rust `staticlib` would export `memcpy` and a panic handler, and
//! would give a program every function for using one.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::arch::Arch;
use crate::rust::Rust;
use crate::tools;

/// One of the two archives.
pub struct Archive {
    file: &'static str,
    feature: &'static str,
    /// What its functions' names lose on the way in.
    prefix: &'static str,
}

/// Both archives.
pub const ALL: [Archive; 2] = [
    Archive { file: "librawstat.a", feature: "c", prefix: "" },
    Archive { file: "librawstat_posix.a", feature: "c-posix", prefix: "rawstat_posix_" },
];

/// The variables that all members share. Each member has a weak, hidden copy,
/// of which the linker keeps one.
const SHARED: [&str; 2] = ["rawstat_private_state", "rawstat_private_entry"];

/// These keep a call on i386 under 2 KiB: loops are not copied or spread out,
/// neighbouring fields move together, and locals get shorter addresses. The
/// frame pointers also give debuggers a backtrace without unwind tables.
const SMALL: [&str; 3] = [
    "-Cllvm-args=-rotation-max-header-size=0 -disable-machine-licm",
    "-Cpasses=slp-vectorizer",
    "-Cforce-frame-pointers=yes",
];

impl Archive {
    /// Writes the archive into `folder`.
    pub fn build(&self, sh: &Shell, arch: &Arch, rust: &Rust, folder: &Path) -> Result<()> {
        rust.cargo(sh)
            .args(["rustc", "--quiet", "--lib", "--release", "--crate-type=staticlib", "--features", self.feature])
            .args(["--target", arch.target, "--", "--cfg=rawstat_archive"])
            .args(SMALL)
            .run()?;
        let library: String = format!("target/{}/release/librawstat.a", arch.target);
        let tool = |name: &str| tools::binutil(sh, arch, name);
        let (ld, nm, objcopy, ar) = (tool("ld")?, tool("nm")?, tool("objcopy")?, tool("ar")?);

        let work = sh.create_temp_dir()?;
        let (gcc, support): (PathBuf, PathBuf) = (tools::gcc(sh, arch)?, work.path().join("support.o"));
        cmd!(sh, "{gcc} -c -Os -ffreestanding -ffunction-sections -fno-asynchronous-unwind-tables")
            .args(["-fno-stack-protector", "-Wall", "-Werror", "xtask/src/archive.c", "-o"])
            .arg(&support)
            .quiet()
            .run()?;

        let listing: String = cmd!(sh, "{nm} --quiet --defined-only --extern-only {library}").ignore_stderr().read()?;
        let functions = listing.lines().filter_map(|line| line.split_once(" T ")).map(|(_, name)| name);
        let mut members: Vec<PathBuf> = Vec::new();
        for function in functions.filter(|name| name.starts_with("rawstat_")) {
            let name: &str = function.strip_prefix(self.prefix).unwrap_or(function);
            let member: PathBuf = work.path().join(format!("{name}.o"));
            cmd!(sh, "{ld} -r --gc-sections -u {function} {support} {library} -o {member}").quiet().run()?;
            let rename: String = format!("{function}={name}");
            cmd!(sh, "{objcopy} --redefine-sym {rename} --keep-global-symbol {name} --strip-unneeded {member}")
                .args(SHARED.iter().flat_map(|shared| ["--keep-global-symbol", shared, "--weaken-symbol", shared]))
                .args(["--remove-section=.comment", "--remove-section=.eh_frame", "--remove-section=.ARM.exidx*"])
                .quiet()
                .run()?;
            members.push(member);
        }
        ensure!(!members.is_empty(), "{library} has no C functions");
        let archive: PathBuf = folder.join(self.file);
        Ok(cmd!(sh, "{ar} crsD {archive} {members...}").quiet().run()?)
    }
}
