/* Reads RAWSTAT_ABI for preload.rs, and warns of an invalid name. No archive has this file.
 *
 * The library must load where no libc is visible, so every reference to libc is weak. */

#include "private.h"

#define AT_SECURE 23
#define SIGPIPE 13
#define SIG_IGN ((void *)1)

OPTIONAL char **environ;
OPTIONAL char **_dl_argv;
OPTIONAL unsigned long getauxval(unsigned long key);
OPTIONAL int sigaction(int number, const void *action, void *old_action);
OPTIONAL void *signal(int number, void *handler);
OPTIONAL long write(int fd, const void *bytes, size_t count);

#ifdef __ANDROID__
#define __errno_location __errno
#endif
OPTIONAL int *__errno_location(void);

/* This is in preload.rs. */
size_t rawstat_private_pin(char line[128]);

/* The POSIX functions call this in the place of __errno_location. */
HIDDEN int *rawstat_private_errno(void)
{
	static int unseen;

	return __errno_location ? __errno_location() : &unseen;
}

/* The environment, or null. Another library's constructor may call us before glibc has set
 * environ. Its loader then has the arguments, which the environment follows. */
static char **environment(void)
{
	char **argument;

	if (&environ && environ)
		return environ;
	if (!&_dl_argv || !_dl_argv)
		return 0;
	for (argument = _dl_argv; *argument; argument++)
		;
	return argument + 1;
}

/* The value of RAWSTAT_ABI, or an empty string. */
static const char *find_value(char **variable)
{
	for (; variable && *variable; variable++) {
		const char *rest = *variable;
		const char *name = "RAWSTAT_ABI=";

		while (*name && *name == *rest) {
			name++;
			rest++;
		}
		if (!*name)
			return rest;
	}
	return "";
}

/* The same, except in secure-execution mode or where there is no libc to ask about that. */
HIDDEN const char *rawstat_private_variable(void)
{
	const char *value = find_value(environment());

	return *value && getauxval && !getauxval(AT_SECURE) ? value : "";
}

/* Writes to standard error, which may be closed or a closed pipe, and leaves no other trace. */
static void warn(const char *line, size_t length)
{
	/* It has room for any libc's struct sigaction. */
	static long long old_action[32];
	int old_errno = *rawstat_private_errno();

	if (!sigaction || !signal || !write)
		return;
	if (sigaction(SIGPIPE, 0, old_action) == 0) {
		signal(SIGPIPE, SIG_IGN);
		write(2, line, length);
		sigaction(SIGPIPE, old_action, 0);
	}
	*rawstat_private_errno() = old_errno;
}

/* Only the constructor warns, because the loader runs it once. Calls may come from many threads. */
__attribute__((constructor)) static void pin_or_warn(void)
{
	static char line[128];
	size_t length = rawstat_private_pin(line);

	if (length)
		warn(line, length);
}
