//! Finds the programs that the tasks run: on `PATH`, else fetched into the cache.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::Shell;

use crate::arch::{Arch, Qemu};
use crate::cache;
use crate::debian::{Apt, Release};

/// Where `program` is on `PATH`.
pub fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?).map(|dir| dir.join(program)).find(|path| path.is_file())
}

/// A program that must be installed, with the command that does so if it is not.
pub fn installed(program: &str, package: &str) -> Result<PathBuf> {
    on_path(program).with_context(|| format!("{program} is missing; install it with: sudo apt-get install {package}"))
}

/// The folder that holds unpacked tools, laid out like `/`.
pub fn root() -> Result<PathBuf> {
    Ok(cache()?.join("tools"))
}

/// Unpacks `packages` and what they need under [`root`], unless that was done.
pub fn fetch(sh: &Shell, packages: &[&str]) -> Result<PathBuf> {
    let root: PathBuf = root()?;
    let stamp = |package: &str| root.join("unpacked").join(package);
    if !packages.iter().all(|package| stamp(package).exists()) {
        let apt: Apt = Apt::new(sh, Release::System, &packages.join(" and "))?;
        let mut missing: Vec<String> = apt.closure_for_system(packages)?;
        missing.retain(|package| !stamp(package).exists());
        apt.unpack(&missing, &root)?;
        for package in missing {
            sh.write_file(stamp(&package), "")?;
        }
    }
    Ok(root)
}

/// Writes a script at `path` that runs `command` on the libraries under `root`.
pub fn wrapper(sh: &Shell, path: &Path, root: &Path, command: &str) -> Result<()> {
    script(sh, path, root, &format!("LD_LIBRARY_PATH=\"$libraries\" exec {command}"))
}

/// Writes a script at `path` that gives its arguments to `line`, which may use `$root` and `$libraries`.
pub fn script(sh: &Shell, path: &Path, root: &Path, line: &str) -> Result<()> {
    let script: String = format!(
        "#!/bin/sh\nroot='{}'\n\
         libraries=\"$root/usr/lib/x86_64-linux-gnu:$root/lib/x86_64-linux-gnu:$root/usr/lib\"\n\
         {line} \"$@\"\n",
        root.display()
    );
    if sh.read_file(path).ok().as_ref() != Some(&script) {
        sh.write_file(path, script)?;
        fs::set_permissions(path, Permissions::from_mode(0o755))?;
    }
    Ok(())
}

/// `program` from `PATH`, or else from `packages`, always given `arguments`.
pub fn find(sh: &Shell, program: &str, packages: &[&str], arguments: &str) -> Result<PathBuf> {
    if let Some(path) = on_path(program) {
        return Ok(path);
    }
    let root: PathBuf = fetch(sh, packages)?;
    let path: PathBuf = cache()?.join("bin").join(program);
    // Where there are both, the one in bin is a script that looks for the other under /.
    let folder: &str = if root.join("usr/libexec").join(program).is_file() { "libexec" } else { "bin" };
    wrapper(sh, &path, &root, &format!("\"$root/usr/{folder}/{program}\" {arguments}"))?;
    Ok(path)
}

/// The C compiler and linker for `arch`.
pub fn gcc(sh: &Shell, arch: &Arch) -> Result<PathBuf> {
    if arch.is_host() {
        return installed("gcc", "gcc");
    }
    let packages: [&str; 2] = [&format!("gcc-{}", arch.gnu), &format!("libc6-dev-{}-cross", arch.debian)];
    find(sh, &format!("{}-gcc", arch.gnu), &packages, "--sysroot=\"$root\"")
}

/// One of the GNU binary utilities for `arch`.
pub fn binutil(sh: &Shell, arch: &Arch, name: &str) -> Result<PathBuf> {
    if arch.is_host() {
        return installed(name, "binutils");
    }
    find(sh, &format!("{}-{name}", arch.gnu), &[&format!("binutils-{}", arch.gnu)], "")
}

/// The system emulator.
pub fn qemu_system(sh: &Shell, qemu: &Qemu) -> Result<PathBuf> {
    let firmware: &str = "-L \"$root/usr/share/qemu\" -L \"$root/usr/share/seabios\"";
    find(sh, &format!("qemu-system-{}", qemu.cpu), &[qemu.package], firmware)
}

/// Each way to run a program of `arch` here: natively (`None`) or by an emulator.
pub fn runners(sh: &Shell, arch: &Arch) -> Result<Vec<Option<PathBuf>>> {
    let mut runners: Vec<Option<PathBuf>> = Vec::new();
    if arch.native {
        runners.push(None);
    }
    if let Some(qemu) = &arch.qemu {
        runners.push(Some(find(sh, &format!("qemu-{}", qemu.cpu), &["qemu-user"], "")?));
    }
    Ok(runners)
}
