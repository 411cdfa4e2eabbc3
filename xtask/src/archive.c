/* Linked into each member of the C archives. */

/* The members share these, but a shared library must not export them. */
__asm__(".hidden rawstat_private_state, rawstat_private_entry");

/* The compiler calls it on some architectures. Each member that needs it gets
 * a local copy. Volatile keeps the loop from becoming a call of itself. */
void *memset(void *to, int byte, __SIZE_TYPE__ count)
{
	while (count--)
		((volatile unsigned char *)to)[count] = byte;
	return to;
}
