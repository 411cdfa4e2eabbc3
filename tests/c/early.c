/* Calls stat from a constructor, and then says so on standard error. */
#include <sys/stat.h>
#include <unistd.h>

__attribute__((constructor)) static void call(void)
{
	struct stat status;

	if (stat("/", &status) || write(2, "called\n", 7) != 7)
		_exit(1);
}
