/* The compiler calls these on 32-bit ARM, and make gives them private names. */

#include "private.h"

#ifdef __arm__

/* These are in builtins.c. */
void *memmove(void *to, const void *from, size_t count);
void *memset(void *to, int byte, size_t count);

/* Code for Android calls these instead. Each has two more names, for aligned arguments. */
#define WITH_ALIASES(name) \
	PRIVATE __typeof__(name) name##4 __attribute__((alias(#name))); \
	PRIVATE __typeof__(name) name##8 __attribute__((alias(#name)))

PRIVATE void __aeabi_memcpy(void *to, const void *from, size_t count)
{
	memmove(to, from, count);
}
WITH_ALIASES(__aeabi_memcpy);

PRIVATE void __aeabi_memmove(void *to, const void *from, size_t count)
{
	memmove(to, from, count);
}
WITH_ALIASES(__aeabi_memmove);

PRIVATE void __aeabi_memset(void *to, size_t count, int byte)
{
	memset(to, byte, count);
}
WITH_ALIASES(__aeabi_memset);

PRIVATE void __aeabi_memclr(void *to, size_t count)
{
	memset(to, 0, count);
}
WITH_ALIASES(__aeabi_memclr);

/* Thumb-1 code calls these for a shift by a variable count. Volatile keeps each loop from becoming
 * a call of itself. */

PRIVATE unsigned long long __aeabi_llsl(volatile unsigned long long value, int count)
{
	while (count--)
		value += value;
	return value;
}

PRIVATE unsigned long long __aeabi_llsr(volatile unsigned long long value, int count)
{
	while (count--)
		value >>= 1;
	return value;
}

#endif
