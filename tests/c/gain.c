/* A dynamic program with one call, or with FOUR. */
#include <fcntl.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
	struct stat it;
#ifdef FOUR
	argc |= lstat(*argv, &it) | fstat(argc, &it) | fstatat(AT_FDCWD, *argv, &it, 0);
#endif
	return stat(*argv, &it) + argc - 1;
}
