/* minimal/src/main.rs for a libc. */
#include <sys/stat.h>

int main(void)
{
	struct stat status;

	return stat("/dev/null", &status) == 0 ? status.st_size : 1;
}
