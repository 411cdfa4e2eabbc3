/* Stands for an object that was compiled for 32-bit time_t, before musl 1.2. It calls the symbols
 * `stat` and `stat64`, whose struct is the first part of today's. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

int old_stat(const char *, struct stat *) __asm__("stat");
int old_stat64(const char *, struct stat *) __asm__("stat64");

int main(int argc, char **argv)
{
	int (*const calls[])(const char *, struct stat *) = { stat, old_stat, old_stat64 };

	for (int index = 0; index < 3; index++) {
		struct stat st;

		memset(&st, 0x55, sizeof st);
		if (calls[index](argv[argc - 1], &st) != 0)
			return 1;
		printf("%llu %lld %ld.%ld %ld.%ld %ld.%ld\n", (unsigned long long)st.st_ino, (long long)st.st_size,
		       st.__st_atim32.tv_sec, st.__st_atim32.tv_nsec, st.__st_mtim32.tv_sec, st.__st_mtim32.tv_nsec,
		       st.__st_ctim32.tv_sec, st.__st_ctim32.tv_nsec);
	}
	return 0;
}
