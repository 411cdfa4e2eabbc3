/* Prints which registers a system call changes. registers.rs generates the two functions. */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SLOT 256

/* One slot for each register's initial value, one for the struct stat, and one for each result. */
struct slots {
	unsigned char initial[REGISTERS][SLOT], status[SLOT], final[REGISTERS][SLOT];
};

/* Each loads every register, stores every register, and exits. */
void with_call(struct slots *), without_call(struct slots *);

static int run(void (*function)(struct slots *), struct slots *slots)
{
	int status = -1;

	memset(slots, 0, sizeof *slots);
	for (size_t at = 0; at < sizeof slots->initial; at++)
		slots->initial[at / SLOT][at % SLOT] = 1 + at % 251;
	if (fork() == 0)
		function(slots);
	wait(&status);
	return WIFEXITED(status);
}

int main(void)
{
	static struct slots expected;
	struct slots *slots = mmap(NULL, sizeof *slots, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (slots == MAP_FAILED || !run(without_call, slots))
		return 1;
	expected = *slots;
	if (!run(with_call, slots))
		return 1;
	printf("changed registers:");
	for (int index = 0; index < REGISTERS; index++)
		if (memcmp(slots->final[index], expected.final[index], SLOT) != 0)
			printf(" %d", REGISTERS - 1 - index);
	return puts("") < 0;
}
