/* i386: prints which instruction made a system call. A filter traps statx, and
 * the signal tells where it was made. */
#define _GNU_SOURCE
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <rawstat.h>

static void trapped(int signal, siginfo_t *info, void *context)
{
	/* Not getauxval: a static program must work without that being linked in. */
	extern char __executable_start[], etext[];
	char *address = info->si_call_addr;
	const char *way = address >= __executable_start && address < etext ? "int 0x80" : "vdso";

	(void)signal, (void)context;
	_exit(write(1, way, strlen(way)) < 0);
}

int main(int argc, char **argv, char **environment)
{
	struct sock_filter filter[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_statx, 0, 1),
		BPF_STMT(BPF_RET, SECCOMP_RET_TRAP),
		BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog program = { 4, filter };
	struct sigaction action = { .sa_sigaction = trapped, .sa_flags = SA_SIGINFO };
	struct rawstat_stat ours;
	struct stat posix;

	if (argc != 2 || sigaction(SIGSYS, &action, NULL) || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ||
	    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program))
		return 2;
	while (*environment++)
		;
	if (strcmp(argv[1], "told") == 0)
		rawstat_set_auxv(environment);
	if (strcmp(argv[1], "posix") == 0)
		stat("/", &posix);
	else
		rawstat_stat("/", &ours);
	return 3;
}
