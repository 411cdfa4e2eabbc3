//! Runs a test program on a real kernel, under qemu-system.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::arch::{Arch, Qemu};
use crate::debian::{Apt, Release};
use crate::{cache, tools};

/// What `init.c` prints when the tests passed. The emulator's own exit status
/// says nothing about them.
const PASSED: &str = "guest: tests ended with status 0";

/// Boots Debian's kernel for `arch` and runs `tests` there, ignored ones too.
pub fn run(sh: &Shell, arch: &Arch, qemu: &Qemu, tests: &Path) -> Result<()> {
    let (emulator, kernel): (PathBuf, PathBuf) = (tools::qemu_system(sh, qemu)?, kernel(sh, arch, qemu)?);
    let work = sh.create_temp_dir()?;
    let (init, initrd): (PathBuf, PathBuf) = (work.path().join("init"), work.path().join("initrd"));
    let gcc: PathBuf = tools::gcc(sh, arch)?;
    cmd!(sh, "{gcc} -static -Os -Wall -Werror xtask/src/init.c -o {init}").quiet().run()?;
    let files: [(&str, Vec<u8>); 2] = [("init", sh.read_binary_file(init)?), ("tests", sh.read_binary_file(tests)?)];
    sh.write_file(&initrd, cpio(&files))?;

    let machine: &[&str] = qemu.machine;
    let append: String = format!("console={} quiet panic=-1", qemu.console);
    let output = cmd!(sh, "timeout 300 {emulator} {machine...} -m 512 -smp 2 -nographic -nic none -no-reboot")
        .args(["-append", &append])
        .arg("-kernel")
        .arg(kernel)
        .arg("-initrd")
        .arg(initrd)
        .stdin("")
        .ignore_status()
        .output()?;
    let console: String = String::from_utf8_lossy(&output.stdout).replace('\r', "");
    // Firmware output before this point would reset the user's terminal.
    println!("{}", console[console.find("guest: ").unwrap_or(0)..].replace('\x1b', ""));
    ensure!(
        console.contains(PASSED),
        "the {} guest did not pass. {}",
        arch.name,
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(())
}

fn kernel(sh: &Shell, arch: &Arch, qemu: &Qemu) -> Result<PathBuf> {
    let image: PathBuf = cache()?.join("kernels").join(arch.name);
    if !image.exists() {
        let release: Release = if arch.in_debian_12 { Release::System } else { Release::Trixie };
        let apt: Apt = Apt::new(sh, release, &format!("a kernel for {}", arch.name))?;
        let package: String = apt.first_dependency(&format!("{}:{}", qemu.kernel, arch.debian))?;
        let unpacked: PathBuf = image.with_extension("unpacked");
        apt.unpack(std::slice::from_ref(&package), &unpacked)?;
        let mut files = sh.read_dir(unpacked.join("boot"))?.into_iter();
        let found: Option<PathBuf> = files.find(|path| path.to_string_lossy().contains("/boot/vmlinu"));
        std::fs::rename(found.with_context(|| format!("{package} holds no kernel"))?, &image)?;
        sh.remove_path(unpacked)?;
    }
    Ok(image)
}

/// A "newc" archive of executable files.
fn cpio(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive: Vec<u8> = Vec::new();
    let trailer: (&str, Vec<u8>) = ("TRAILER!!!", Vec::new());
    for (index, (name, data)) in files.iter().chain([&trailer]).enumerate() {
        // Inode, mode, owner, group, links, time, size, four device numbers, name size, checksum.
        let header: [usize; 13] = [index + 1, 0o100755, 0, 0, 1, 0, data.len(), 0, 0, 0, 0, name.len() + 1, 0];
        archive.extend(b"070701");
        archive.extend(header.iter().flat_map(|field| format!("{field:08x}").into_bytes()));
        for part in [format!("{name}\0").as_bytes(), data] {
            archive.extend(part);
            archive.resize(archive.len().next_multiple_of(4), 0);
        }
    }
    archive
}
