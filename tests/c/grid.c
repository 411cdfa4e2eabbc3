/* Prints each call's result for every descriptor, path, flag set and result pointer of a grid. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#define EACH(item, list) for (__typeof__(&list[0]) item = list; item < list + sizeof list / sizeof *list; item++)
#define SHOW(name, call, inode) \
	(errno = 0, result = (call), printf(" " name "=%d,%d,%llu", result, errno, result ? 0 : (unsigned long long)inode))

int main(void)
{
	const int fds[] = { AT_FDCWD, -1, 999, open(".", O_RDONLY), open("file", O_RDONLY), open("link", O_PATH | O_NOFOLLOW) };
	const char *paths[] = { "", ".", "/", "file", "link", "dangling", "loop", "missing", "file/x" };
	const int bits[] = { AT_SYMLINK_NOFOLLOW, AT_EMPTY_PATH, AT_NO_AUTOMOUNT, AT_STATX_FORCE_SYNC, AT_STATX_DONT_SYNC, AT_REMOVEDIR };
	struct stat status, *volatile to;
	struct statx extended, *volatile to_extended;
	int result;

	/* A libc may crash on a null pointer, and the lines before that one still count. */
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (int is_null = 0; is_null < 2; is_null++) {
		to = is_null ? NULL : &status;
		to_extended = is_null ? NULL : &extended;
		EACH(path, paths) {
			printf("\nnull=%d '%s'", is_null, *path);
			SHOW("stat", stat(*path, to), status.st_ino);
			SHOW("lstat", lstat(*path, to), status.st_ino);
		}
		EACH(fd, fds) {
			printf("\nnull=%d %d", is_null, *fd);
			SHOW("fstat", fstat(*fd, to), status.st_ino);
			EACH(path, paths) for (int set = 0; set < 64; set++) {
				int flags = 0;

				for (int bit = 0; bit < 6; bit++)
					flags |= set >> bit & 1 ? bits[bit] : 0;
				printf("\nnull=%d %d '%s' %#x", is_null, *fd, *path, flags);
				SHOW("fstatat", fstatat(*fd, *path, to, flags), status.st_ino);
				SHOW("statx", statx(*fd, *path, flags, STATX_INO, to_extended), extended.stx_ino);
			}
		}
	}
	return puts("") < 0;
}
