/* Pins the ABI in RAWSTAT_ABI when librawstat_preload.so is loaded. No other library has this. */

#include "private.h"

#define AT_SECURE 23

/* A program may have no libc. glibc and uClibc have the first. */
OPTIONAL char __libc_stack_end;
OPTIONAL char **environ;
OPTIONAL unsigned long getauxval(unsigned long key);
OPTIONAL long write(int fd, const void *bytes, size_t count);

/* In preload.rs. */
size_t rawstat_private_pin(const char *name, char line[128]);

static const char *find_value(char **environment)
{
	for (; environment && *environment; environment++) {
		const char *rest = *environment, *name = "RAWSTAT_ABI=";

		while (*name && *name == *rest)
			name++, rest++;
		if (!*name)
			return rest;
	}
	return "";
}

/* With -z initfirst this comes before other libraries' constructors, which may call statx. glibc has
 * then not set environ, but it passes these arguments. musl and uClibc set it, and pass none. */
__attribute__((constructor)) static void pin(int argc, char **argv, char **envp)
{
	static char line[128];
	char **environment = &environ ? environ : 0;
	const char *name;
	size_t length;

	(void)argc, (void)argv;
	if (!environment && &__libc_stack_end)
		environment = envp;
	name = find_value(environment);
	if (!*name || !getauxval || getauxval(AT_SECURE))
		return;
	length = rawstat_private_pin(name, line);
	if (length && write)
		write(2, line, length);
}
