/* A user's program. It branches on what the calls wrote, as MemorySanitizer allows only of written memory. */
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <fts.h>
#include <ftw.h>
#include <glob.h>
#include <stdio.h>
#include <sys/ipc.h>

#include <rawstat.h>
#include <rawstat_posix.h>

/* In a static 32-bit glibc these need the archive members that define the time64 functions. */
void *volatile others[] = { fts_open, fts64_open, ftw, ftw64, glob };

int main(int argc, char **argv)
{
	struct rawstat_stat ours, decoded;
	struct stat posix;
	struct statx extended;
	unsigned char bytes[RAWSTAT_LAYOUT_MAX_SIZE];

	if (argc != 2 || rawstat_stat(argv[1], &ours) || stat(argv[1], &posix) ||
	    statx(AT_FDCWD, argv[1], 0, STATX_SIZE, &extended) ||
	    rawstat_layout_encode("mips", RAWSTAT_ABI_STAT64, &ours, bytes, sizeof bytes) < 0 ||
	    rawstat_layout_decode("mips", RAWSTAT_ABI_STAT64, bytes, sizeof bytes, &decoded))
		return 1;
	if (ours.st_size != (uint64_t)posix.st_size || extended.stx_size != decoded.st_size || bytes[63] != ours.st_size)
		return 2;
	/* These call libc's own fstat and stat. */
	if (!opendir("/") || ftok(argv[1], 1) == -1)
		return 3;
	return printf("%s %d\n", RAWSTAT_VERSION, (int)ours.st_size) < 0;
}
