//! Each architecture's registers, and the assembly that loads and stores them.

/// Registers that are loaded and stored alike. `N` stands for each of `numbers`.
pub struct Class {
    /// The name in LLVM's constraint strings.
    pub name: &'static str,
    pub numbers: &'static str,
    /// Loads it from the address in the stack pointer. It may use a register of a later class.
    pub load: &'static str,
    /// Stores it there.
    pub store: &'static str,
}

/// One architecture's registers, except the stack pointer.
pub struct RegisterSet {
    /// The name of the architecture in `arch/table.rs`.
    pub arch: &'static str,
    /// The system call instruction, as it appears in the library.
    pub instruction: &'static str,
    /// Copies the first C argument to the stack pointer.
    pub start: &'static str,
    /// Adds 256 to the stack pointer.
    pub step: &'static str,
    /// Sets the registers for `fstat(1, stack pointer)`.
    pub arguments: &'static str,
    /// Makes that call.
    pub call: &'static str,
    pub exit: &'static str,
    /// Registers that `asm!` cannot name, but that a called function may destroy.
    pub call_clobbered: &'static [&'static str],
    pub classes: &'static [Class],
}

const fn class(
    name: &'static str,
    numbers: &'static str,
    load: &'static str,
    store: &'static str,
) -> Class {
    Class {
        name,
        numbers,
        load,
        store,
    }
}

#[rustfmt::skip]
const MIPS_CALL_CLOBBERED: &[&str] = &[
    "hi", "lo", "$1", "$2", "$3", "$4", "$5", "$6", "$7", "$8", "$9", "$10", "$11", "$12", "$13", "$14", "$15", "$24", "$25",
];

const MIPS_GENERAL: &str = "1-25 28 30 31";

/// The architectures for which the tests have a real kernel.
#[rustfmt::skip]
pub const ALL: &[RegisterSet] = &[
    RegisterSet {
        arch: "x86_64",
        instruction: "syscall",
        start: "mov %rdi, %rsp",
        step: "lea 256(%rsp), %rsp",
        arguments: "mov $5, %eax; mov $1, %edi; mov %rsp, %rsi",
        call: "syscall",
        exit: "mov $231, %eax; syscall",
        call_clobbered: &[],
        classes: &[
            class("xmmN", "0-15", "movups (%rsp), %xmmN", "movups %xmmN, (%rsp)"),
            class("N", "ax bx cx dx si di bp", "mov (%rsp), %rN", "mov %rN, (%rsp)"),
            class("rN", "8-15", "mov (%rsp), %rN", "mov %rN, (%rsp)"),
        ],
    },
    RegisterSet {
        arch: "i386",
        instruction: "int 0x80",
        start: "mov 4(%esp), %esp",
        step: "lea 256(%esp), %esp",
        arguments: "mov $197, %eax; mov $1, %ebx; mov %esp, %ecx",
        // glibc keeps the address of __kernel_vsyscall at %gs:16.
        call: "int $0x80; mov $197, %eax; call *%gs:16",
        exit: "mov $252, %eax; int $0x80",
        call_clobbered: &[],
        classes: &[
            class("xmmN", "0-7", "movups (%esp), %xmmN", "movups %xmmN, (%esp)"),
            class("N", "ax bx cx dx si di bp", "mov (%esp), %eN", "mov %eN, (%esp)"),
        ],
    },
    RegisterSet {
        arch: "aarch64",
        instruction: "svc 0",
        start: ".arch armv8.2-a+sve; mov sp, x0",
        step: "add sp, sp, #256",
        arguments: "mov x8, #80; mov x0, #1; mov x1, sp",
        call: "svc 0",
        exit: "mov x8, #94; svc 0",
        call_clobbered: &[],
        classes: &[
            class("N", "ffr", "setffr", "rdffr p0.b; str p0, [sp]"),
            class("pN", "0-15", "ldr pN, [sp]", "str pN, [sp]"),
            class("qN", "0-31", "ldr zN, [sp]", "str zN, [sp]"),
            class("xN", "0-30", "ldr xN, [sp]", "str xN, [sp]"),
        ],
    },
    RegisterSet {
        arch: "armv7",
        instruction: "svc 0",
        start: ".fpu neon; mov sp, r0",
        step: "add sp, sp, #256",
        arguments: "mov r7, #197; mov r0, #1; mov r1, sp",
        call: "svc 0",
        exit: "mov r7, #248; svc 0",
        // Not `lr`: the function that makes the call returns through it.
        call_clobbered: &["r0", "r1", "r2", "r3", "r12"],
        classes: &[
            class("dN", "0-31", "vldr dN, [sp]", "vstr dN, [sp]"),
            class("rN", "0-12 14", "ldr rN, [sp]", "str rN, [sp]"),
        ],
    },
    RegisterSet {
        arch: "riscv64",
        instruction: "ecall",
        start: ".option arch, +v; mv sp, a0",
        step: "addi sp, sp, 256",
        arguments: "li a7, 80; li a0, 1; mv a1, sp",
        call: "ecall",
        exit: "li a7, 94; ecall",
        call_clobbered: &[],
        classes: &[
            class("N", "vl vtype", "vsetivli zero, 3, e32, m1, ta, ma", "csrr t0, N; sd t0, 0(sp)"),
            class("vN", "0-31", "vl1re8.v vN, (sp)", "vs1r.v vN, (sp)"),
            class("fN", "0-31", "fld fN, 0(sp)", "fsd fN, 0(sp)"),
            class("xN", "1 3-31", "ld xN, 0(sp)", "sd xN, 0(sp)"),
        ],
    },
    RegisterSet {
        arch: "s390x",
        instruction: "svc 0",
        start: ".machine z13; lgr %r15, %r2",
        step: "la %r15, 256(%r15)",
        arguments: "lghi %r1, 108; lghi %r2, 1; lgr %r3, %r15",
        call: "svc 0",
        exit: "svc 248",
        call_clobbered: &[],
        classes: &[
            class("aN", "0-15", "lam %aN, %aN, 0(%r15)", "stam %aN, %aN, 0(%r15)"),
            class("vN", "0-31", "vl %vN, 0(%r15)", "vst %vN, 0(%r15)"),
            class("rN", "0-14", "lg %rN, 0(%r15)", "stg %rN, 0(%r15)"),
        ],
    },
    RegisterSet {
        arch: "powerpc64le",
        instruction: "sc\\0A",
        start: "mr 1, 3",
        step: "addi 1, 1, 256",
        arguments: "li 0, 108; li 3, 1; mr 4, 1",
        call: "sc",
        exit: "li 0, 234; sc",
        call_clobbered: &[],
        classes: &[
            class(
                "crN",
                "0-7",
                "li 3, -1; mtcrf 128 >> N, 3",
                "mfcr 3; rlwinm 3, 3, (4 * N + 4) & 31, 28, 31; std 3, 0(1)",
            ),
            class("N", "ctr lr xer", "ld 3, 0(1); mtN 3", "mfN 3; std 3, 0(1)"),
            class("vsN", "0-63", "lxvd2x N, 0, 1", "stxvd2x N, 0, 1"),
            class("rN", "0 2-31", "ld N, 0(1)", "std N, 0(1)"),
        ],
    },
    RegisterSet {
        arch: "mipsel",
        instruction: "syscall",
        start: ".set noat; move $sp, $4",
        step: "addiu $sp, $sp, 256",
        arguments: "li $4, 1; move $5, $sp; li $2, 4215",
        call: "syscall",
        exit: "li $2, 4246; syscall",
        call_clobbered: MIPS_CALL_CLOBBERED,
        classes: &[
            class("N", "hi lo", "lw $8, 0($sp); mtN $8", "mfN $8; sw $8, 0($sp)"),
            class(
                "$fN",
                "0 2 4 6 8 10 12 14 16 18 20 22 24 26 28 30",
                "ldc1 $fN, 0($sp)",
                "sdc1 $fN, 0($sp)",
            ),
            class("$N", MIPS_GENERAL, "lw $N, 0($sp)", "sw $N, 0($sp)"),
        ],
    },
    RegisterSet {
        arch: "mips64el",
        instruction: "syscall",
        start: ".set noat; move $sp, $4",
        step: "daddiu $sp, $sp, 256",
        arguments: "li $4, 1; move $5, $sp; li $2, 5005",
        call: "syscall",
        exit: "li $2, 5205; syscall",
        call_clobbered: MIPS_CALL_CLOBBERED,
        classes: &[
            class("N", "hi lo", "ld $8, 0($sp); mtN $8", "mfN $8; sd $8, 0($sp)"),
            class("$fN", "0-31", "ldc1 $fN, 0($sp)", "sdc1 $fN, 0($sp)"),
            class("$N", MIPS_GENERAL, "ld $N, 0($sp)", "sd $N, 0($sp)"),
        ],
    },
];
