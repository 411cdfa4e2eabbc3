/* Calls both archives through pointers, which BTI checks, first unpinned and then pinned. With
 * UNPROTECTED it also calls a function that has no landing pad. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/stat.h>

#include <rawstat.h>

#include "start.h"

int *__errno_location(void)
{
	static int number;

	return &number;
}

void unprotected(void);
__asm__(".text; .type unprotected, %function; unprotected: ret");

static int fails(void)
{
	int (*volatile native)(const char *, struct rawstat_stat *) = rawstat_stat;
	int (*volatile posix)(const char *, struct stat *) = lstat;
	struct rawstat_stat ours;
	struct stat theirs;

	return native("/dev", &ours) || !S_ISDIR(ours.st_mode) || posix("/dev/null", &theirs) ||
	       !S_ISCHR(theirs.st_mode);
}

int run(void)
{
#ifdef UNPROTECTED
	void (*volatile call)(void) = unprotected;

	call();
#endif
	return fails() || rawstat_abi_pin(RAWSTAT_ABI_STATX) || fails() ||
	       rawstat_abi_pin(RAWSTAT_ABI_NEWSTAT) || fails();
}
