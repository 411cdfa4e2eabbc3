/* Process 1 of a guest: mounts what the tests need, runs /tests0, /tests1 and so on, and reports the result. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static void provide(const char *type, const char *path)
{
	mkdir(path, 0755);
	if (mount(type, path, type, 0, NULL) != 0)
		perror(path);
}

int main(void)
{
	struct utsname system;
	int failures = 0;

	uname(&system);
	printf("guest: Linux %s %s\n", system.release, system.machine);
	fflush(stdout);
	provide("proc", "/proc");
	provide("devtmpfs", "/dev");
	provide("tmpfs", "/dev/shm");
	provide("tmpfs", "/tmp");
	/* Everything can run here, so a skipped test is a failure. */
	setenv("RAWSTAT_NO_SKIP", "1", 1);
	for (char program[] = "/tests0"; access(program, X_OK) == 0; program[6]++) {
		int status = -1;
		pid_t child = fork();

		if (child == 0) {
			execl(program, program, "--include-ignored", "--skip=gvisor::", "--color=never", (char *)NULL);
			perror(program);
			_exit(127);
		}
		waitpid(child, &status, 0);
		failures += status != 0;
	}
	printf("guest: %d programs failed\n", failures);
	fflush(stdout);
	tcdrain(1);
	return reboot(RB_AUTOBOOT);
}
