//! Filters for the target under test.

use std::os::unix::process::CommandExt;
use std::process::Command;

use libc::c_long;

pub use super::bpf::*;

/// Whether a filter can be installed. Under qemu-user it cannot.
pub fn filters() -> super::Needed {
    let trial = std::thread::spawn(|| load(&program(&[], 0, libc::SECCOMP_RET_ALLOW), 0));
    super::needs(
        trial.join().unwrap().is_ok(),
        "a real kernel, with seccomp filters",
    )
}

/// Takes `action` on statx in the program that `command` runs. Under qemu-user
/// the emulator's own statx is hit, and it hands the errno on.
pub fn on_statx(command: &mut Command, action: u32) -> &mut Command {
    const STATX_ON_I386: c_long = 383;
    let native_i386 = super::target::name() == "i386" && !super::target::is_emulated();
    let number = if native_i386 {
        STATX_ON_I386
    } else {
        libc::SYS_statx
    };
    on_call(command, number, action)
}

/// The same for the system call `number`.
pub fn on_call(command: &mut Command, number: c_long, action: u32) -> &mut Command {
    let program = program(&[number], action, libc::SECCOMP_RET_ALLOW);
    // SAFETY: `load` only makes system calls.
    unsafe { command.pre_exec(move || load(&program, 0).map(drop)) }
}
