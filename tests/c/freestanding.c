/* Uses both archives with no libc. Its exit status is the line of the first
 * failed check. programs.rs makes the files; standard input is "file". */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <rawstat.h>

#include "start.h"

#define CHECK(condition) \
	if (!(condition)) \
	return __LINE__

static int our_errno;
int *__errno_location(void)
{
	return &our_errno;
}

/* Volatile hides the bad pointers from the compiler. */
static void *volatile null, *volatile wild = (void *)1;

static int errors(void)
{
	struct rawstat_stat st;
	struct rawstat_statx stx;
	struct stat posix;
	struct statx posix_x;

	st.st_size = 77;
	CHECK(rawstat_stat("missing", &st) == -ENOENT && st.st_size == 77);
	CHECK(rawstat_fstat(RAWSTAT_AT_FDCWD, &st) == -EBADF);
	CHECK(rawstat_stat(wild, &st) == -EFAULT && rawstat_lstat(null, &st) == -EFAULT);
	CHECK(rawstat_fstatat(0, wild, &st, RAWSTAT_AT_EMPTY_PATH) == -EFAULT);
	CHECK(rawstat_statx(0, wild, 0, 0, &stx) == -EFAULT);
	CHECK(rawstat_stat("file", null) == -EFAULT && rawstat_lstat("file", null) == -EFAULT);
	CHECK(rawstat_fstat(0, null) == -EFAULT && rawstat_fstatat(0, "/", null, 0) == -EFAULT);
	CHECK(rawstat_statx(0, "/", 0, 0, null) == -EFAULT);
	CHECK(rawstat_fstatat(0, "", &st, RAWSTAT_AT_EMPTY_PATH | 1) == -EINVAL);
	CHECK(rawstat_statx(0, "/", RAWSTAT_AT_STATX_FORCE_SYNC | RAWSTAT_AT_STATX_DONT_SYNC, 0, &stx) == -EINVAL);
	CHECK(stat(wild, &posix) == -1 && our_errno == EFAULT);
	CHECK(fstat(AT_FDCWD, &posix) == -1 && our_errno == EBADF);
	CHECK(stat("file", null) == -1 && our_errno == EFAULT);
	CHECK(fstatat(0, "", &posix, AT_EMPTY_PATH | 1) == -1 && our_errno == EINVAL);
	CHECK(statx(0, "/", 0, 0, null) == -1 && our_errno == EFAULT);
	CHECK(statx(0, "/", -1, 0, &posix_x) == -1 && our_errno == EINVAL);
	CHECK(stat("file", &posix) == 0 && posix.st_size == 5 && our_errno == EINVAL);
	return 0;
}

static int values(void)
{
	struct rawstat_stat st, other;
	struct rawstat_statx stx;

	CHECK(rawstat_stat("link", &st) == 0 && st.st_size == 5 && st.st_nlink == 1);
	CHECK(st.st_mode == (RAWSTAT_S_IFREG | 0644));
	CHECK(st.st_atim.tv_sec == -1 && st.st_atim.tv_nsec == 1);
	CHECK(st.st_mtim.tv_sec == 1000000000 && st.st_mtim.tv_nsec == 2);
	CHECK(rawstat_fstat(0, &other) == 0 && other.st_ino == st.st_ino);
	CHECK(rawstat_fstatat(0, "", &other, RAWSTAT_AT_EMPTY_PATH) == 0 && other.st_ino == st.st_ino);
	CHECK(rawstat_lstat("link", &st) == 0 && (st.st_mode & RAWSTAT_S_IFMT) == RAWSTAT_S_IFLNK && st.st_size == 4);
	CHECK(rawstat_fstatat(RAWSTAT_AT_FDCWD, "link", &other, RAWSTAT_AT_SYMLINK_NOFOLLOW) == 0);
	CHECK(other.st_ino == st.st_ino);
	CHECK(rawstat_stat("large", &st) == 0 && st.st_size == 3ull << 30);
	CHECK(rawstat_stat("late", &st) == 0 && st.st_mtim.tv_sec == 2208988800);
	CHECK(rawstat_statx(RAWSTAT_AT_FDCWD, "late", 0, RAWSTAT_STATX_BTIME | RAWSTAT_STATX_BASIC_STATS, &stx) == 0);
	CHECK(stx.stat.st_ino == st.st_ino && (stx.mask & RAWSTAT_STATX_BTIME));
	CHECK(stx.btime.tv_sec > 1700000000 && stx.btime.tv_sec <= st.st_ctim.tv_sec);
	return 0;
}

int run(long *stack)
{
	const int is_32_bit = sizeof(long) == 4, older = is_32_bit ? RAWSTAT_ABI_STAT64 : RAWSTAT_ABI_NEWSTAT;
	long *auxv = stack + stack[0] + 2;
	struct rawstat_statx stx;
	struct statx posix_x;
	int failed;

	if ((failed = values()) || (failed = errors()))
		return failed;
	while (*auxv++)
		;
	rawstat_set_auxv(null);
	rawstat_set_auxv(auxv);
	if ((failed = values()))
		return failed;

	CHECK(rawstat_abi_current() == (is_32_bit ? RAWSTAT_ABI_STATX : older));
	CHECK(rawstat_abi_pin(0) == -ENOSYS && rawstat_abi_pin(-1) == -ENOSYS && rawstat_abi_pin(257) == -ENOSYS);
	/* One pin reaches every member of both archives. */
	CHECK(rawstat_abi_pin(older) == 0 && rawstat_abi_current() == older);
	CHECK(rawstat_statx(0, "", RAWSTAT_AT_EMPTY_PATH, RAWSTAT_STATX_BTIME, &stx) == 0);
	CHECK(stx.mask == RAWSTAT_STATX_BASIC_STATS && stx.stat.st_size == 5);
	CHECK(statx(0, "", AT_EMPTY_PATH, STATX_BTIME, &posix_x) == 0);
	CHECK(posix_x.stx_mask == STATX_BASIC_STATS && posix_x.stx_atime.tv_sec == -1);
	if ((failed = errors()))
		return failed;
	return rawstat_abi_pin(RAWSTAT_ABI_NEWSTAT) == 0 ? errors() : 0;
}
