/* Takes backtraces from a timer's signal during a loop of CALL, and prints how many of 100 reached main. */
#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/time.h>

int rawstat_stat(const char *, void *), probe_stat(void *);
void rawstat_set_auxv(void *), probe_set_auxv(void *);

static void *volatile in_main;
static volatile int samples, reached;

static void sample(int signal)
{
	void *frames[32];

	(void)signal;
	if (samples == 100)
		return;
	samples++;
	for (int count = backtrace(frames, 32); count > 0; count--)
		/* The lowest bit marks Thumb code, in one and not the other. */
		reached += ((long)frames[count - 1] | 1) == ((long)in_main | 1);
}

#ifdef NO_SIGNALS
#define MICROSECONDS 0

/* The archives call this after each success, so the backtrace can start here instead. */
void __msan_unpoison(const volatile void *start, size_t length)
{
	(void)start, (void)length;
	sample(0);
}
#else
#define MICROSECONDS 2000
#endif

static __attribute__((noinline)) void loop(void)
{
	const struct itimerval often = { { 0, MICROSECONDS }, { 0, MICROSECONDS } };
	long long status[32];

	in_main = __builtin_return_address(0);
	setitimer(ITIMER_REAL, &often, NULL);
	while (samples < 100)
		CALL;
}

int main(int argc, char **argv, char **environment)
{
	void *first;

	(void)argc, (void)argv;
	while (*environment++)
		;
#ifdef SET_AUXV
	SET_AUXV(environment);
#endif
	/* The first one sets the unwinder up, which a signal handler must not do. */
	backtrace(&first, 1);
	signal(SIGALRM, sample);
	loop();
	return printf("%d", reached) < 0;
}
