/* Prints the most stack that any stat function uses: first by default,
 * then with each ABI pinned. Each runs on its own stack, filled with a pattern. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <ucontext.h>

bool probe_stat(void *), probe_lstat(void *), probe_fstat(void *), probe_fstatat(void *);
bool probe_pin(size_t index);
void probe_everything(void);

static unsigned char stack[16384] __attribute__((aligned(16)));
static long long status[15];

static size_t depth(bool (*call)(void *))
{
	static ucontext_t back, there;
	size_t untouched = 0;

	memset(stack, 0xa5, sizeof stack);
	getcontext(&there);
	there.uc_stack.ss_sp = stack;
	there.uc_stack.ss_size = sizeof stack;
	there.uc_link = &back;
	makecontext(&there, (void (*)(void))call, 1, status);
	swapcontext(&back, &there);
	while (untouched < sizeof stack && stack[untouched] == 0xa5)
		untouched++;
	return sizeof stack - untouched;
}

int main(void)
{
	bool (*calls[])(void *) = { probe_stat, probe_lstat, probe_fstat, probe_fstatat };
	size_t abi = 0;

	do {
		size_t most = 0;
		for (int which = 0; which < 4; which++) {
			size_t used = depth(calls[which]);
			most = used > most ? used : most;
		}
		printf("%zu\n", most);
	} while (probe_pin(abi++));
	probe_everything();
	return 0;
}
