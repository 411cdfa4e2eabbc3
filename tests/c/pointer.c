/* Calls a function through its address. */
#include <rawstat.h>

int main(void)
{
	int (*volatile call)(const char *, struct rawstat_stat *) = rawstat_stat;
	struct rawstat_stat status;

	return call("/", &status);
}
