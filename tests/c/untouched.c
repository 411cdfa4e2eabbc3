/* Succeeds if errno and the action for SIGPIPE are as a program finds them at its start. */
#include <errno.h>
#include <signal.h>

int main(void)
{
	return errno != 0 || signal(SIGPIPE, SIG_DFL) != SIG_DFL;
}
