/* Makes a directory tree, and walks it in each of libc's ways while statx returns EPERM. */
#define _GNU_SOURCE
#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <ftw.h>
#include <glob.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static long long total;

static int add(const char *path, const struct stat *status, int type)
{
	total += type == FTW_F ? status->st_size : 0;
	return !path;
}

int main(void)
{
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, __NR_statx, 0, 1),
		BPF_STMT(BPF_RET, SECCOMP_RET_ERRNO | EPERM),
		BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { 4, code };
	char top[] = "/dev/shm/walk-XXXXXX", *roots[] = { top, NULL };
	struct stat status;
	glob_t found;
	int entries = 0;

	assert(mkdtemp(top) && !chdir(top) && !mkdir("sub", 0700));
	assert(!ftruncate(creat("one", 0600), 1221) && !ftruncate(creat("sub/two", 0600), 30000));
	assert(!prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) && !prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter));
	assert(syscall(__NR_statx, AT_FDCWD, "one", 0, 0, NULL) == -1 && errno == EPERM);

	DIR *directory = opendir(top);
	while (directory && readdir(directory))
		entries++;
	assert(entries == 4 && !stat("one", &status) && status.st_size == 1221);
	assert(!glob("*", GLOB_MARK, NULL, &found) && found.gl_pathc == 2 && found.gl_pathv[1][3] == '/');
	assert(!ftw(top, add, 4) && total == 31221);

	FTS *tree = fts_open(roots, FTS_PHYSICAL, NULL);
	for (FTSENT *entry; (entry = fts_read(tree));) {
		total -= entry->fts_info == FTS_F ? entry->fts_statp->st_size : 0;
		assert(entry->fts_info == FTS_D || !remove(entry->fts_accpath));
	}
	return total != 0;
}
