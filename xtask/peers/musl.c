/* musl's errno is in its own thread structure, which a glibc program does not have. */
static int errno;

int *__errno_location(void)
{
	return &errno;
}

int *___errno_location(void) __attribute__((alias("__errno_location")));
