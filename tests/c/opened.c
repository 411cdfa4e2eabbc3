/* Opens the library that its argument names where that sees no libc, and calls its stat. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
#ifdef STATIC
	void *library = dlopen(argv[argc - 1], RTLD_NOW);
#else
	void *library = dlmopen(LM_ID_NEWLM, argv[argc - 1], RTLD_NOW);
#endif
	int (*call)(const char *, struct stat *) = library ? dlsym(library, "stat") : 0;
	struct stat status;

	return !call || call("/no/such/file", &status) != -1 || call("/dev", &status) ||
	       !S_ISDIR(status.st_mode);
}
