//! Real seccomp filters. A filter applies permanently to the calling thread and its later children.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_LD, BPF_RET, BPF_W, c_long, c_ulong, sock_filter};

pub const KILL: u32 = libc::SECCOMP_RET_KILL_PROCESS;

pub const fn fail_with(errno: i32) -> u32 {
    libc::SECCOMP_RET_ERRNO | errno as u32
}

fn instruction(code: u32, k: u32, jt: u8, jf: u8) -> sock_filter {
    sock_filter {
        code: code as u16,
        jt,
        jf,
        k,
    }
}

/// Takes `action` on `numbers`, and `otherwise` on all other calls.
pub fn program(numbers: &[c_long], action: u32, otherwise: u32) -> Vec<sock_filter> {
    let mut program = vec![instruction(BPF_LD | BPF_W | BPF_ABS, 0, 0, 0)];
    for &number in numbers {
        program.extend([
            instruction(BPF_JMP | BPF_JEQ, number as u32, 0, 1),
            instruction(BPF_RET, action, 0, 0),
        ]);
    }
    program.push(instruction(BPF_RET, otherwise, 0, 0));
    program
}

/// It does not allocate, so it may run between fork and exec.
pub fn load(program: &[sock_filter], flags: c_ulong) -> io::Result<i32> {
    let header = libc::sock_fprog {
        len: program.len() as u16,
        filter: program.as_ptr().cast_mut(),
    };
    // SAFETY: the kernel only reads the header and the program.
    let returned = unsafe {
        libc::prctl(
            libc::PR_SET_NO_NEW_PRIVS,
            1 as c_ulong,
            0 as c_ulong,
            0 as c_ulong,
            0 as c_ulong,
        );
        libc::syscall(
            libc::SYS_seccomp,
            libc::SECCOMP_SET_MODE_FILTER,
            flags,
            &raw const header,
        )
    };
    if returned < 0 {
        Err(io::Error::last_os_error())
    } else {
        Ok(returned as _)
    }
}

/// Whether a filter can be installed. Under qemu-user it cannot.
pub fn filters() -> super::Needed {
    let trial = std::thread::spawn(|| load(&program(&[], 0, libc::SECCOMP_RET_ALLOW), 0));
    super::needs(
        trial.join().unwrap().is_ok(),
        "a real kernel, with seccomp filters",
    )
}

/// Takes `action` on `numbers`, in this thread.
pub fn filter(numbers: &[c_long], action: u32) {
    load(&program(numbers, action, libc::SECCOMP_RET_ALLOW), 0)
        .expect("cannot install a seccomp filter");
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
