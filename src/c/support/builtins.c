/* The compiler calls these, and make gives them private names. Volatile keeps each loop from
 * becoming a call of itself. */

#include "private.h"

PRIVATE void *memset(void *to, int byte, size_t count)
{
	while (count--)
		((volatile unsigned char *)to)[count] = byte;
	return to;
}

PRIVATE void *memcpy(void *to, const void *from, size_t count)
{
	while (count--)
		((volatile unsigned char *)to)[count] = ((const unsigned char *)from)[count];
	return to;
}

PRIVATE void *memmove(void *to, const void *from, size_t count)
{
	for (size_t done = 0; done < count; done++) {
		size_t at = (size_t)to < (size_t)from ? done : count - 1 - done;

		((volatile unsigned char *)to)[at] = ((const unsigned char *)from)[at];
	}
	return to;
}

PRIVATE int memcmp(const void *one, const void *other, size_t count)
{
	const volatile unsigned char *left = one, *right = other;

	for (; count--; left++, right++)
		if (*left != *right)
			return *left - *right;
	return 0;
}

PRIVATE int bcmp(const void *one, const void *other, size_t count) __attribute__((alias("memcmp")));

PRIVATE size_t strlen(const char *text)
{
	size_t length = 0;

	while (((const volatile char *)text)[length])
		length++;
	return length;
}
