/* A guest program without libc. It makes each stat system call of its architecture on the paths
 * below, and prints the result and the struct in hex.
 *
 *     mips-linux-gnu-gcc -O1 -static -nostdlib -fno-pic -mno-abicalls -e start guest.c -o guest
 */
#include <asm/unistd.h>
#include <linux/fcntl.h>

/* Makes a system call, and returns its result or a negated errno. */
long call(long number, long a, long b, long c, long d, long e);

__asm__(".text; .globl call; .type call, %function; call: "
#if defined(__x86_64__)
	"mov %rdi, %rax; mov %rsi, %rdi; mov %rdx, %rsi; mov %rcx, %rdx; mov %r8, %r10; mov %r9, %r8; syscall; ret"
#elif defined(__aarch64__)
	"mov x8, x0; mov x0, x1; mov x1, x2; mov x2, x3; mov x3, x4; mov x4, x5; svc 0; ret"
#elif defined(__arm__)
	"push {r4, r7}; mov r7, r0; mov r0, r1; mov r1, r2; mov r2, r3; ldr r3, [sp, #8]; ldr r4, [sp, #12];"
	"svc 0; pop {r4, r7}; bx lr"
#elif defined(__powerpc__)
	"mr 0, 3; mr 3, 4; mr 4, 5; mr 5, 6; mr 6, 7; mr 7, 8; sc; bnslr; neg 3, 3; blr"
#elif defined(__mips__)
	"move $2, $4; move $4, $5; move $5, $6; move $6, $7; lw $7, 16($sp); lw $8, 20($sp); sw $8, 16($sp);"
	"syscall; beqz $7, 1f; negu $2, $2; 1: jr $ra"
#endif
);

static const char *const paths[] = { ".", "file/x", "file", "link", "loop", "missing", "", 0 };
static unsigned char status[256] __attribute__((aligned(8)));

/* Prints the result, and the struct up to statx's mount ID, which qemu-user does not fill. */
static void show(long result)
{
	static char line[2 * 145 + 1];

	for (int at = 0; at < 145; at++) {
		unsigned char byte = at == 0 ? -result : ((volatile unsigned char *)status)[at - 1];

		line[2 * at] = "0123456789abcdef"[byte >> 4];
		line[2 * at + 1] = "0123456789abcdef"[byte & 15];
	}
	line[2 * 145] = '\n';
	call(__NR_write, 1, (long)line, sizeof line, 0, 0);
	for (int at = 0; at < 256; at++)
		((volatile unsigned char *)status)[at] = 0;
}

void start(void)
{
	const long to = (long)status;

	for (unsigned index = 0; index < sizeof paths / sizeof *paths; index++) {
		const long path = (long)paths[index];

		show(call(__NR_statx, AT_FDCWD, path, AT_SYMLINK_NOFOLLOW, 0x7ff, to));
#ifdef __NR_stat
		show(call(__NR_stat, path, to, 0, 0, 0));
		show(call(__NR_lstat, path, to, 0, 0, 0));
#endif
#ifdef __NR_stat64
		show(call(__NR_stat64, path, to, 0, 0, 0));
		show(call(__NR_lstat64, path, to, 0, 0, 0));
		show(call(__NR_fstatat64, AT_FDCWD, path, to, AT_STATX_SYNC_TYPE, 0));
		show(call(__NR_fstat64, index ? AT_FDCWD : 0, to, 0, 0, 0));
#else
		show(call(__NR_newfstatat, AT_FDCWD, path, to, AT_STATX_SYNC_TYPE, 0));
		show(call(__NR_fstat, index ? AT_FDCWD : 0, to, 0, 0, 0));
#endif
	}
	show(call(__NR_statx, AT_FDCWD, (long)paths[0], 0, 0x7ff, 8));
	call(__NR_exit_group, 0, 0, 0, 0, 0);
}
