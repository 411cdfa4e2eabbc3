/* The minimum that any stat command on x86_64 must do: the same stat calls and the same three
 * files as rawstat, with no libc and nothing formatted or written. -c FORMAT needs no files. */
#include <asm/unistd.h>
#include <linux/fcntl.h>
#include <linux/stat.h>

static long call(long number, long a, long b, long c, long d, long e)
{
	register long r10 __asm__("r10") = d, r8 __asm__("r8") = e;

	__asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8) : "rcx", "r11", "memory");
	return number;
}

static void read_all(const char *path)
{
	char buffer[4096];
	long fd = call(__NR_openat, AT_FDCWD, (long)path, O_RDONLY, 0, 0);

	while (call(__NR_read, fd, (long)buffer, sizeof buffer, 0, 0) > 0)
		;
	call(__NR_close, fd, 0, 0, 0, 0);
}

void run(char **stack)
{
	const int has_format = stack[2][0] == '-';
	struct statx status;
	long failed = 0;

	for (char **name = stack + (has_format ? 4 : 2); *name; name++)
		if (has_format)
			failed |= call(__NR_newfstatat, AT_FDCWD, (long)*name, (long)&status, AT_SYMLINK_NOFOLLOW, 0);
		else
			failed |= call(__NR_statx, AT_FDCWD, (long)*name, AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT,
				       STATX_BASIC_STATS | STATX_BTIME, (long)&status);
	if (!has_format) {
		read_all("/etc/passwd");
		read_all("/etc/group");
		read_all("/etc/localtime");
	}
	call(__NR_exit_group, failed != 0, 0, 0, 0, 0);
}

__asm__(".globl _start; _start: mov %rsp, %rdi; call run");
