/* Linked into each member of the C archives, which keeps a hidden copy of what it uses. */

typedef __SIZE_TYPE__ size_t;

/* The members share these, but a shared library must not export them. */
__asm__(".hidden rawstat_private_state, rawstat_private_entry");

#pragma GCC visibility push(hidden)

/* Only a program built with MemorySanitizer has this. */
extern void __msan_unpoison(const volatile void *start, size_t length) __attribute__((weak, visibility("default")));

void rawstat_private_written(void *start, size_t length)
{
	if (__msan_unpoison)
		__msan_unpoison(start, length);
}

/* Every program with musl has the first if it is static and the second if it is dynamic. Every
 * program with glibc has the third. */
extern char __init_libc __attribute__((weak, visibility("default")));
extern char __dls3 __attribute__((weak, visibility("default")));
extern char __libc_stack_end __attribute__((weak, visibility("default")));

/* A program with neither has the structs of the libc that the archive was built for. */
_Bool rawstat_private_is_musl(_Bool built_for_musl)
{
	return built_for_musl ? !&__libc_stack_end : &__init_libc || &__dls3;
}

/* The compiler calls the rest. Volatile keeps each loop from becoming a call of itself. */

void *memset(void *to, int byte, size_t count)
{
	while (count--)
		((volatile unsigned char *)to)[count] = byte;
	return to;
}

void *memcpy(void *to, const void *from, size_t count)
{
	while (count--)
		((volatile unsigned char *)to)[count] = ((const unsigned char *)from)[count];
	return to;
}

int memcmp(const void *one, const void *other, size_t count)
{
	const volatile unsigned char *left = one, *right = other;

	for (; count--; left++, right++)
		if (*left != *right)
			return *left - *right;
	return 0;
}

int bcmp(const void *one, const void *other, size_t count) __attribute__((alias("memcmp")));

size_t strlen(const char *text)
{
	size_t length = 0;

	while (((const volatile char *)text)[length])
		length++;
	return length;
}
