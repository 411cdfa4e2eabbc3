//! The entry point. It calls `start` with the initial stack pointer.

macro_rules! entry_point {
    ($($line:literal,)*) => {
        core::arch::global_asm!(
            ".globl rawstat_start",
            $($line,)*
            main = sym super::freestanding::start,
        );
    };
}

#[cfg(target_arch = "x86_64")]
entry_point! {
    "rawstat_start:",
    "xor ebp, ebp", // the outermost frame
    "mov rdi, rsp", // the kernel has aligned it for a call
    "call {main}",
}

#[cfg(target_arch = "x86")]
entry_point! {
    "rawstat_start:",
    "xor ebp, ebp", // the outermost frame
    "mov eax, esp",
    "and esp, -16",
    "sub esp, 12", // aligned again once the argument is pushed
    "push eax",
    "call {main}",
}

#[cfg(target_arch = "aarch64")]
entry_point! {
    "rawstat_start:",
    "mov x29, xzr", // the outermost frame
    "mov x0, sp",
    "bl {main}",
}

#[cfg(target_arch = "arm")]
entry_point! {
    ".arm", // even if the rest is Thumb code
    ".balign 4",
    "rawstat_start:",
    "mov r0, sp",
    "bic r1, r0, #7", // calls need 8-byte alignment
    "mov sp, r1",
    "bl {main}",
}

#[cfg(any(target_arch = "riscv64", target_arch = "riscv32"))]
entry_point! {
    "rawstat_start:",
    ".option push",
    ".option norelax", // or the linker would load gp from gp
    ".weak __global_pointer$",
    "lla gp, __global_pointer$", // the linker may address data from it
    ".option pop",
    "mv a0, sp",
    "call {main}",
}

#[cfg(target_arch = "loongarch64")]
entry_point! {
    "rawstat_start:",
    "move $fp, $zero", // the outermost frame
    "move $a0, $sp",
    "bl {main}",
}

#[cfg(target_arch = "s390x")]
entry_point! {
    "rawstat_start:",
    "lgr %r2, %r15",
    "aghi %r15, -160", // a function saves its registers in the frame of its caller
    "brasl %r14, {main}",
}

#[cfg(target_arch = "powerpc")]
entry_point! {
    "rawstat_start:",
    "mr 3, 1",
    "clrrwi 1, 1, 4",
    "addi 1, 1, -16", // a function saves the return address in the frame of its caller
    "bl {main}",
}

// With the newer ELF ABI the program finds its table of contents itself, from its own address in
// r12.
#[cfg(all(target_arch = "powerpc64", not(target_abi = "elfv1")))]
entry_point! {
    "rawstat_start:",
    "addis 2, 12, .TOC.-rawstat_start@ha",
    "addi 2, 2, .TOC.-rawstat_start@l",
    "mr 3, 1",
    "addi 1, 1, -128", // as above
    "bl {main}",
    "nop",
}

// With the older one the entry point is a function descriptor, from which the kernel loads that
// table.
#[cfg(all(target_arch = "powerpc64", target_abi = "elfv1"))]
entry_point! {
    ".pushsection .opd, \"aw\"",
    ".balign 8",
    "rawstat_start: .quad 2f, .TOC.@tocbase, 0",
    ".popsection",
    "2: mr 3, 1",
    "addi 1, 1, -128", // as above
    "bl {main}",
    "nop",
}

// A function finds its global pointer from its own address, which it expects in $25.
#[cfg(target_arch = "mips")]
entry_point! {
    "rawstat_start:",
    "move $4, $sp",
    "addiu $sp, $sp, -16", // a function may save its arguments in the frame of its caller
    "lui $25, %hi({main})",
    "addiu $25, $25, %lo({main})",
    "jalr $25",
}

#[cfg(target_arch = "mips64")]
entry_point! {
    "rawstat_start:",
    "move $4, $sp",
    "lui $25, %highest({main})",
    "daddiu $25, $25, %higher({main})",
    "dsll $25, $25, 16",
    "daddiu $25, $25, %hi({main})",
    "dsll $25, $25, 16",
    "daddiu $25, $25, %lo({main})",
    "jalr $25",
}
