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
#endif

__asm__(".text; .globl _start; .type _start, %function; _start: " START);
