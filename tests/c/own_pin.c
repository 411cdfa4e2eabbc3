/* With LIBRARY defined, a shared library that links the archives and has a function of that name.
 * Otherwise, a program that calls the second of two such libraries. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/stat.h>

#include <rawstat.h>

#ifdef LIBRARY

/* Pins the ABI before statx, and returns 0 if both archives then use it. Only statx reports more
 * than the basic fields. */
int LIBRARY(void)
{
	struct rawstat_statx ours;
	struct statx posix;

	if (rawstat_abi_pin(OLDER))
		return 1;
	if (rawstat_statx(AT_FDCWD, "/", 0, 0x17ff, &ours) || ours.mask != STATX_BASIC_STATS)
		return 2;
	if (statx(AT_FDCWD, "/", 0, 0x17ff, &posix) || posix.stx_mask != STATX_BASIC_STATS)
		return 3;
	return 0;
}

#else

int second(void);

int main(void)
{
	return second();
}

#endif
