/* Stands in for uClibc-ng's <sys/stat.h> with 64-bit times: on i386 its struct stat64 has 108 bytes. */
#define __GLIBC__ 2
#define __GLIBC_MINOR__ 2
#define __UCLIBC__ 1
#define __USE_FILE_OFFSET64 1
#define __USE_LARGEFILE64 1

#define MEMBERS \
	unsigned long long st_dev; \
	unsigned pad1, short_ino, st_mode, st_nlink, st_uid, st_gid; \
	unsigned long long st_rdev; \
	unsigned pad2; \
	long long st_size; \
	int st_blksize; \
	long long st_blocks, st_atime; \
	int atime_nsec; \
	long long st_mtime; \
	int mtime_nsec; \
	long long st_ctime; \
	int ctime_nsec; \
	unsigned long long st_ino;

struct stat { MEMBERS };
struct stat64 { MEMBERS };
