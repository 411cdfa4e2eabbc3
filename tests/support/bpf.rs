//! Real seccomp filters. A filter applies permanently to the calling thread and its later children.
//! The benchmarks include this too.

use std::io;

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, c_long, c_ulong, sock_filter,
};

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

/// Takes `action` on `numbers`, in this thread.
pub fn filter(numbers: &[c_long], action: u32) {
    load(&program(numbers, action, libc::SECCOMP_RET_ALLOW), 0)
        .expect("cannot install a seccomp filter");
}

/// A test of the low 32 bits of an argument.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Is(u32),
    IsNot(u32),
    HasBits(u32),
}

/// Takes `action` on `number` if its argument at `index` meets `condition`, in this thread.
pub fn filter_argument(number: c_long, index: u32, condition: Condition, action: u32) {
    let offset = 16 + 8 * index + if cfg!(target_endian = "big") { 4 } else { 0 };
    let test = match condition {
        Condition::Is(value) => instruction(BPF_JMP | BPF_JEQ, value, 0, 1),
        Condition::IsNot(value) => instruction(BPF_JMP | BPF_JEQ, value, 1, 0),
        Condition::HasBits(bits) => instruction(BPF_JMP | BPF_JSET, bits, 0, 1),
    };
    let program = [
        instruction(BPF_LD | BPF_W | BPF_ABS, 0, 0, 0),
        instruction(BPF_JMP | BPF_JEQ, number as u32, 0, 3),
        instruction(BPF_LD | BPF_W | BPF_ABS, offset, 0, 0),
        test,
        instruction(BPF_RET, action, 0, 0),
        instruction(BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0),
    ];
    load(&program, 0).expect("cannot install a seccomp filter");
}
