/* _start: calls run() with the initial stack pointer, and exits with its result. */
#if defined(__x86_64__)
#define START "mov %rsp, %rdi; call run; mov %eax, %edi; mov $231, %eax; syscall"
#elif defined(__i386__)
#define START "mov %esp, %eax; sub $12, %esp; push %eax; call run; mov %eax, %ebx; mov $252, %eax; int $0x80"
#elif defined(__aarch64__)
#define START "mov x0, sp; bl run; mov x8, #94; svc 0"
#elif defined(__arm__)
#define START "mov r0, sp; bl run; mov r7, #248; svc 0"
#elif defined(__riscv)
#define START ".option push; .option norelax; lla gp, __global_pointer$; .option pop; mv a0, sp; call run; li a7, 94; ecall"
#elif defined(__loongarch__)
#define START "move $a0, $sp; bl run; li.w $a7, 94; syscall 0"
#elif defined(__s390x__)
#define START "lgr %r2, %r15; aghi %r15, -160; brasl %r14, run; svc 248"
#elif defined(__powerpc64__) && _CALL_ELF == 2
#define START "addis 2, 12, .TOC.-_start@ha; addi 2, 2, .TOC.-_start@l; mr 3, 1; addi 1, 1, -128; bl run; nop; li 0, 234; sc"
#elif defined(__powerpc64__)
#define SECTION ".section .opd, \"aw\"; .balign 8"
#define START ".quad 1f, .TOC.@tocbase, 0; .text; 1: mr 3, 1; addi 1, 1, -128; bl run; nop; li 0, 234; sc"
#elif defined(__powerpc__)
#define START "mr 3, 1; addi 1, 1, -16; bl run; li 0, 234; sc"
#elif defined(__mips64)
#define START ".option pic0; move $4, $sp; dla $25, run; jalr $25; move $4, $2; li $2, 5205; syscall; .option pic2"
#elif defined(__mips__)
#define START "move $4, $sp; addiu $sp, -16; lui $25, %hi(run); addiu $25, %lo(run); jalr $25; move $4, $2; li $2, 4246; syscall"
#endif

#ifndef SECTION
#define SECTION ".text"
#endif

__asm__(SECTION "; .globl _start; .type _start, %function; _start: " START);
