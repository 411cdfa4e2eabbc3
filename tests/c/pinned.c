/* Prints whether statx filled more than the basic fields, from a constructor. */
#include <stdio.h>

/* Older headers lack this. The mask is the struct's first member. */
int statx(int, const char *, int, unsigned, void *) __attribute__((weak));

__attribute__((constructor)) static void report(void)
{
	_Alignas(8) unsigned status[64];

	if (statx(-100, "/", 0, 0x17ff, status) == 0)
		printf(*status == 0x7ff ? "older" : "statx");
}
