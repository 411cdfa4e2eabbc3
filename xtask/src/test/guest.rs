//! Runs test programs on a real kernel, under qemu-system.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::arch::{Arch, HOST};
use crate::fetch::tools;
use crate::shell::Capture;

/// What `init.c` prints when the tests passed. The emulator's own exit status
/// says nothing about them.
const PASSED: &str = "guest: 0 programs failed";

/// Boots Debian's kernel for `arch` and runs each of `programs` there, ignored tests too. Returns
/// the console's output. `subject` is a program for them to start, as `/subject`.
pub fn run(
    sh: &Shell,
    arch: &Arch,
    programs: &[PathBuf],
    subject: Option<&Path>,
) -> Result<String> {
    let (owner, guest) = arch.kernel().context("it has no kernel")?;
    let [emulator, kernel] = tools::machine(sh, owner, guest)?;
    let work = sh.create_temp_dir()?;
    let init = work.path().join("init");
    let initrd = work.path().join("initrd");
    // x32 has no libc here, and its kernel is the host's kind.
    let gcc = tools::gcc(sh, if arch.has_libc() { arch } else { HOST })?;
    cmd!(
        sh,
        "{gcc} -static -Os -Wall -Werror xtask/src/test/init.c -o {init}"
    )
    .text()?;
    let mut files: Vec<(String, Vec<u8>)> = vec![("init".into(), sh.read_binary_file(init)?)];
    for (index, program) in programs.iter().enumerate() {
        files.push((format!("tests{index}"), sh.read_binary_file(program)?));
    }
    if let Some(subject) = subject {
        files.push(("subject".into(), sh.read_binary_file(subject)?));
    }
    sh.write_file(&initrd, cpio(&files))?;

    let machine = guest.machine.split_whitespace();
    // The kernel puts what it does not know into the environment.
    let append = format!(
        "console={} quiet panic=-1 RAWSTAT_SUBJECT=/subject RAWSTAT_TARGET={}",
        guest.console, arch.target
    );
    let output = cmd!(
        sh,
        "timeout 1200 {emulator} {machine...} -m 512 -nographic -nic none -no-reboot"
    )
    .args(["-append", &append])
    .arg("-kernel")
    .arg(kernel)
    .arg("-initrd")
    .arg(initrd)
    .stdin("")
    .ignore_status()
    .output()?;
    // Escape sequences from the firmware would reset the user's terminal.
    let console = String::from_utf8_lossy(&output.stdout).replace(['\r', '\x1b'], "");
    ensure!(
        console.contains(PASSED),
        "{console}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(console)
}

/// A "newc" archive of executable files.
fn cpio(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive: Vec<u8> = Vec::new();
    let trailer: (String, Vec<u8>) = ("TRAILER!!!".into(), Vec::new());
    for (index, (name, data)) in files.iter().chain([&trailer]).enumerate() {
        // Inode, mode, owner, group, links, time, size, four device numbers, name size, checksum.
        let header: [usize; 13] = [
            index + 1,
            0o100755,
            0,
            0,
            1,
            0,
            data.len(),
            0,
            0,
            0,
            0,
            name.len() + 1,
            0,
        ];
        archive.extend(b"070701");
        archive.extend(
            header
                .iter()
                .flat_map(|field| format!("{field:08x}").into_bytes()),
        );
        for part in [format!("{name}\0").as_bytes(), data] {
            archive.extend(part);
            archive.resize(archive.len().next_multiple_of(4), 0);
        }
    }
    archive
}
