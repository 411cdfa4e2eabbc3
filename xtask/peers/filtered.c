/* `calls filtered` for musl, which cannot be linked into that program on i386. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

int main(int argc, char **argv)
{
	/* musl has no kernel headers. This filter makes statx return EPERM. */
	struct { unsigned short code; unsigned char jt, jf; unsigned k; } steps[] = {
		{ 0x20, 0, 0, 0 }, { 0x15, 0, 1, SYS_statx }, { 0x06, 0, 0, 0x50000 | EPERM }, { 0x06, 0, 0, 0x7fff0000 },
	};
	struct { unsigned short length; void *steps; } program = { 4, steps };
	struct stat status;

	if (argc != 2 || (!strcmp(argv[1], "after") && stat("/", &status)) ||
	    prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) || prctl(PR_SET_SECCOMP, 2L, &program))
		return 1;
	return puts(stat("/", &status) ? "fails" : "works") < 0;
}
