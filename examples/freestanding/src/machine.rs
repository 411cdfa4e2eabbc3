//! The entry point and two system calls. Keep the row for your architecture.

use core::arch::global_asm;
use core::fmt;

unsafe extern "C" {
    fn raw_write(fd: i32, bytes: *const u8, count: usize) -> isize;
    #[link_name = "raw_exit"]
    pub safe fn exit(status: i32) -> !;
}

/// For each architecture: call `start` with the stack pointer; write; exit_group.
macro_rules! machines {
    ($($arch:literal $entry:literal $write:literal $exit:literal)*) => {
        $(
            #[cfg(target_arch = $arch)]
            global_asm!(
                ".globl entry, raw_write, raw_exit; .hidden raw_write, raw_exit",
                ".type entry, %function; entry:", $entry,
                ".type raw_write, %function; raw_write:", $write,
                ".type raw_exit, %function; raw_exit:", $exit,
                sym crate::start::start,
            );
        )*
        #[cfg(not(any($(target_arch = $arch),*)))]
        compile_error!("add a row for this architecture to src/machine.rs");
    };
}

machines! {
    "x86_64"
        "mov rdi, rsp; call {}"
        "mov eax, 1; syscall; ret"
        "mov eax, 231; syscall"
    "x86"
        "mov eax, esp; sub esp, 12; push eax; call {}"
        "push ebx; mov ebx, [esp + 8]; mov ecx, [esp + 12]; mov edx, [esp + 16]; mov eax, 4; int 0x80; pop ebx; ret"
        "mov ebx, [esp + 4]; mov eax, 252; int 0x80"
    "aarch64"
        "mov x0, sp; bl {}"
        "mov x8, #64; svc 0; ret"
        "mov x8, #94; svc 0"
    "arm"
        "mov r0, sp; bl {}"
        "mov r12, r7; mov r7, #4; svc 0; mov r7, r12; bx lr"
        "mov r7, #248; svc 0"
    "riscv64"
        ".option norelax; .weak __global_pointer$; lla gp, __global_pointer$; mv a0, sp; call {}"
        "li a7, 64; ecall; ret"
        "li a7, 94; ecall"
}

/// A descriptor to `write!` to.
pub struct Stream(pub i32);

impl fmt::Write for Stream {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            // SAFETY: the kernel reads only `rest`.
            match unsafe { raw_write(self.0, rest.as_ptr(), rest.len()) } {
                count @ 1.. => rest = &rest[count as usize..],
                _ => return Err(fmt::Error),
            }
        }
        Ok(())
    }
}
