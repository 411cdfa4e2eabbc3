/* Compares each function of builtins.c with libc's. The exit status is the line that failed. */
#include <string.h>

#define memcpy our_memcpy
#define memmove our_memmove
#define memset our_memset
#define memcmp our_memcmp
#define bcmp our_bcmp
#define strlen our_strlen
#define alias(name) alias("our_" name)
#include "../../src/c/support/builtins.c"
#undef memcpy
#undef memmove
#undef memset
#undef memcmp
#undef strlen

#define CHECK(condition) \
	if (!(condition)) \
	return __LINE__

#define SIZE 24

static unsigned char original[SIZE], ours[SIZE], theirs[SIZE];

static int sign(int number)
{
	return (number > 0) - (number < 0);
}

static void reset(void)
{
	memcpy(ours, original, SIZE);
	memcpy(theirs, original, SIZE);
}

static int compare(size_t to, size_t from, size_t count)
{
	int order = memcmp(original + to, original + from, count);

	CHECK(sign(our_memcmp(original + to, original + from, count)) == sign(order));
	CHECK(!our_bcmp(original + to, original + from, count) == !order);

	reset();
	CHECK(our_memmove(ours + to, ours + from, count) == ours + to);
	memmove(theirs + to, theirs + from, count);
	CHECK(memcmp(ours, theirs, SIZE) == 0);

	reset();
	CHECK(our_memcpy(ours + to, original + from, count) == ours + to);
	memcpy(theirs + to, original + from, count);
	CHECK(memcmp(ours, theirs, SIZE) == 0);

	reset();
	CHECK(our_memset(ours + to, from, count) == ours + to);
	memset(theirs + to, from, count);
	CHECK(memcmp(ours, theirs, SIZE) == 0);
	CHECK(our_strlen((char *)ours) == strlen((char *)ours));
	return 0;
}

int main(void)
{
	int failed = 0;

	/* The bytes are distinct, some have the high bit, and the last is 0. */
	for (size_t at = 0; at < SIZE - 1; at++)
		original[at] = 1 + at * 37;
	for (size_t to = 0; to < SIZE / 2; to++)
		for (size_t from = 0; from < SIZE / 2; from++)
			for (size_t count = 0; count < SIZE / 2 && !failed; count++)
				failed = compare(to, from, count);
	return failed;
}
