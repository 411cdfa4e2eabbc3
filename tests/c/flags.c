/* Calls each kind of function that adjusts its flags. 0x6000 is both sync flags. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/stat.h>

#include <rawstat.h>

int __fxstatat(int version, int dirfd, const char *path, void *status, int flags);

int main(void)
{
	long long room[64];
	void *it = room;

	/* Only one of the two versions is valid. */
	return stat("f", it) || lstat("f", it) || fstatat(AT_FDCWD, "f", it, 0x4000) ||
	       (__fxstatat(3, AT_FDCWD, "f", it, 0x6000) && __fxstatat(0, AT_FDCWD, "f", it, 0x6000)) ||
	       statx(AT_FDCWD, "f", 0x4000, 0, it) || statx(AT_FDCWD, "f", 0x2000, 0, it) ||
	       rawstat_lstat("f", it) || rawstat_statx(AT_FDCWD, "f", 0x4100, 0, it);
}
