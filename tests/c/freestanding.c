/* Uses both archives with no libc. Its exit status is the line of the first
 * failed check. programs.rs makes the files; standard input is "file". */
#define _GNU_SOURCE
#if HAS_POSIX
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#else
#include <linux/errno.h>
#endif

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
#if HAS_POSIX
	struct stat posix;
	struct statx posix_x;

	CHECK(stat(wild, &posix) == -1 && our_errno == EFAULT);
	CHECK(fstat(AT_FDCWD, &posix) == -1 && our_errno == EBADF);
	CHECK(stat("file", null) == -1 && our_errno == EFAULT);
	CHECK(stat("missing", null) == -1 && our_errno == ENOENT);
	CHECK(fstat(-1, null) == -1 && our_errno == EBADF);
	CHECK(fstatat(AT_FDCWD, "file", &posix, AT_STATX_DONT_SYNC) == 0);
	CHECK(fstatat(AT_FDCWD, "file", &posix, 1) == -1 && our_errno == EINVAL);
	CHECK(statx(0, "/", 0, 0, null) == -1 && our_errno == EFAULT);
	CHECK(statx(0, "/", -1, 0, &posix_x) == -1 && our_errno == EINVAL);
	CHECK(stat("file", &posix) == 0 && posix.st_size == 5 && our_errno == EINVAL);
#endif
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

static int layouts(void)
{
	static unsigned char bytes[1 + RAWSTAT_LAYOUT_MAX_SIZE];
	static const unsigned numbers[] = { 4213, 4214, 4215, 4293, 4366 };
	static const int calls[] = {
		RAWSTAT_CALL_STAT, RAWSTAT_CALL_LSTAT, RAWSTAT_CALL_FSTAT, RAWSTAT_CALL_FSTATAT, RAWSTAT_CALL_STATX
	};
	struct rawstat_stat st, again;
	struct rawstat_statx stx, stx_again;
	int abi;

	CHECK(rawstat_stat("large", &st) == 0 && rawstat_layout_size("mips", RAWSTAT_ABI_STAT64) == 104);
	CHECK(rawstat_layout_encode("mips", RAWSTAT_ABI_STAT64, &st, bytes + 1, 104) == 104);
	CHECK(bytes[1 + 59] == 0 && bytes[1 + 60] == 0xc0 && rawstat_layout_loses("mips", RAWSTAT_ABI_STAT64, &st) == 0);
	CHECK(rawstat_layout_encode("mips", RAWSTAT_ABI_NEWSTAT, &st, bytes + 1, 256) == -EOVERFLOW);
	CHECK(rawstat_layout_encode("mips", RAWSTAT_ABI_NEWSTAT, &st, bytes + 1, 143) == -ERANGE);
	CHECK(rawstat_layout_loses("mips", RAWSTAT_ABI_NEWSTAT, &st) == 1);
	CHECK(rawstat_layout_decode("mips", RAWSTAT_ABI_STAT64, bytes + 1, 104, &again) == 0);
	CHECK(again.st_size == 3ull << 30 && again.st_ino == st.st_ino && again.st_ctim.tv_nsec == st.st_ctim.tv_nsec);
	CHECK(rawstat_layout_decode("mips", RAWSTAT_ABI_STAT64, bytes, 103, &again) == -ERANGE);
	CHECK(rawstat_statx(RAWSTAT_AT_FDCWD, "late", 0, RAWSTAT_STATX_BTIME, &stx) == 0);
	CHECK(rawstat_layout_encode_statx("s390x", RAWSTAT_ABI_STATX, &stx, bytes, 257) == RAWSTAT_LAYOUT_MAX_SIZE);
	CHECK(rawstat_layout_decode_statx("s390x", RAWSTAT_ABI_STATX, bytes, 257, &stx_again) == 0);
	CHECK(stx_again.mask == stx.mask && stx_again.btime.tv_sec == stx.btime.tv_sec);
	CHECK(rawstat_layout_size("vax", RAWSTAT_ABI_STATX) == -EINVAL && rawstat_layout_size(null, 1) == -EFAULT);
	CHECK(rawstat_layout_size("s390x", RAWSTAT_ABI_STAT64) == -ENOSYS && rawstat_layout_size("i386", 0) == -ENOSYS);
	CHECK(rawstat_layout_encode("i386", 1, null, bytes, 256) == -EFAULT);
	CHECK(rawstat_layout_encode("i386", 1, &st, null, 256) == -EFAULT);
	CHECK(rawstat_layout_decode("i386", 1, null, 256, &st) == -EFAULT);
	CHECK(rawstat_layout_decode("i386", 1, bytes, 256, null) == -EFAULT);
	for (int index = 0; index < 5; index++) {
		CHECK(rawstat_layout_call("mipsel", numbers[index], &abi) == calls[index]);
		CHECK(abi == (index < 4 ? RAWSTAT_ABI_STAT64 : RAWSTAT_ABI_STATX));
	}
	CHECK(rawstat_layout_call("mipsel", 4001, &abi) == -ENOSYS);
	CHECK(rawstat_layout_errno_to("mips", EOVERFLOW) == 79 && rawstat_layout_errno_from("x86_64", 75) == EOVERFLOW);
	CHECK(rawstat_layout_errno_to("mips", 0) == -EINVAL && rawstat_layout_errno_from("x86_64", 41) == -EINVAL);
	return 0;
}

static int serving(void)
{
	static unsigned char bytes[RAWSTAT_LAYOUT_MAX_SIZE];
	static const uint64_t registers[6] = { 0xffffff9c, 0xffffffff80001000, 0x2000, 0x6100 };
	unsigned numbers[RAWSTAT_LAYOUT_MAX_CALLS];
	struct rawstat_arguments it;
	struct rawstat_stat st;

	CHECK(rawstat_layout_calls("arm", numbers, 8) == 8 && numbers[0] == 397 && numbers[7] == 108);
	CHECK(rawstat_layout_calls("i686", numbers, RAWSTAT_LAYOUT_MAX_CALLS) == 11);
	CHECK(rawstat_layout_calls("arm", numbers, 7) == -ERANGE && rawstat_layout_calls("arm", null, 8) == -EFAULT);
	CHECK(rawstat_layout_arguments("mips", 4293, registers, &it) == 0 && it.dirfd == RAWSTAT_AT_FDCWD);
	CHECK(it.has_path == 1 && it.path == 0x80001000 && it.buffer == 0x2000 && it.flags == 0x6100);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, &it, "link", bytes, sizeof bytes) == 104);
	CHECK(rawstat_layout_decode("mips", RAWSTAT_ABI_STAT64, bytes, 104, &st) == 0 && st.st_size == 4);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, &it, "missing", bytes, sizeof bytes) == -ENOENT);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, &it, null, bytes, sizeof bytes) == -EFAULT);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, &it, "link", bytes, 103) == -ERANGE);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, &it, "link", null, 104) == -EFAULT);
	CHECK(rawstat_layout_serve_unconfined("mips", 4293, null, "link", bytes, 104) == -EFAULT);
	CHECK(rawstat_layout_serve_unconfined("mips", 4106, &it, "large", bytes, sizeof bytes) == -EOVERFLOW);
	CHECK(rawstat_layout_arguments("mips", 4215, registers, &it) == 0 && it.has_path == 0);
	CHECK(rawstat_layout_serve_unconfined("mips", 4215, &it, null, bytes, sizeof bytes) == -EBADF);
	CHECK(rawstat_layout_arguments("mips", 4001, registers, &it) == -ENOSYS);
	CHECK(rawstat_layout_arguments("mips", 4215, null, &it) == -EFAULT);
	return 0;
}

static int targets(void)
{
	static unsigned char bytes[RAWSTAT_LAYOUT_MAX_SIZE];
	static const uint64_t by_path[6] = { 7, 0x1000, 0x2000, 0x100 }, by_null[6] = { 7, 0, 0x1000, 0x7ff, 0x2000 };
	const char *name = "name";
	struct rawstat_arguments it;
	struct rawstat_target target;
	struct rawstat_statx stx;

	CHECK(rawstat_layout_arguments("mips", 4293, by_path, &it) == 0);
	CHECK(rawstat_layout_target("mips", 4293, &it, name, &target) == 0);
	CHECK(target.path == name && target.fd == 7 && target.follow == 0);
	it.flags = 0;
	CHECK(rawstat_layout_target("mips", 4293, &it, "/", &target) == 0);
	CHECK(target.fd == RAWSTAT_AT_FDCWD && target.follow == 1);
	CHECK(rawstat_layout_target("mips", 4293, &it, "", &target) == -ENOENT);
	CHECK(rawstat_layout_target("mips", 4293, &it, name, null) == -EFAULT);
	CHECK(rawstat_layout_target("mips", 4293, null, name, &target) == -EFAULT);
	CHECK(rawstat_layout_target("mips", 4001, &it, name, &target) == -ENOSYS);
	CHECK(rawstat_layout_arguments("mips", 4366, by_null, &it) == 0);
	CHECK(rawstat_layout_target("mips", 4366, &it, null, &target) == 0 && !target.path && target.fd == 7);
	it.has_path = 0;
	CHECK(rawstat_layout_target("mips", 4366, &it, null, &target) == -EFAULT);

	CHECK(rawstat_statx(RAWSTAT_AT_FDCWD, "large", 0, RAWSTAT_STATX_BASIC_STATS, &stx) == 0);
	CHECK(rawstat_layout_encode_call("mips", 4213, &stx, bytes, 104) == 104 && bytes[60] == 0xc0);
	CHECK(rawstat_layout_encode_call("mips", 4366, &stx, bytes, 256) == 256 && bytes[44] == 0xc0);
	CHECK(rawstat_layout_encode_call("mips", 4106, &stx, bytes, 256) == -EOVERFLOW);
	CHECK(rawstat_layout_encode_call("mips", 4001, &stx, bytes, 256) == -ENOSYS);
	CHECK(rawstat_layout_encode_call("mips", 4213, null, bytes, 256) == -EFAULT);
	return 0;
}

/* FIRST is the ABI that the stat functions use, and OLDER the one before statx, or 0. */
int run(long *stack)
{
	long *auxv = stack + stack[0] + 2;
	struct rawstat_statx stx;
	int failed;

	if ((failed = values()) || (failed = errors()) || (failed = layouts()) || (failed = serving()) ||
	    (failed = targets()))
		return failed;
	while (*auxv++)
		;
	rawstat_set_auxv(null);
	rawstat_set_auxv(auxv);
	if ((failed = values()))
		return failed;

	CHECK(rawstat_abi_current() == FIRST);
	CHECK(rawstat_abi_pin(0) == -ENOSYS && rawstat_abi_pin(-1) == -ENOSYS && rawstat_abi_pin(257) == -ENOSYS);
	if (!OLDER)
		return 0;
	/* One pin reaches every member of both archives. */
	CHECK(rawstat_abi_pin(OLDER) == 0 && rawstat_abi_current() == OLDER);
	CHECK(rawstat_statx(0, "", RAWSTAT_AT_EMPTY_PATH, RAWSTAT_STATX_BTIME, &stx) == 0);
	CHECK(stx.mask == RAWSTAT_STATX_BASIC_STATS && stx.stat.st_size == 5);
#if HAS_POSIX
	struct statx posix_x;

	CHECK(statx(0, "", AT_EMPTY_PATH, STATX_BTIME, &posix_x) == 0);
	CHECK(posix_x.stx_mask == STATX_BASIC_STATS && posix_x.stx_atime.tv_sec == -1);
#endif
	if ((failed = errors()))
		return failed;
	return rawstat_abi_pin(RAWSTAT_ABI_NEWSTAT) == 0 ? errors() : 0;
}
