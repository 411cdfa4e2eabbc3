#include "private.h"

/* Only a program built with MemorySanitizer has this. */
OPTIONAL void __msan_unpoison(const volatile void *start, size_t length);

PRIVATE void rawstat_private_written(void *start, size_t length)
{
	if (__msan_unpoison)
		__msan_unpoison(start, length);
}
