#include "private.h"

/* Every program with musl has the first if it is static and the second if it is dynamic. Every
 * program with glibc has the third. */
OPTIONAL char __init_libc, __dls3, __libc_stack_end;

/* A program with neither has the structs of the libc that the archive was built for. */
PRIVATE _Bool rawstat_private_is_musl(_Bool built_for_musl)
{
	return built_for_musl ? !&__libc_stack_end : &__init_libc || &__dls3;
}
