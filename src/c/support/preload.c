/* Pins the ABI that RAWSTAT_ABI names. Only librawstat_preload.so has this.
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

/* These are in preload.rs. */
_Bool rawstat_private_is_pinned(void);
size_t rawstat_private_pin(const char *name, char line[128]);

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

/* This runs at the first call or as a constructor, whichever comes first. The pin itself records
 * that it was set, so no thread can see that the work is done and yet miss the pin. */
__attribute__((constructor)) HIDDEN void rawstat_private_read_variable(void)
{
	static _Bool has_nothing_to_pin;
	static char line[128];
	const char *name;
	size_t length;

	if (has_nothing_to_pin || rawstat_private_is_pinned())
		return;
	name = find_value(environment());
	if (!*name || !getauxval || getauxval(AT_SECURE)) {
		has_nothing_to_pin = 1;
		return;
	}
	length = rawstat_private_pin(name, line);
	if (length) {
		has_nothing_to_pin = 1;
		warn(line, length);
	}
}
